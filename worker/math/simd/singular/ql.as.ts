// The eigensystem of a real tridiagonal matrix, by QL steps with explicit shifts: Bowdler, Martin, Reinsch and Wilkinson,
// "The QR and QL Algorithms for Symmetric Matrices". A lane that has converged waits unchanged for the other, so that no
// answer depends on the channel beside it.
import { add, all, cross, dot, inverse, mul, REAL, sub, where } from '../lanes.as';
import { DIAGONAL, OFF_DIAGONAL } from './tridiagonal.as';
import { MOST } from './vectors.as';

/** The eigenvectors, one after another. */
export const Z = memory.data(MOST * MOST * 16, 16);

/** Two or three steps are usual. */
const MOST_STEPS = 30;

function rotate(left: usize, bytes: usize, c: v128, s: v128): void {
  for (let k = left; k < left + bytes; k += REAL) {
    const x = v128.load(k);
    const y = v128.load(k + bytes);
    v128.store(k, cross(c, x, s, y));
    v128.store(k + bytes, dot(s, x, c, y));
  }
}

/** The eigenvalue of the 2 × 2 block at `top` that is nearer to its first entry. */
function wilkinsonShift(top: usize): v128 {
  const d = v128.load(DIAGONAL + top);
  const e = v128.load(OFF_DIAGONAL + top);
  const half = mul(all(0.5), sub(v128.load(DIAGONAL + top + REAL), d));
  const signedRoot = v128.or(f64x2.sqrt(dot(half, half, e, e)), v128.and(half, all(-0.0)));
  return sub(d, f64x2.div(mul(e, e), add(half, signedRoot)));
}

/** T − shift·I = QL, and T ← LQ + shift·I, on the rows from `top` on and in the `active` lanes. */
function step(top: usize, n: usize, active: v128): void {
  const bytes = n * REAL;
  const shift = v128.and(wilkinsonShift(top), active);
  let p = sub(v128.load(DIAGONAL + bytes - REAL), shift);
  let c = all(1);
  let s = all(0);
  for (let below = bytes - REAL; below > top; below -= REAL) {
    const d = sub(v128.load(DIAGONAL + below - REAL), shift);
    const e = v128.load(OFF_DIAGONAL + below - REAL);
    const g = mul(c, e);
    const h = mul(c, p);
    const square = dot(p, p, e, e);
    const r = f64x2.sqrt(square);
    const turns = v128.and(active, f64x2.gt(square, all(1e-200)));
    v128.store(OFF_DIAGONAL + below, where(active, mul(s, r), v128.load(OFF_DIAGONAL + below)));
    // 1/r as r/r², so that the division need not wait for the root.
    const toUnit = mul(r, inverse(square));
    s = v128.and(turns, mul(e, toUnit));
    c = where(turns, mul(p, toUnit), all(1));
    p = cross(c, d, s, g);
    v128.store(DIAGONAL + below, add(add(h, mul(s, dot(c, g, s, d))), shift));
    rotate(Z + (below - REAL) * n, bytes, c, s);
  }
  v128.store(OFF_DIAGONAL + top, where(active, mul(s, p), v128.load(OFF_DIAGONAL + top)));
  v128.store(DIAGONAL + top, add(mul(c, p), shift));
}

/** Leaves the eigenvalues in `DIAGONAL`, unsorted, each to within `noise`. Returns the lanes that did not converge. */
export function diagonalise(n: usize, noise: v128): v128 {
  for (let k: usize = 0; k < n * n; k++) v128.store(Z + k * REAL, all(0));
  for (let k: usize = 0; k < n; k++) v128.store(Z + k * (n + 1) * REAL, all(1));
  let failed = all(0);
  for (let top: usize = 0; top < (n - 1) * REAL; top += REAL) {
    for (let steps = 0; ; steps++) {
      const active = f64x2.gt(f64x2.abs(v128.load(OFF_DIAGONAL + top)), noise);
      if (!v128.any_true(active)) break;
      if (steps === MOST_STEPS) {
        failed = v128.or(failed, active);
        break;
      }
      step(top, n, active);
    }
  }
  return failed;
}
