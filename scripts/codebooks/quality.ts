import { adjoint, energy, type Matrix, multiply, page, type Stack } from '../../worker/math/matrix.ts';
import type { CodebookFamily } from '../../worker/scheme-kit/stored-codebooks.ts';
import type { Size } from './sizes.ts';

function squaredDistance(family: CodebookFamily, A: Matrix, B: Matrix): number {
  if (family === 'grassmannian') return A.cols - energy(multiply(adjoint(A), B));
  return energy({ re: A.re.map((x, k) => x - B.re[k]), im: A.im.map((y, k) => y - B.im[k]) });
}

/** The least distance between two codewords: chordal for `grassmannian`, Euclidean for `stiefel`. */
export function leastDistance(family: CodebookFamily, codewords: Stack): number {
  let least = Number.POSITIVE_INFINITY;
  for (let i = 1; i < codewords.pages; i++) {
    for (let j = 0; j < i; j++)
      least = Math.min(least, squaredDistance(family, page(codewords, i), page(codewords, j)));
  }
  return Math.sqrt(least);
}

/**
 * No codebook of this size has a larger least distance. These are Rankin's simplex and orthoplex bounds for the sphere
 * that holds the codewords; for lines the first is Welch's bound.
 */
export function distanceBound({ family, nt, columns, bits }: Size): number {
  const count = 2 ** bits;
  const isStiefel = family === 'stiefel';
  const dimension = isStiefel ? 2 * nt * columns : nt ** 2 - 1;
  const orthoplex = isStiefel ? 2 * columns : (columns * (nt - columns)) / nt;
  const rankin = count > dimension + 1 ? orthoplex : (orthoplex * count) / (count - 1);
  return Math.sqrt(isStiefel ? rankin : Math.min(rankin, columns, nt - columns));
}
