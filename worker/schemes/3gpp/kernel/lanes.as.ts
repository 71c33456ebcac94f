// Arithmetic on two doubles at once, one for each of the two channel matrices that go together.
import { add, dot, mul, sub } from '../../../math/simd/lanes.as';

export { add, COMPLEX, cross, dot, inverse, mul, REAL, sub } from '../../../math/simd/lanes.as';

export function squared(re: v128, im: v128): v128 {
  return dot(re, re, im, im);
}

export function onePlus(x: v128): v128 {
  return f64x2.add(f64x2.splat(1), x);
}

export function atLeastZero(x: v128): v128 {
  return f64x2.pmax(x, f64x2.splat(0));
}

/** (1 + a)(1 + b) − 1, without losing the digits of small numbers. */
export function compound(a: v128, b: v128): v128 {
  return add(add(a, b), mul(a, b));
}

function line(x: v128, slope: f64, offset: f64): v128 {
  return add(mul(x, f64x2.splat(slope)), f64x2.splat(offset));
}

/** log₂(1 + x) for x ≥ 0. With 1 + x = 2ᵏm and m within √2 of 1, ln m = 2·artanh z for z = (m − 1)/(m + 1). */
export function log2OnePlus(x: v128): v128 {
  const sum = onePlus(x);
  const k = i64x2.shr_s(i64x2.sub(sum, f64x2.splat(Math.SQRT1_2)), 52);
  const m = i64x2.sub(sum, i64x2.shl(k, 52));
  // An integer in the low bits of 2⁵² adds itself to that double.
  const shift = f64x2.splat(4503599627370496.0);
  const exponent = sub(v128.or(k, shift), shift);
  const excess = v128.bitselect(x, sub(m, f64x2.splat(1)), f64x2.eq(m, sum));
  const z = f64x2.div(excess, add(excess, f64x2.splat(2)));
  // Here z² < 0.03, so ten terms of 1 + z²/3 + z⁴/5 + … reach double precision.
  const z2 = mul(z, z);
  const z4 = mul(z2, z2);
  const z8 = mul(z4, z4);
  const low = add(line(z2, 1.0 / 3, 1), mul(z4, line(z2, 1.0 / 7, 1.0 / 5)));
  const middle = add(line(z2, 1.0 / 11, 1.0 / 9), mul(z4, line(z2, 1.0 / 15, 1.0 / 13)));
  const series = add(low, mul(z8, add(middle, mul(z8, line(z2, 1.0 / 19, 1.0 / 17)))));
  return add(exponent, mul(mul(z, f64x2.splat(2 * Math.LOG2E)), series));
}
