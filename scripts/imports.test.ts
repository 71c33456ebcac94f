import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '../conformance/system/package-root.ts';

/** As docs/architecture.md lists them. The files at the top of worker/ are below them all. */
const LAYERS = ['web', 'api', 'grading', 'simulation', 'operations', 'formats', 'schemes', 'link', 'math'];
const depthOf = (path) => (path.includes('/') ? LAYERS.indexOf(path.split('/')[0]) : LAYERS.length);

it('the Worker imports only downwards, and nothing of Node', () => {
  const sources = readdirSync(packagePath('worker'), { recursive: true })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => path.endsWith('.ts') && !/\.test\.ts$|testing\/|^index\.ts$/.test(path));
  const faults = sources.flatMap((path) =>
    [...readFileSync(packagePath('worker', path), 'utf8').matchAll(/ from '((?:\.|node:)[^']+)'/g)]
      .map(([, name]) => name)
      .filter((name) => !name.endsWith('.json'))
      .filter((name) => name.startsWith('node:') || depthOf(posix.join(posix.dirname(path), name)) < depthOf(path))
      .map((name) => `${path} imports ${name}`),
  );
  expect(sources.length).toBeGreaterThan(100);
  expect(faults).toEqual([]);
});
