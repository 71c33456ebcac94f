import { expect, it, vi } from 'vitest';
import { zeroStack } from '../../math/matrix.ts';
import { Random } from '../random.ts';
import { drawNormals } from './draw-normals.ts';

it.each([
  { first: 0, count: 50_001, entries: 8 },
  { first: 2 ** 32 - 4002, count: 9001, entries: 1 },
  { first: 2 ** 52 + 3, count: 1001, entries: 15 },
  { first: 7, count: 1001, entries: 128 },
  { first: 7, count: 3, entries: 129 },
])('draws the very channels of the plain generator: %o', (range) => {
  const { first, count, entries } = range;
  const random = new Random(2 ** 40 + 5, 1);
  const [expected, actual] = [zeroStack(count, 1, entries), zeroStack(count, 1, entries)];
  for (let k = 0; k < count; k++)
    random.seek(first + k).fillComplexNormal(expected, 0.7, k * entries, (k + 1) * entries);
  drawNormals(random, range, 0.7, actual);
  expect(actual.re.every((x, k) => x === expected.re[k] && actual.im[k] === expected.im[k])).toBe(true);
});

it('leaves the plain generator only the channels that reach the tail', () => {
  const random = new Random(1);
  const seek = vi.spyOn(random, 'seek');
  drawNormals(random, { first: 0, count: 20_000, entries: 8 }, 1, zeroStack(20_000, 2, 4));
  // 16 numbers, each beyond ±3.44 with a probability of 5.8e-4: 184 ± 14 channels.
  expect(Math.abs(seek.mock.calls.length - 184)).toBeLessThan(56);
});
