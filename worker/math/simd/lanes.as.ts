// Arithmetic on two channels at once, one in each lane of a vector. A complex entry is its real and then its imaginary vector.

export const REAL: usize = 16;
export const COMPLEX: usize = 32;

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

/** ab + cd. With `cross`, it gives conj(x)·y = dot(xr, yr, xi, yi) + j·cross(xr, yi, xi, yr). */
export function dot(a: v128, b: v128, c: v128, d: v128): v128 {
  return add(mul(a, b), mul(c, d));
}

/** ab − cd. */
export function cross(a: v128, b: v128, c: v128, d: v128): v128 {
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
