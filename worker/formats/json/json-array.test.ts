import { expect, test } from 'vitest';
import { complexArray, refusalOf, show } from '../testing/reading.ts';
import { readJsonArray, toComplexJson } from './json-array.ts';

test.each([
  [{ re: [[1, 0]], im: [[0, -1]] }, '1×2: 1 0-1i'],
  [{ re: [[[1, 2]]] }, '1×1×2: 1 2'],
  [{ re: 1, im: 2 }, ': 1+2i'],
  [3, ': 3'],
  [[1, 2], '2: 1 2'],
  [[[['1-2i', 3]]], '1×1×2: 1-2i 3'],
])('reads %j', (value, expected) => {
  const { array, warnings } = readJsonArray(value, 'channel');
  expect([show(array), warnings]).toEqual([expected, []]);
});

test('a last axis of two is real in a matrix, with a warning, and ambiguous in anything deeper', () => {
  expect(readJsonArray([[1, 2]], 'channel').warnings).toEqual([expect.stringContaining('pairs')]);
  expect(refusalOf(() => readJsonArray([[[1, 2]]], 'channel')).message).toMatch(
    /real and 1 × 1 × 2.*complex and 1 × 1/,
  );
  expect(show(readJsonArray([[[1, 2]]], 'channel', { pairs: true }).array)).toBe('1×1: 1+2i');
  expect(refusalOf(() => readJsonArray([1, 2, 3], 'channel', { pairs: true })).message).toContain('last axis of two');
});

test.each([
  ['{"re": [[1, 2], [null, 4]]}', 'channel.re[1][0]'],
  ['{"re": [[1, 2], [3]]}', 'channel.re[1]'],
  ['{"re": [1, 2], "im": [[1, 2]]}', 'channel.im'],
  ['{"re": [1], "im": null}', 'channel.im'],
  ['{"re": ["1"]}', 'channel.re[0]'],
  ['{"im": [1]}', 'channel.re'],
  ['{"re": [1], "imag": [1]}', 'channel.imag'],
  ['[[]]', 'channel[0]'],
  ['[1, [2]]', 'channel[1]'],
  ['[[1], 2]', 'channel[1]'],
  ['[1, true]', 'channel[1]'],
  ['[1, 1e999]', 'channel[1]'],
  ['["nan"]', 'channel[0]'],
  ['[{"re": 1}]', 'channel[0]'],
  ['[[[[[[[[[1]]]]]]]]]', 'channel'],
])('%s is refused at %s', (json, field) => {
  expect(refusalOf(() => readJsonArray(JSON.parse(json), 'channel')).field).toBe(field);
});

test('first entries that suggest 10¹⁸ numbers allocate nothing', () => {
  let value: unknown = 1;
  for (let axis = 0; axis < 6; axis++) value = [value, ...Array(999).fill(0)];
  expect(refusalOf(() => readJsonArray(value, 'channel')).field).toBe('channel[0][0][0][0][1]');
});

test('answers are nested row-major, without -0', () => {
  expect(toComplexJson(complexArray([2, 1, 2], [1, 2, 3, -0]))).toEqual({
    re: [[[1, 2]], [[3, 0]]],
    im: [[[0, 0]], [[0, 0]]],
  });
});
