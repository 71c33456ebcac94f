import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../../conformance/system/package-root.ts';
import { type Files, filesUnder } from './output.ts';

/** All that the library's signatures mention. */
const PUBLIC_SOURCES = [
  'conformance/library/index.ts',
  'conformance/library/types.ts',
  'worker/entry/messages.ts',
  ...['input-error', 'nearest-name', 'version', 'wording'].map((name) => `worker/messages/${name}.ts`),
];

/** The library's .d.ts files, under types/. `npm run typecheck` does the checking. */
export function declarations(): Files {
  const folder = mkdtempSync(join(tmpdir(), 'beamcheck-types-'));
  const tsc = packagePath('node_modules', 'typescript', 'bin', 'tsc');
  const flags = ['--ignoreConfig', '--noCheck', '--noResolve', '--declaration', '--emitDeclarationOnly'];
  try {
    execFileSync(process.execPath, [tsc, ...flags, '--outDir', folder, ...PUBLIC_SOURCES], {
      cwd: packagePath(),
      stdio: ['ignore', process.stderr, process.stderr],
    });
    const read = (path: string): string => readFileSync(join(folder, path), 'utf8').replaceAll(".ts';", ".js';");
    return new Map(filesUnder(folder).map((path) => [`types/${path}`, read(path)]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
