import { expect, test } from 'vitest';
import { fromRows } from '../math/matrix.ts';
import { ResultColumns } from './result-columns.ts';

const columns = new ResultColumns([2]);
columns.add(0, { feedback: { index: 3 }, bits: null, list: [0.5], F: fromRows([[1], [2]], [[3], [4]]) });
columns.add(1, {
  feedback: { index: 0 },
  bits: null,
  list: [6, 7],
  F: fromRows(
    [
      [5, 6],
      [7, 8],
    ],
    [
      [0, 0],
      [0, 9],
    ],
  ),
  note: 'x',
});

test('results of different sizes share one header', () => {
  const [header, ...rows] = [...columns.rows()];
  const [first, second] = rows.map((cells) => Object.fromEntries(header.map((name, column) => [name, cells[column]])));
  expect(header).not.toContain('bits');
  expect(first).toMatchObject({ feedback_index: 3, list_1: Number.NaN, F_1_0_re: 2, F_1_0_im: 4, note: '' });
  expect(second).toMatchObject({ feedback_index: 0, list_1: 7, F_1_1_re: 8, F_1_1_im: 9, note: 'x' });
});

test('arrays have the batch first for NumPy and last for MATLAB', () => {
  expect(columns.arrays(false)).toEqual({
    feedback_index: { shape: [2], re: Int32Array.of(3, 0) },
    list: { shape: [2, 2], re: Float64Array.of(0.5, Number.NaN, 6, 7) },
    F: { shape: [2, 2, 2], re: Float64Array.of(1, 0, 2, 0, 5, 6, 7, 8), im: Float64Array.of(3, 0, 4, 0, 0, 0, 0, 9) },
    note: ['', 'x'],
  });
  expect(columns.arrays(true).F).toMatchObject({ re: Float64Array.of(1, 5, 0, 6, 2, 7, 0, 8) });
});
