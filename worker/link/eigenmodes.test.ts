import { expect, it } from 'vitest';
import { columns, fromRows, scaled, zeros } from '../math/matrix.ts';
import { rightSingularSystem } from '../math/singular.ts';
import { eigenmodesOf, sgcsOf } from './eigenmodes.ts';
import { Random } from './random.ts';

const sgcs = (H, W) => sgcsOf([eigenmodesOf(H)], () => W);
const GRADED = fromRows([
  [0, 3, 0],
  [1, 0, 0],
]);

it('holds each layer against the eigenvector of its own number, whatever its power', () => {
  expect(sgcs(GRADED, fromRows([[3], [4], [0]]))).toBeCloseTo(16 / 25, 14);
  expect(
    sgcs(
      GRADED,
      fromRows([
        [0, 1],
        [5, 0],
        [0, 1],
      ]),
    ),
  ).toBeCloseTo((1 + 1 / 2) / 2, 14);
  expect(
    sgcs(
      GRADED,
      fromRows([
        [1, 0],
        [0, 1],
        [0, 0],
      ]),
    ),
  ).toBe(0);
});

it('takes the nearest eigenvector where eigenvalues tie or vanish', () => {
  const diagonal = fromRows([
    [1, 1],
    [1, 1],
    [1, 1],
  ]);
  expect(
    sgcs(
      fromRows([
        [1, 0, 0],
        [0, 1, 0],
      ]),
      diagonal,
    ),
  ).toBeCloseTo(2 / 3, 14);
  expect(
    sgcs(
      fromRows([
        [1, 0, 0],
        [2, 0, 0],
      ]),
      diagonal,
    ),
  ).toBeCloseTo((1 / 3 + 2 / 3) / 2, 14);
  expect(sgcs(zeros(2, 3), diagonal)).toBe(1);
});

it.each([
  [2, 8],
  [4, 32],
  [8, 4],
  [12, 16],
  [48, 32],
])("is 1 for Jacobi's singular vectors of %i × %i", (nr, nt) => {
  const H = new Random(nr).fillComplexNormal(zeros(nr, nt));
  const V = columns(rightSingularSystem(H).vectors, 0, 2);
  for (const scale of [1e-150, 1, 1e150]) expect(sgcs(scaled(H, 0, scale), V)).toBeCloseTo(1, 12);
});
