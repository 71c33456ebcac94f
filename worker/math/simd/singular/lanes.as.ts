// Arithmetic on two channels at once, one in each lane of a vector. A complex entry is its real and then its imaginary vector.

export const REAL: usize = 16;
export const COMPLEX: usize = 32;
/** The longest side of a matrix. */
export const MOST = 64;

export function all(value: f64): v128 {
  return f64x2.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** a·b + c·d. */
export function plus(a: v128, b: v128, c: v128, d: v128): v128 {
  return add(mul(a, b), mul(c, d));
}

/** a·b − c·d. */
export function minus(a: v128, b: v128, c: v128, d: v128): v128 {
  return sub(mul(a, b), mul(c, d));
}

export function inverse(a: v128): v128 {
  return f64x2.div(all(1), a);
}

export function where(mask: v128, then: v128, otherwise: v128): v128 {
  return v128.bitselect(then, otherwise, mask);
}

export function reAt(entry: usize): v128 {
  return v128.load(entry);
}

export function imAt(entry: usize): v128 {
  return v128.load(entry, 16);
}

export function put(entry: usize, re: v128, im: v128): void {
  v128.store(entry, re);
  v128.store(entry, im, 16);
}

/** The doubles at two addresses. */
export function gather(first: usize, second: usize): v128 {
  return v128.load_lane<f64>(second, v128.load_zero<f64>(first), 1);
}

/** Stores the first lane at `first`, and the second `next` bytes after it. */
export function scatter(first: usize, next: usize, value: v128): void {
  v128.store_lane<f64>(first, value, 0);
  v128.store_lane<f64>(first + next, value, 1);
}

/** ‖x‖² of a complex vector of this many bytes. */
export function energy(x: usize, bytes: usize): v128 {
  let sum = all(0);
  for (let k = x; k < x + bytes; k += COMPLEX) sum = add(sum, plus(reAt(k), reAt(k), imAt(k), imAt(k)));
  return sum;
}

/** Writes Σ x̄ₖyₖ to `out`. */
export function innerProduct(out: usize, x: usize, y: usize, bytes: usize): void {
  let re = all(0);
  let im = re;
  for (const end = x + bytes; x < end; x += COMPLEX, y += COMPLEX) {
    re = add(re, plus(reAt(x), reAt(y), imAt(x), imAt(y)));
    im = add(im, minus(reAt(x), imAt(y), imAt(x), reAt(y)));
  }
  put(out, re, im);
}

/** y −= (re + j·im)·x. */
export function subtractMultiple(y: usize, re: v128, im: v128, x: usize, bytes: usize): void {
  for (const end = x + bytes; x < end; x += COMPLEX, y += COMPLEX) {
    put(y, sub(reAt(y), minus(re, reAt(x), im, imAt(x))), sub(imAt(y), plus(re, imAt(x), im, reAt(x))));
  }
}

const PRODUCT = memory.data(32, 16);

/** y −= factor·x·xᴴy. */
export function removeAlong(y: usize, factor: v128, x: usize, bytes: usize): void {
  innerProduct(PRODUCT, x, y, bytes);
  subtractMultiple(y, mul(factor, reAt(PRODUCT)), mul(factor, imAt(PRODUCT)), x, bytes);
}
