// Scores an entry of up to four layers from the Gram matrix G = s·(HW)ᴴ(HW), all in registers. With I + G = UᴴDU and
// T = U⁻¹, layer l has the error Σⱼ |tₗⱼ|²/dⱼ. The names follow: xⱼ = dⱼ − 1, qⱼ = 1/dⱼ, hᵢⱼ = dᵢuᵢⱼ.
import {
  add,
  atLeastZero,
  COMPLEX,
  compound,
  cross,
  dot,
  inverse,
  log2OnePlus,
  mul,
  onePlus,
  REAL,
  squared,
  sub,
} from './lanes.as';
import { CAPACITY, MSE, SINR } from './measures.as';

/**
 * Σₗ (1 + gₗₗ)·errorₗ bounds the factor by which forming G magnifies rounding errors. Up to this, they stay far below
 * the width of a tie.
 */
const MOST_MAGNIFICATION: f64 = 200;
/** A product of four such numbers does not overflow. */
const MOST_POWER: f64 = 1e70;

/** 1/error − 1, without the cancellation that would cost a low SINR its digits. */
export function sinrOf(excess: v128, share: v128, leakage: v128): v128 {
  return f64x2.div(atLeastZero(sub(mul(excess, share), leakage)), add(share, leakage));
}

/**
 * Stores the score of the received columns at a, b, c and d, and returns whether it can be trusted. `layers` is a
 * constant wherever this is inlined, so that the terms of absent layers fall away.
 */
