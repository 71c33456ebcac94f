// Compiles the search kernel. workerd imports the .wasm file; Node gets the same bytes from the .json file, which a
// bundler can inline. Both are committed, and `--check` fails if they are not what the source compiles to.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { main } from 'assemblyscript/asc';
import { packagePath } from '../conformance/system/package-root.ts';

const path = (extension: string): string => packagePath('worker', 'math', 'simd', `search-kernel.${extension}`);

let binary: Uint8Array | undefined;
const flags = [
  '--enable',
  'simd',
  '-O3',
  '--shrinkLevel',
  '0',
  '--runtime',
  'stub',
  '--noAssert',
  '--outFile',
  'kernel',
];
const { error, stderr } = await main(['search-kernel.as.ts', '--baseDir', dirname(path('as.ts')), ...flags], {
  writeFile(_, contents) {
    if (typeof contents !== 'string') binary = contents;
  },
});
if (error || !binary) throw new Error(String(stderr));

const wasm = Buffer.from(binary);
const outputs = { wasm, json: Buffer.from(`${JSON.stringify({ base64: wasm.toString('base64') }, null, 2)}\n`) };
for (const [extension, bytes] of Object.entries(outputs)) {
  if (!process.argv.includes('--check')) writeFileSync(path(extension), bytes);
  else if (!bytes.equals(readFileSync(path(extension))))
    throw new Error(`${path(extension)} is stale: run npm run kernel.`);
}
