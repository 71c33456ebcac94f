// Householder's reduction of a Hermitian A to a real tridiagonal T: A = P·D·T·Dᴴ·Pᴴ, with P a product of reflections
// I − β·u·uᴴ and D a diagonal of phases. Golub and Van Loan, "Matrix Computations", section 8.3.1.
import { add, all, COMPLEX, cross, dot, imAt, inverse, mul, put, REAL, reAt, sub, where } from '../lanes.as';
import { energy, innerProduct, MOST, removeAlong, subtractMultiple } from './vectors.as';

/** Column after column. The reduction leaves each reflection's u below the diagonal. */
export const A = memory.data(MOST * MOST * 32, 16);
export const DIAGONAL = memory.data(MOST * 16, 16);
export const OFF_DIAGONAL = memory.data(MOST * 16, 16);
const BETAS = memory.data(MOST * 16, 16);
const PHASES = memory.data(MOST * 32, 16);
const Q = memory.data((MOST + 1) * 32, 16);

/** A's trace is at least 1, so a square below this is nothing, and one above it has lost no digits to underflow. */
const NOTHING = 1e-100;

/** B ← (I − βuuᴴ)·B·(I − βuuᴴ) = B − uqᴴ − quᴴ, where q = p − (β/2)(uᴴp)u and p = βBu. */
function reflect(B: usize, columnBytes: usize, u: usize, bytes: usize, beta: v128): void {
  for (let j: usize = 0, column = B; j < bytes; j += COMPLEX, column += columnBytes) {
    innerProduct(Q + j, column, u, bytes);
    put(Q + j, mul(beta, reAt(Q + j)), mul(beta, imAt(Q + j)));
  }
  innerProduct(Q + bytes, u, Q, bytes);
  subtractMultiple(Q, mul(mul(all(0.5), beta), reAt(Q + bytes)), all(0), u, bytes);
  for (let j: usize = 0, column = B; j < bytes; j += COMPLEX, column += columnBytes) {
    const uRe = reAt(u + j);
    const uIm = imAt(u + j);
    const qRe = reAt(Q + j);
    const qIm = imAt(Q + j);
    for (let i = j, mirror = column + j; i < bytes; i += COMPLEX, mirror += columnBytes) {
      const re = add(dot(reAt(u + i), qRe, imAt(u + i), qIm), dot(reAt(Q + i), uRe, imAt(Q + i), uIm));
      const im = add(cross(imAt(u + i), qRe, reAt(u + i), qIm), cross(imAt(Q + i), uRe, reAt(Q + i), uIm));
      const x = sub(reAt(column + i), re);
      const y = sub(imAt(column + i), im);
      put(mirror, x, f64x2.neg(y));
      put(column + i, x, y);
    }
  }
}

export function reduce(n: usize): void {
  const columnBytes = n * COMPLEX;
  put(PHASES, all(1), all(0));
  for (let k: usize = 0, corner = A; ; k++, corner += columnBytes + COMPLEX) {
    v128.store(DIAGONAL + k * REAL, reAt(corner));
    if (k === n - 1) return;
    const u = corner + COMPLEX;
    const bytes = (n - 1 - k) * COMPLEX;
    const total = energy(u, bytes);
    const leading = energy(u, COMPLEX);
    const hasPhase = f64x2.gt(leading, all(NOTHING * NOTHING));
    const norm = f64x2.sqrt(total);
    const magnitude = f64x2.sqrt(leading);
    const toUnit = inverse(magnitude);
    const cos = where(hasPhase, mul(reAt(u), toUnit), all(1));
    const sin = where(hasPhase, mul(imAt(u), toUnit), all(0));
    const beta = where(f64x2.gt(total, all(NOTHING)), inverse(mul(norm, add(norm, magnitude))), all(0));
    put(u, add(reAt(u), mul(cos, norm)), add(imAt(u), mul(sin, norm)));
    v128.store(BETAS + k * REAL, beta);
    v128.store(OFF_DIAGONAL + k * REAL, norm);
    // The reflection leaves −(cos + j·sin)·norm below the diagonal.
    const phase = PHASES + k * COMPLEX;
    const phaseIm = f64x2.neg(dot(reAt(phase), sin, imAt(phase), cos));
    put(phase + COMPLEX, cross(imAt(phase), sin, reAt(phase), cos), phaseIm);
    if (bytes > COMPLEX) reflect(corner + columnBytes + COMPLEX, columnBytes, u, bytes, beta);
  }
}

/** Turns an eigenvector z of T, given as the real parts of `vector`, into A's: P·D·z. */
export function restore(vector: usize, n: usize): void {
  for (let k: usize = 0; k < n * COMPLEX; k += COMPLEX) {
    const z = reAt(vector + k);
    put(vector + k, mul(z, reAt(PHASES + k)), mul(z, imAt(PHASES + k)));
  }
  for (let next = n - 1; next > 0; next--) {
    const u = A + ((next - 1) * n + next) * COMPLEX;
    removeAlong(vector + next * COMPLEX, v128.load(BETAS + (next - 1) * REAL), u, (n - next) * COMPLEX);
  }
}