export function closedForm(
  layers: i32,
  measure: i32,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  bytes: usize,
  power: v128,
  out: usize,
): bool {
  const zero = f64x2.splat(0);
  // biome-ignore format: the upper triangle of G, row by row
  let g00 = zero, g01r = zero, g01i = zero, g02r = zero, g02i = zero, g03r = zero, g03i = zero,
    g11 = zero, g12r = zero, g12i = zero, g13r = zero, g13i = zero,
    g22 = zero, g23r = zero, g23i = zero,
    g33 = zero;
  let row: usize = 0;
  do {
    const ar = v128.load(a + row);
    const ai = v128.load(a + row, REAL);
    g00 = add(g00, squared(ar, ai));
    if (layers > 1) {
      const br = v128.load(b + row);
      const bi = v128.load(b + row, REAL);
      g11 = add(g11, squared(br, bi));
      g01r = add(g01r, dot(ar, br, ai, bi));
      g01i = add(g01i, cross(ar, bi, ai, br));
      if (layers > 2) {
        const cr = v128.load(c + row);
        const ci = v128.load(c + row, REAL);
        g22 = add(g22, squared(cr, ci));
        g02r = add(g02r, dot(ar, cr, ai, ci));
        g02i = add(g02i, cross(ar, ci, ai, cr));
        g12r = add(g12r, dot(br, cr, bi, ci));
        g12i = add(g12i, cross(br, ci, bi, cr));
        if (layers > 3) {
          const dr = v128.load(d + row);
          const di = v128.load(d + row, REAL);
          g33 = add(g33, squared(dr, di));
          g03r = add(g03r, dot(ar, dr, ai, di));
          g03i = add(g03i, cross(ar, di, ai, dr));
          g13r = add(g13r, dot(br, dr, bi, di));
          g13i = add(g13i, cross(br, di, bi, dr));
          g23r = add(g23r, dot(cr, dr, ci, di));
          g23i = add(g23i, cross(cr, di, ci, dr));
        }
      }
    }
    row += COMPLEX;
  } while (row < bytes);

  const x0 = mul(g00, power);
  if (layers === 1) {
    if (measure === SINR) v128.store(out, x0);
    else v128.store(out, measure === MSE ? f64x2.neg(inverse(onePlus(x0))) : log2OnePlus(x0));
    return true;
  }

  // Each further layer adds a column to U and T, and leaks into the layers before it.
  const q0 = inverse(onePlus(x0));
  // biome-ignore format: one of each for a layer
  let x2 = zero, x3 = zero, q2 = zero, q3 = zero, leak1 = zero, leak2 = zero;
  g11 = mul(g11, power);
  const h01r = mul(g01r, power);
  const h01i = mul(g01i, power);
  const u01r = mul(h01r, q0);
  const u01i = mul(h01i, q0);
  const x1 = atLeastZero(sub(g11, dot(h01r, u01r, h01i, u01i)));
  const q1 = inverse(onePlus(x1));
  let leak0 = mul(squared(u01r, u01i), q1);
  if (layers > 2) {
    g22 = mul(g22, power);
    const h02r = mul(g02r, power);
    const h02i = mul(g02i, power);
    const u02r = mul(h02r, q0);
    const u02i = mul(h02i, q0);
    const h12r = sub(mul(g12r, power), dot(h01r, u02r, h01i, u02i));
    const h12i = sub(mul(g12i, power), cross(h01r, u02i, h01i, u02r));
    const u12r = mul(h12r, q1);
    const u12i = mul(h12i, q1);
    x2 = atLeastZero(sub(sub(g22, dot(h02r, u02r, h02i, u02i)), dot(h12r, u12r, h12i, u12i)));
    q2 = inverse(onePlus(x2));
    const t02r = sub(cross(u01r, u12r, u01i, u12i), u02r);
    const t02i = sub(dot(u01r, u12i, u01i, u12r), u02i);
    leak0 = add(leak0, mul(squared(t02r, t02i), q2));
    leak1 = mul(squared(u12r, u12i), q2);
    if (layers > 3) {
      g33 = mul(g33, power);
      const h03r = mul(g03r, power);
      const h03i = mul(g03i, power);
      const u03r = mul(h03r, q0);
      const u03i = mul(h03i, q0);
      const h13r = sub(mul(g13r, power), dot(h01r, u03r, h01i, u03i));
      const h13i = sub(mul(g13i, power), cross(h01r, u03i, h01i, u03r));
      const u13r = mul(h13r, q1);
      const u13i = mul(h13i, q1);
      const h23r = sub(sub(mul(g23r, power), dot(h02r, u03r, h02i, u03i)), dot(h12r, u13r, h12i, u13i));
      const h23i = sub(sub(mul(g23i, power), cross(h02r, u03i, h02i, u03r)), cross(h12r, u13i, h12i, u13r));
      const u23r = mul(h23r, q2);
      const u23i = mul(h23i, q2);
      const spanned = add(dot(h03r, u03r, h03i, u03i), dot(h13r, u13r, h13i, u13i));
      x3 = atLeastZero(sub(sub(g33, spanned), dot(h23r, u23r, h23i, u23i)));
      q3 = inverse(onePlus(x3));
      const t13r = sub(cross(u12r, u23r, u12i, u23i), u13r);
      const t13i = sub(dot(u12r, u23i, u12i, u23r), u13i);
      const t03r = sub(sub(cross(u02r, u23r, u02i, u23i), u03r), cross(u01r, t13r, u01i, t13i));
      const t03i = sub(sub(dot(u02r, u23i, u02i, u23r), u03i), dot(u01r, t13i, u01i, t13r));
      leak0 = add(leak0, mul(squared(t03r, t03i), q3));
      leak1 = add(leak1, mul(squared(t13r, t13i), q3));
      leak2 = mul(squared(u23r, u23i), q3);
    }
  }

  const e0 = add(q0, leak0);
  const e1 = add(q1, leak1);
  const e2 = add(q2, leak2);
  const mean = f64x2.splat(1.0 / layers);
  if (measure === CAPACITY) v128.store(out, log2OnePlus(compound(compound(x0, x1), compound(x2, x3))));
  else if (measure === MSE) v128.store(out, mul(f64x2.neg(add(add(e0, e1), add(e2, q3))), mean));
  else {
    // Nothing leaks into the last layer.
    const s0 = sinrOf(x0, q0, leak0);
    const s1 = layers > 2 ? sinrOf(x1, q1, leak1) : x1;
    const s2 = layers > 3 ? sinrOf(x2, q2, leak2) : x2;
    if (measure === SINR) v128.store(out, mul(add(add(s0, s1), add(s2, x3)), mean));
    else v128.store(out, log2OnePlus(compound(compound(s0, s1), compound(s2, x3))));
  }

  let magnification = dot(onePlus(x0), e0, onePlus(g11), e1);
  if (layers > 2) magnification = add(magnification, dot(onePlus(g22), e2, onePlus(g33), q3));
  const isModerate = f64x2.lt(add(add(x0, g11), add(g22, g33)), f64x2.splat(MOST_POWER));
  return i64x2.all_true(v128.and(isModerate, f64x2.lt(magnification, f64x2.splat(MOST_MAGNIFICATION))));
}
