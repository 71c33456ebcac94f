import { expect, test } from 'vitest';
import { outsidePath } from '../../../scripts/testing/outside.ts';
import { show } from '../../../worker/formats/testing/reading.ts';
import { type ComplexArray, permuteAxes } from '../../../worker/math/complex-array.ts';
import { readArrayAt } from './read-array.ts';

async function arrayAt(path: string, variable?: string): Promise<ComplexArray> {
  return (await readArrayAt(outsidePath(path), { variable })).array;
}

test.each(['v6', 'v7', 'v7.3'])("MAT.jl's %s files", async (version) => {
  expect(show(await arrayAt(`mat-jl/complex_${version}.mat`))).toBe('1×7: 1 -1 1+1i 1-1i -1+1i -1-1i 0+1i');
  const path = `mat-jl/array_${version}.mat`;
  const expected = { a1x2: '1×2: 1 2', a2x1: '2×1: 1 2', a2x2: '2×2: 1 3 4 2', a2x2x2: '2×2×2: 1 1 3 2 4 3 2 4' };
  for (const [name, values] of Object.entries(expected)) expect(show(await arrayAt(path, name))).toBe(values);
  await expect(arrayAt(path)).rejects.toThrow(/several arrays.*a2x2x2 \(2 × 2 × 2\)/);
  await expect(arrayAt(path, 'empty')).rejects.toThrow(/is empty/);
  await expect(arrayAt(path, 'string')).rejects.toThrow(/is text/);
});

test.each(['4.2c_SOL2', '6.1_SOL2', '6.5.1_GLNX86', '7.4_GLNX86'])("SciPy's testcomplex_%s", async (suffix) => {
  const { shape, re, im } = await arrayAt(`scipy-mat/testcomplex_${suffix}.mat`);
  expect(shape).toEqual([1, 9]);
  for (let k = 0; k < 9; k++) {
    expect(re[k]).toBeCloseTo(Math.cos((k * Math.PI) / 4), 14);
    expect(im[k]).toBeCloseTo(Math.sin((k * Math.PI) / 4), 14);
  }
});

test.each(['6.1_SOL2', '7.4_GLNX86'])("SciPy's test3dmatrix_%s", async (suffix) => {
  const array = await arrayAt(`scipy-mat/test3dmatrix_${suffix}.mat`);
  expect(array.shape).toEqual([2, 3, 4]);
  expect([...permuteAxes(array, [2, 1, 0]).re]).toEqual(Array.from({ length: 24 }, (_, index) => index + 1));
});

test('a v7.3 file whose text header says 7.0', async () => {
  const file = await readArrayAt(outsidePath('scipy-mat/testhdf5_7.4_GLNX86.mat'));
  expect(file).toMatchObject({ variable: 'testdouble', array: { shape: [1, 9] } });
  expect(file.array.re[8]).toBeCloseTo(2 * Math.PI, 14);
});

test("CSIKit's cells of structs", async () => {
  const log = 'csikit/log.all_csi.6.7.6.mat';
  const scaled = permuteAxes(await arrayAt(log, 'csi_scaled{20:29}'), [3, 2, 1, 0]);
  expect(scaled).toEqual(await arrayAt('csikit/intel5300_3rx_3tx_scaled.npy'));
  await expect(arrayAt(log, 'csi.csi')).rejects.toThrow('{1:10} 1 × 3 × 30, {11:19} 2 × 3 × 30, {20:29} 3 × 3 × 30');
  expect((await arrayAt(log, 'csi{3}.csi')).shape).toEqual([1, 3, 30]);
  const raw = await arrayAt('csikit/example.mat', 'csi.csi');
  expect(raw.shape).toEqual([2, 3, 30, 26]);
  expect([...raw.re, ...raw.im].every(Number.isInteger)).toBe(true);
});

test.each([
  ['intel5300', [540, 30, 3, 2], 2 ** 7, 59.6],
  ['atheros', [401, 56, 3, 2], 2 ** 9, 0.87],
])("csiread's %s capture", async (card, shape, fullScale, seconds) => {
  const channels = await arrayAt(`csiread/${card}_3rx_2tx.npy`);
  expect(channels.shape).toEqual(shape);
  const parts = [...channels.re, ...channels.im];
  expect(parts.every((part) => Number.isInteger(part) && Math.abs(part) <= fullScale)).toBe(true);
  expect(parts.some((part) => Math.abs(part) > fullScale / 4)).toBe(true);
  const timesUs = await arrayAt(`csiread/${card}_time_us.npy`);
  expect(timesUs.re[shape[0] - 1] / 1e6).toBeCloseTo(seconds, 1);
});
