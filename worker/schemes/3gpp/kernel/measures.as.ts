// The measures, numbered as in MEASURES of measure-entries.ts, and what their closed forms share.
import { add, atLeastZero, compound, log2OnePlus, mul, sub } from './lanes.as';

export const SINR = 0;
export const CAPACITY = 1;
export const MSE = 2;

/** 1/error − 1 for error = share + leakage, without the cancellation that would cost a low SINR its digits. */
export function sinrOf(excess: v128, share: v128, leakage: v128): v128 {
  return f64x2.div(atLeastZero(sub(mul(excess, share), leakage)), add(share, leakage));
}

export function meanOf(layers: i32, a: v128, b: v128, c: v128, d: v128): v128 {
  return mul(add(add(a, b), add(c, d)), f64x2.splat(1.0 / layers));
}

/** The mean SINR or the rate. An absent layer has the SINR 0. */
export function scoreOfSinrs(measure: i32, layers: i32, a: v128, b: v128, c: v128, d: v128): v128 {
  return measure === SINR ? meanOf(layers, a, b, c, d) : log2OnePlus(compound(compound(a, b), compound(c, d)));
}

/**
 * Whether a closed form can be trusted. Forming a Gram matrix magnifies rounding errors, which must stay far below the
 * width of a tie. Its trace must be so small that a product of four powers does not overflow.
 */
export function isTrusted(magnification: v128, most: f64, trace: v128): bool {
  return i64x2.all_true(v128.and(f64x2.lt(magnification, f64x2.splat(most)), f64x2.lt(trace, f64x2.splat(1e70))));
}
