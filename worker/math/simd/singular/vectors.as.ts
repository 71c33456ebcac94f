// Complex vectors of two channels at once. A length is given in bytes.
import { add, all, COMPLEX, cross, dot, imAt, mul, put, reAt, sub } from '../lanes.as';

/** The longest side of a matrix. */
export const MOST = 64;

/** ‖x‖² of a complex vector of this many bytes. */
export function energy(x: usize, bytes: usize): v128 {
  let sum = all(0);
  for (let k = x; k < x + bytes; k += COMPLEX) sum = add(sum, dot(reAt(k), reAt(k), imAt(k), imAt(k)));
  return sum;
}

/** Writes Σ x̄ₖyₖ to `out`. */
export function innerProduct(out: usize, x: usize, y: usize, bytes: usize): void {
  let re = all(0);
  let im = re;
  for (const end = x + bytes; x < end; x += COMPLEX, y += COMPLEX) {
    re = add(re, dot(reAt(x), reAt(y), imAt(x), imAt(y)));
    im = add(im, cross(reAt(x), imAt(y), imAt(x), reAt(y)));
  }
  put(out, re, im);
}

/** y −= (re + j·im)·x. */
export function subtractMultiple(y: usize, re: v128, im: v128, x: usize, bytes: usize): void {
  for (const end = x + bytes; x < end; x += COMPLEX, y += COMPLEX) {
    put(y, sub(reAt(y), cross(re, reAt(x), im, imAt(x))), sub(imAt(y), dot(re, imAt(x), im, reAt(x))));
  }
}

const PRODUCT = memory.data(32, 16);

/** y −= factor·x·xᴴy. */
export function removeAlong(y: usize, factor: v128, x: usize, bytes: usize): void {
  innerProduct(PRODUCT, x, y, bytes);
  subtractMultiple(y, mul(factor, reAt(PRODUCT)), mul(factor, imAt(PRODUCT)), x, bytes);
}
