// Hermitian eigenvectors by Householder's reduction and the implicit QL method: for 32 × 32, many times faster than
// Jacobi's. Unlike `hermitianEigen`, it leaves the basis of a repeated eigenvalue to rounding.
import type { Eigensystem } from './eigen.ts';
import { copyOf, energy, type Matrix, zeros } from './matrix.ts';

const MAX_STEPS = 60;

/** A = Q·T·Qᴴ, with Q the product of the reflections I − uuᴴ. */
interface Reduction {
  /** Row k is the u of step k, which starts at entry k + 1. */
  readonly reflectors: Matrix;
  readonly diagonal: Float64Array;
  /** T[k + 1, k]. */
  readonly below: Matrix;
}

/** A ← (I − uuᴴ)·A·(I − uuᴴ) on the upper triangle from row `first`; u lies in row `first` − 1. */
function reflect({ re, im, cols: n }: Matrix, first: number, q: Matrix): void {
  const u = (first - 1) * n;
  q.re.fill(0);
  q.im.fill(0);
  let half = 0;
  for (let i = first; i < n; i++) {
    let x = q.re[i] + re[i * n + i] * re[u + i];
    let y = q.im[i] + re[i * n + i] * im[u + i];
    for (let j = i + 1, a = i * n + j; j < n; j++, a++) {
      x += re[a] * re[u + j] - im[a] * im[u + j];
      y += re[a] * im[u + j] + im[a] * re[u + j];
      q.re[j] += re[a] * re[u + i] + im[a] * im[u + i];
      q.im[j] += re[a] * im[u + i] - im[a] * re[u + i];
    }
    q.re[i] = x;
    q.im[i] = y;
    half += (re[u + i] * x + im[u + i] * y) / 2;
  }
  // With q = Au − (uᴴAu/2)·u, the reflected matrix is A − uqᴴ − quᴴ.
  for (let i = n - 1; i >= first; i--) {
    q.re[i] -= half * re[u + i];
    q.im[i] -= half * im[u + i];
    for (let j = i, a = i * n + i; j < n; j++, a++) {
      re[a] -= re[u + i] * q.re[j] + im[u + i] * q.im[j] + q.re[i] * re[u + j] + q.im[i] * im[u + j];
      im[a] -= im[u + i] * q.re[j] - re[u + i] * q.im[j] + q.im[i] * re[u + j] - q.re[i] * im[u + j];
    }
  }
}

function reduce(hermitian: Matrix, noise: number): Reduction {
  const A = copyOf(hermitian);
  const { re, im, cols: n } = A;
  const [below, scratch] = [zeros(n, 1), zeros(n, 1)];
  for (let k = 0; k < n - 1; k++) {
    const [head, end] = [k * n + k + 1, (k + 1) * n];
    let squares = 0;
    for (let a = head; a < end; a++) squares += re[a] * re[a] + im[a] * im[a];
    const norm = Math.sqrt(squares);
    const size = Math.sqrt(re[head] * re[head] + im[head] * im[head]);
    const [cos, sin] = size > noise * Number.EPSILON ? [re[head] / size, -im[head] / size] : [1, 0];
    const scale = norm > noise ? 1 / Math.sqrt(norm * (norm + size)) : 0;
    // The column below the diagonal is this row's conjugate. Its reflector takes the row's place.
    for (let a = head; a < end; a++) {
      re[a] = scale * (re[a] + (a === head ? norm * cos : 0));
      im[a] = scale * (-im[a] + (a === head ? norm * sin : 0));
    }
    if (scale === 0) continue;
    [below.re[k], below.im[k]] = [-norm * cos, -norm * sin];
    reflect(A, k + 1, scratch);
  }
  return { reflectors: A, diagonal: Float64Array.from({ length: n }, (_, k) => re[k * n + k]), below };
}

