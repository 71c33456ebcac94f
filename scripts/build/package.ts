import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { packagePath } from '../../conformance/system/package-root.ts';
import { declarations } from './declarations.ts';
import { licenceNotices } from './licences.ts';
import { bundledFiles, writeFolder } from './output.ts';
import { buildSite } from './site.ts';

const FOLDER = packagePath('dist', 'node');

/** The command and the library, with no dependency left. All chunks lie beside thread.js and piece.js, where the pools look. */
async function buildCommand(): Promise<void> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: packagePath(),
    entryPoints: {
      beamcheck: 'conformance/cli/main.ts',
      library: 'conformance/library/index.ts',
      thread: 'conformance/suite/simulation/thread.ts',
      piece: 'conformance/cli/feedback/piece.ts',
      // tinypool starts each thread from this path, relative to its own chunk.
      'entry/worker': 'node_modules/tinypool/dist/entry/worker.js',
    },
    outdir: FOLDER,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    // Bundled CommonJS packages still call `require` for Node's own modules.
    banner: {
      js: "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);",
    },
    // Names stay, for stack traces that mean something.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 500,
    metafile: true,
    write: false,
  });
  const files = new Map([...bundledFiles(FOLDER, outputFiles), ...declarations()]);
  writeFolder(FOLDER, files.set('licences.txt', licenceNotices(Object.keys(metafile.inputs))));
  chmodSync(join(FOLDER, 'beamcheck.js'), 0o755);
}

await Promise.all([buildSite(), buildCommand()]);
