import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Dataset, File, type Group, ready } from 'h5wasm/node';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { show } from '../../../worker/formats/testing/reading.ts';
import { readArrayAt } from './read-array.ts';

const folder = mkdtempSync(join(tmpdir(), 'beamcheck-mat73-'));
const path = join(folder, 'lab.mat');
afterAll(() => rmSync(folder, { recursive: true }));

function classed<T extends Dataset | Group>(entity: T, matlabClass: string): T {
  entity.create_attribute('MATLAB_class', matlabClass);
  return entity;
}

beforeAll(async () => {
  await ready;
  const file = new File(path, 'w');
  const refs = file.create_group('#refs#');
  const pages = [Float64Array.of(1, 2, 3, 4, 5, 6), Float64Array.of(7, 8, 9, 10, 11, 12)].map((data, index) =>
    classed(refs.create_dataset({ name: `p${index}`, data, shape: [3, 2] }), 'double').create_reference(),
  );
  classed(file.create_dataset({ name: 'cells', data: pages, shape: [1, 2] }), 'cell');
  classed(file.create_group('runs'), 'struct').create_dataset({ name: 'H', data: pages, shape: [1, 2] });
  const parts = new Map([
    ['real', Float32Array.of(1, 2)],
    ['imag', Float32Array.of(3, -4)],
  ]);
  classed(
    classed(file.create_group('data'), 'struct').create_dataset({ name: 'h', data: parts, shape: [2, 1] }),
    'single',
  );
  file.close();
  const header = Buffer.alloc(512);
  header.write(`${'MATLAB 7.3 MAT-file'.padEnd(124)}\x00\x02IM`);
  writeFileSync(path, Buffer.concat([header, readFileSync(path)]));
});

test.each([
  ['data', '1×2: 1+3i 2-4i'],
  ['cells{2}', '2×3: 7 9 11 8 10 12'],
  ['runs.H', '2×3×2: 1 7 3 9 5 11 2 8 4 10 6 12'],
])('%s is %s', async (variable, expected) => {
  expect(show((await readArrayAt(path, { variable })).array)).toBe(expected);
});

test('a damaged file, a missing one and too many numbers are refused', async () => {
  const cut = join(folder, 'cut.mat');
  writeFileSync(cut, readFileSync(path).subarray(0, 900));
  await expect(readArrayAt(cut)).rejects.toThrow(/damaged or cut short/);
  await expect(readArrayAt(join(folder, 'none.mat'))).rejects.toThrow(/does not exist/);
  await expect(readArrayAt(path, { variable: 'cells', maxElements: 11 })).rejects.toMatchObject({ kind: 'too-large' });
});

describe('plain HDF5', () => {
  const plain = join(folder, 'sounder.h5');

  beforeAll(async () => {
    await ready;
    const file = new File(plain, 'w');
    const parts = new Map([
      ['i', Float32Array.of(7, 0, 0, 0, 0, -8)],
      ['r', Float32Array.of(1, 2, 3, 4, 5, 6)],
    ]);
    const run = file.create_group('run 2.4GHz');
    run.create_dataset({ name: 'H', data: parts, shape: [2, 3], chunks: [1, 3], compression: 'gzip' });
    run.create_dataset({ name: 'note', data: 'x' });
    const apart = file.create_group('apart');
    apart.create_dataset({ name: 'real', data: Int16Array.of(1, 2), shape: [1, 2] });
    apart.create_dataset({ name: 'imag', data: Int16Array.of(3, -4), shape: [1, 2] });
    file.create_group('loop').create_soft_link('/loop', 'again');
    file.close();
  });

  test.each([
    ['/run 2.4GHz/H', '2×3: 1+7i 2 3 4 5 6-8i'],
    ['run 2.4GHz/H', '2×3: 1+7i 2 3 4 5 6-8i'],
    ['/apart', '1×2: 1+3i 2-4i'],
  ])('%s is %s, row-major', async (variable, expected) => {
    const { array, pagesLast } = await readArrayAt(plain, { variable });
    expect([show(array), pagesLast]).toEqual([expected, false]);
  });

  test('lists its arrays, and bounds them', async () => {
    await expect(readArrayAt(plain)).rejects.toThrow(/\/apart \(1 × 2\).*variable=\/run%202.4GHz\/H /);
    await expect(readArrayAt(plain, { variable: '/apart', maxElements: 1 })).rejects.toMatchObject({
      kind: 'too-large',
    });
  });
});
