import { createHash } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { packagePath } from '../../conformance/system/package-root.ts';
import { licenceNotices } from './licences.ts';
import { bundledFiles, type Files, filesUnder, writeFolder, writeWhole } from './output.ts';
import { SCALAR_PACKAGE, scalarScript } from './scalar.ts';
import { vectorTables } from './vector-index.ts';

const SITE = packagePath('dist', 'site');
const STAMP = packagePath('dist', 'site.stamp');
const CLIENTS = ['beamcheck.py', 'beamcheck.m'];

/** Changes whenever anything that the site could be built from does. */
function fingerprint(): string {
  const sources = ['worker', 'vectors', 'scripts/build', 'conformance/clients'].flatMap((folder) =>
    filesUnder(packagePath(folder)).map((path) => `${folder}/${path}`),
  );
  const hash = createHash('sha256');
  for (const path of [...sources, 'package.json', 'package-lock.json']) {
    const file = statSync(packagePath(path), { throwIfNoEntry: false });
    hash.update(`${path} ${file?.size} ${file?.mtimeMs}\n`);
  }
  return hash.digest('hex');
}

async function bundleAssets(): Promise<Files> {
  const { build } = await import('esbuild');
  const { outputFiles, metafile } = await build({
    absWorkingDir: packagePath(),
    entryPoints: {
      page: 'worker/web/main.ts',
      docs: 'worker/web/docs.ts',
      style: 'worker/web/styles/index.css',
      reference: 'worker/web/styles/reference.css',
      icon: 'worker/web/icon.svg',
    },
    outdir: packagePath('dist', 'site', 'assets'),
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['es2023', 'chrome120', 'firefox120', 'safari17'],
    loader: { '.woff2': 'file', '.svg': 'copy' },
    assetNames: '[name]',
    metafile: true,
    write: false,
  });
  return bundledFiles(SITE, outputFiles)
    .set('assets/scalar.js', await scalarScript())
    .set('assets/licences.txt', licenceNotices([...Object.keys(metafile.inputs), SCALAR_PACKAGE]));
}

/** Builds the static assets into dist/site, unless they are up to date. Several processes may do so at once. */
export async function buildSite(): Promise<void> {
  const stamp = fingerprint();
  if (existsSync(SITE) && existsSync(STAMP) && readFileSync(STAMP, 'utf8') === stamp) return;
  const page = (name: string): string => readFileSync(packagePath('worker', 'web', name), 'utf8');
  const vectors: Files = new Map(
    filesUnder(packagePath('vectors')).map((path) => [path, readFileSync(packagePath('vectors', path))]),
  );
  const files = (await bundleAssets())
    .set('index.html', page('index.html'))
    .set('docs.html', page('docs.html'))
    .set(
      'vectors.html',
      page('vectors.html').replace('<!-- tables -->', () => vectorTables(vectors)),
    );
  for (const [path, content] of vectors) files.set(`vectors/${path}`, content);
  for (const name of CLIENTS) files.set(`clients/${name}`, readFileSync(packagePath('conformance', 'clients', name)));
  writeFolder(SITE, files);
  writeWhole(STAMP, stamp);
}

if (import.meta.main) await buildSite();
