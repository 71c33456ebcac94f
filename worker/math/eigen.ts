import { orthogonaliseColumn, scaleColumn } from './columns.ts';
import { columns, copyOf, energy, identity, type Matrix, zeros } from './matrix.ts';
import { SCORE_TIE } from './ties.ts';

export interface Eigensystem {
  /** Falling. */
  readonly values: Float64Array;
  /** Orthonormal columns, in the order of `values`. */
  readonly vectors: Matrix;
}

const MAX_SWEEPS = 60;

/** Columns p and q become (c·x_p − s̄·x_q, s·x_p + c·x_q). */
function rotateColumns(X: Matrix, p: number, q: number, c: number, sRe: number, sIm: number): void {
  const { re, im, cols } = X;
  for (let row = 0; row < X.rows * cols; row += cols) {
    const pRe = re[row + p];
    const pIm = im[row + p];
    const qRe = re[row + q];
    const qIm = im[row + q];
    re[row + p] = c * pRe - (sRe * qRe + sIm * qIm);
    im[row + p] = c * pIm - (sRe * qIm - sIm * qRe);
    re[row + q] = c * qRe + (sRe * pRe - sIm * pIm);
    im[row + q] = c * qIm + (sRe * pIm + sIm * pRe);
  }
}

/** One Jacobi rotation J that zeroes A[p, q]: A ← JᴴAJ and V ← VJ. */
function annihilate(A: Matrix, V: Matrix | undefined, p: number, q: number): void {
  const { re, im, cols: n } = A;
  const magnitude = Math.sqrt(re[p * n + q] ** 2 + im[p * n + q] ** 2);
  const app = re[p * n + p];
  const aqq = re[q * n + q];
  const cotangent = (aqq - app) / (2 * magnitude);
  const t = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent * cotangent));
  const c = 1 / Math.sqrt(1 + t * t);
  const sRe = (t * c * re[p * n + q]) / magnitude;
  const sIm = (t * c * im[p * n + q]) / magnitude;
  rotateColumns(A, p, q, c, sRe, sIm);
  if (V) rotateColumns(V, p, q, c, sRe, sIm);
  for (let k = 0; k < n; k++) {
    re[p * n + k] = re[k * n + p];
    im[p * n + k] = -im[k * n + p];
    re[q * n + k] = re[k * n + q];
    im[q * n + k] = -im[k * n + q];
  }
  re[p * n + p] = app - t * magnitude;
  re[q * n + q] = aqq + t * magnitude;
  re[p * n + q] = im[p * n + q] = re[q * n + p] = im[q * n + p] = im[p * n + p] = im[q * n + q] = 0;
}

/**
 * Cyclic Jacobi, in place and without allocating: the Hermitian A ends with its eigenvalues on the diagonal, unsorted,
 * and V, if given, with the eigenvectors. The squares of A's entries must not overflow or underflow.
 */
export function diagonalise(A: Matrix, V?: Matrix): void {
  const n = A.cols;
  if (V) {
    for (let k = 0; k < n * n; k++) V.re[k] = V.im[k] = 0;
    for (let k = 0; k < n; k++) V.re[k * n + k] = 1;
  }
  const noise = 1e-33 * energy(A);
  for (let sweep = 0, rotated = true; rotated && sweep < MAX_SWEEPS; sweep++) {
    rotated = false;
    for (let p = 0; p < n - 1; p++) {
      for (let q = p + 1; q < n; q++) {
        if (A.re[p * n + q] ** 2 + A.im[p * n + q] ** 2 <= noise) continue;
        annihilate(A, V, p, q);
        rotated = true;
      }
    }
  }
}

export function smallestEigenvalue(hermitian: Matrix): number {
  const A = copyOf(hermitian);
  diagonalise(A);
  let smallest = A.re[0];
  for (let k = 1; k < A.cols; k++) smallest = Math.min(smallest, A.re[k * (A.cols + 1)]);
  return smallest;
}

/**
 * Replaces the basis of a repeated eigenvalue, which rounding noise chose, by one that depends on the subspace alone:
 * the projections of e₀, e₁, … onto it, made orthonormal in turn. If it `isRest`, the subspace is all that the earlier
 * columns leave, of which V holds only a part.
 */
function canonicaliseBasis(V: Matrix, first: number, count: number, isRest: boolean): void {
  const { rows: n, cols } = V;
  const span = columns(V, first, count);
  // The projections onto what is left hold an energy of at least 1, so not all of them can fall below this.
  const enough = 0.31 / n;
  for (let axis = 0, target = first; target < first + count; axis++) {
    for (let row = 0; row < n; row++) {
      let re = isRest && row === axis ? 1 : 0;
      let im = 0;
      for (let k = 0, a = row * count, b = axis * count; !isRest && k < count; k++, a++, b++) {
        re += span.re[a] * span.re[b] + span.im[a] * span.im[b];
        im += span.im[a] * span.re[b] - span.re[a] * span.im[b];
      }
      V.re[row * cols + target] = re;
      V.im[row * cols + target] = im;
    }
    orthogonaliseColumn(V, target, isRest ? 0 : first);
    const rest = orthogonaliseColumn(V, target, isRest ? 0 : first);
    if (rest > enough) scaleColumn(V, target++, 1 / Math.sqrt(rest));
  }
}

/** The first `count` vectors, with ties settled. V may lack columns of the last eigenvalue. It is overwritten. */
export function withTiesSettled(values: Float64Array, V: Matrix, count: number): Eigensystem {
  const n = values.length;
  const tie = SCORE_TIE * Math.max(Math.abs(values[0]), Math.abs(values[n - 1]));
  for (let first = 0, end = 1; first < count; first = end++) {
    while (end < n && values[first] - values[end] <= tie) end++;
    if (end - first > 1) canonicaliseBasis(V, first, Math.min(end, V.cols) - first, end > V.cols);
  }
  return { values, vectors: count === V.cols ? V : columns(V, 0, count) };
}

/** All eigenvalues of a Hermitian matrix, and the eigenvectors of the `count` largest. Their phases are arbitrary. */
export function hermitianEigen(hermitian: Matrix, count = hermitian.cols): Eigensystem {
  const n = hermitian.cols;
  const A = copyOf(hermitian);
  const unsorted = identity(n);
  diagonalise(A, unsorted);
  const order = Array.from({ length: n }, (_, k) => k).sort((a, b) => A.re[b * (n + 1)] - A.re[a * (n + 1)]);
  const values = new Float64Array(n);
  const V = zeros(n, n);
  for (const [target, source] of order.entries()) {
    values[target] = A.re[source * (n + 1)];
    for (let row = 0; row < n * n; row += n) {
      V.re[row + target] = unsorted.re[row + source];
      V.im[row + target] = unsorted.im[row + source];
    }
  }
  return withTiesSettled(values, V, count);
}