/** Leaves the eigenvalues of a real tridiagonal matrix in `d`, and returns its eigenvectors as rows. `e` is lost. */
function diagonaliseReal(d: Float64Array, e: Float64Array, noise: number): Float64Array {
  const n = d.length;
  const Z = new Float64Array(n * n);
  for (let k = 0; k < n; k++) Z[k * n + k] = 1;
  for (let top = 0, steps = 0; top < n; steps++) {
    let last = top;
    while (last < n - 1 && Math.abs(e[last]) > noise) last++;
    if (last === top || steps > MAX_STEPS) {
      top++;
      steps = 0;
      continue;
    }
    // Wilkinson's shift, and then rotations that chase its bulge from the bottom of the block to the top.
    const slope = (d[top + 1] - d[top]) / (2 * e[top]);
    let g = d[last] - d[top] + e[top] / (slope + (slope < 0 ? -1 : 1) * Math.sqrt(slope * slope + 1));
    let [sin, cos, shift] = [1, 1, 0];
    for (let i = last - 1; i >= top; i--) {
      const f = sin * e[i];
      const b = cos * e[i];
      const length = Math.sqrt(f * f + g * g);
      e[i + 1] = length;
      sin = length > 0 ? f / length : 0;
      cos = length > 0 ? g / length : 1;
      const lower = d[i + 1] - shift;
      const r = (d[i] - lower) * sin + 2 * cos * b;
      shift = sin * r;
      d[i + 1] = lower + shift;
      g = cos * r - b;
      for (let a = i * n; a < (i + 1) * n; a++) {
        const next = Z[a + n];
        Z[a + n] = sin * Z[a] + cos * next;
        Z[a] = cos * Z[a] - sin * next;
      }
    }
    d[top] -= shift;
    e[top] = g;
    e[last] = 0;
  }
  return Z;
}

/** V ← Q·V. */
function restore({ re, im, cols: n }: Matrix, V: Matrix): void {
  for (let column = 0; column < V.cols; column++) {
    for (let k = n - 2; k >= 0; k--) {
      let x = 0;
      let y = 0;
      for (let u = k * n + k + 1, v = (k + 1) * V.cols + column; u < (k + 1) * n; u++, v += V.cols) {
        x += re[u] * V.re[v] + im[u] * V.im[v];
        y += re[u] * V.im[v] - im[u] * V.re[v];
      }
      for (let u = k * n + k + 1, v = (k + 1) * V.cols + column; u < (k + 1) * n; u++, v += V.cols) {
        V.re[v] -= x * re[u] - y * im[u];
        V.im[v] -= x * im[u] + y * re[u];
      }
    }
  }
}

/** All eigenvalues, and the eigenvectors of the `count` largest. The squares of the entries must not overflow. */
export function tridiagonalEigen(hermitian: Matrix, count = hermitian.cols): Eigensystem {
  const n = hermitian.cols;
  const noise = Number.EPSILON * Math.sqrt(energy(hermitian));
  const { reflectors, diagonal, below } = reduce(hermitian, noise);
  const sizes = below.re.map((x, k) => Math.sqrt(x * x + below.im[k] * below.im[k]));
  const Z = diagonaliseReal(diagonal, sizes.slice(), noise);
  const order = [...diagonal.keys()].sort((a, b) => diagonal[b] - diagonal[a]);
  const vectors = zeros(n, count);
  // T is the real matrix of its magnitudes, but for a phase on each row and column.
  for (let row = 0, re = 1, im = 0; row < n; row++) {
    for (let column = 0; column < count; column++) {
      vectors.re[row * count + column] = re * Z[order[column] * n + row];
      vectors.im[row * count + column] = im * Z[order[column] * n + row];
    }
    if (sizes[row] === 0) continue;
    [re, im] = [
      (re * below.re[row] - im * below.im[row]) / sizes[row],
      (re * below.im[row] + im * below.re[row]) / sizes[row],
    ];
  }
  restore(reflectors, vectors);
  return { values: Float64Array.from(order, (k) => diagonal[k]), vectors };
}
