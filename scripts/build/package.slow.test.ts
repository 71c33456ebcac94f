import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { loadManifest } from '../../conformance/suite/vectors/load.ts';
import { packagePath } from '../../conformance/system/package-root.ts';
import { startServer } from '../../conformance/testing/server.ts';
import { writeMat73 } from './testing/mat73.ts';

const root = mkdtempSync(join(tmpdir(), 'beamcheck-package-'));
afterAll(() => rmSync(root, { recursive: true }));

/** A user's shell: the machine's own Node, and nothing that `npm test` has set. */
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|NODE$|NODE_ENV|INIT_CWD)/.test(name))),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
};

async function run(cwd: string, command: string, ...words: string[]): Promise<string> {
  return (await promisify(execFile)(command, words, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
}

function folder(name: string): string {
  mkdirSync(join(root, name), { recursive: true });
  return join(root, name);
}

const INSTALL = ['install', '--no-audit', '--no-fund', '--prefer-offline'];
let tarball: string;
let packed: string[];

beforeAll(async () => {
  const report = JSON.parse(await run(packagePath(), 'npm', 'pack', '--json', '--pack-destination', root));
  const [{ filename, files }] = Object.values(report);
  tarball = join(root, filename);
  packed = files.map(({ path }) => path);
});

test('the tarball holds the bundle, the site, the licences and one copy of every vector, and no source', () => {
  const vectors = ['manifest.json', ...Object.keys(loadManifest().files)].map((path) => `vectors/${path}`);
  const built = ['node/beamcheck.js', 'node/licences.txt', 'site/index.html', 'site/assets/licences.txt'];
  expect(packed).toEqual(expect.arrayContaining(['LICENSE', ...built.map((path) => `dist/${path}`), ...vectors]));
  expect(packed.filter((path) => /(?<!\.d)\.ts$|testing\/|dist\/site\/vectors\/|\.pyc$/.test(path))).toEqual([]);
  const licences = readFileSync(packagePath('dist', 'node', 'licences.txt'), 'utf8');
  for (const name of ['hono', 'zod', 'h5wasm', 'tinypool', '@observablehq/plot'])
    expect(licences).toContain(`\n${name} `);
});

describe.each([
  ['the tarball, in a project', false, () => tarball],
  ['the tarball, globally', true, () => tarball],
  ['the last commit by its git URL, globally', true, () => `git+${pathToFileURL(packagePath())}`],
])('installed from %s', (name, isGlobal, source) => {
  const home = folder(name.replace(/\W+/g, '-'));
  const command = join(home, isGlobal ? 'bin' : 'node_modules/.bin', 'beamcheck');
  const beamcheck = (...words: string[]): Promise<string> => run(home, command, ...words);
  beforeAll(() => run(home, 'npm', ...INSTALL, ...(isGlobal ? ['--global'] : []), '--prefix', home, source()), 900_000);

  test('feedback reads a v7.3 file, through the HDF5 chunk', async () => {
    await writeMat73(join(home, 'H.mat'), [1, 3, 2]);
    const answer = JSON.parse(await beamcheck('feedback', 'sdt', 'H.mat', '--json'));
    expect(answer).toMatchObject({ feedback: { index: 1 }, gain: 9 });
  });

  test('simulate runs on two threads, and plots', async () => {
    const words = ['--nt', '1', '--modulation', 'bpsk', '--snr-db', '10', '--threads', '2', '--svg', 'ser.svg'];
    // A run of one shard, which holds up to 65,536 channels, would start no thread.
    const { points } = JSON.parse(await beamcheck('simulate', 'mrt', ...words, '--count', '200000', '--json'));
    expect(points[0].ser).toBeCloseTo((1 - Math.sqrt(10 / 11)) / 2, 5);
    expect(readFileSync(join(home, 'ser.svg'), 'utf8')).toContain('<svg');
  });

  test('serve gives the site, and run finds that it conforms', async () => {
    const { url, stop } = await startServer([command, 'serve', '--port', '0'], { cwd: home, env });
    onTestFinished(stop);
    for (const path of ['/', '/assets/page.js', '/docs', '/assets/scalar.js', '/vectors/', '/vectors/manifest.json']) {
      expect([path, (await fetch(url + path, { method: 'HEAD' })).status]).toEqual([path, 200]);
    }
    await beamcheck('run', '--url', url, '--filter', 'sdt/feedback/*', '--json', 'report.json');
    const { summary } = JSON.parse(readFileSync(join(home, 'report.json'), 'utf8'));
    expect(summary.passed).toBeGreaterThan(50);
    // The server takes a whole address as a request's target, so it can stand in for a proxy.
    const proxied = [`http_proxy=${url}`, 'no_proxy=', 'NO_PROXY=', command, 'run', '--url', 'radio.invalid'];
    expect(await run(home, 'env', ...proxied, '--filter', 'sdt/precoder/*')).toContain('Conforms');
  });

  if (isGlobal) return;
  test('a strict TypeScript consumer compiles and runs, with no other package', async () => {
    expect(existsSync(join(home, 'node_modules', 'zod'))).toBe(false);
    copyFileSync(packagePath('scripts', 'build', 'testing', 'consumer.ts'), join(home, 'consumer.mts'));
    const tsc = packagePath('node_modules', 'typescript', 'bin', 'tsc');
    await run(home, process.execPath, tsc, '--strict', '--module', 'nodenext', '--target', 'es2022', 'consumer.mts');
    const printed = JSON.parse(await run(home, 'node', 'consumer.mjs'));
    expect(printed).toEqual({ gain: 9, verdict: 'pass', points: 2, field: 'channel', first: 'sdt' });
  });
});

test('in a checkout, `npm run beamcheck` takes paths from where the user is', async () => {
  const elsewhere = folder('elsewhere');
  writeFileSync(join(elsewhere, 'H.csv'), '1,3,2\n');
  const words = ['run', '-s', 'beamcheck', '--', 'feedback', 'sdt', 'H.csv', '--json'];
  expect(JSON.parse(await run(elsewhere, 'npm', '--prefix', packagePath(), ...words)).gain).toBe(9);
});

test('two of `npm start` serve at once, and neither contacts anyone', async () => {
  // Wrangler sends whatever it would ask of the network through this proxy, which answers nothing.
  const asked: string[] = [];
  const proxy = createServer((socket) => socket.once('data', (head) => asked.push(`${head}`) && socket.destroy()));
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  const proxied = { ...env, https_proxy: `http://127.0.0.1:${proxy.address().port}`, no_proxy: 'localhost,127.0.0.1' };
  const start = () => startServer(['npm', 'start', '--', '--port', '0'], { cwd: packagePath(), env: proxied });
  const servers = await Promise.all([start(), start()]);
  onTestFinished(() => Promise.all(servers.map(({ stop }) => stop())));
  for (const { url } of servers) expect(await (await fetch(url)).text()).toContain('<title>beamcheck');
  expect(asked).toEqual([]);
});
