// Compiles the WebAssembly kernels. workerd imports a kernel's .wasm file; Node gets the same bytes from its .json file,
// which a bundler can inline. Both are committed, and `--check` fails if they are not what the source compiles to.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { main } from 'assemblyscript/asc';
import { packagePath } from '../conformance/system/package-root.ts';

/** Each kernel's source, without `.as.ts`. */
const KERNELS = [
  'worker/math/simd/search-kernel',
  'worker/math/simd/singular/singular-kernel',
  'worker/link/kernel/normals-kernel',
  'worker/schemes/3gpp/kernel/codebook-kernel',
];

const FLAGS = '--enable simd -O3 --shrinkLevel 0 --runtime stub --noAssert --outFile kernel'.split(' ');

async function compile(stem: string): Promise<Buffer> {
  let binary: Uint8Array | undefined;
  const { error, stderr } = await main([`${basename(stem)}.as.ts`, '--baseDir', dirname(stem), ...FLAGS], {
    writeFile(_, contents) {
      if (typeof contents !== 'string') binary = contents;
    },
  });
  if (error || !binary) throw new Error(String(stderr));
  return Buffer.from(binary);
}

for (const stem of KERNELS.map((kernel) => packagePath(kernel))) {
  const wasm = await compile(stem);
  const json = Buffer.from(`${JSON.stringify({ base64: wasm.toString('base64') }, null, 2)}\n`);
  for (const [extension, bytes] of Object.entries({ wasm, json })) {
    const path = `${stem}.${extension}`;
    if (!process.argv.includes('--check')) writeFileSync(path, bytes);
    else if (!bytes.equals(readFileSync(path))) throw new Error(`${path} is stale: run npm run kernel.`);
  }
}
