// Scores an entry of up to four layers from its Gram matrix G = s·(HW)ᴴ(HW). The columns of HW are at a, b, c and d.
// Each function stores the score at `out`, and returns whether it can be trusted.
import { factorise, g00, g11, g22, g33, leak0, leak1, leak2, q0, q1, q2, q3, x1, x2, x3 } from './factors.as';
import { add, COMPLEX, compound, cross, dot, inverse, log2OnePlus, mul, onePlus, REAL, squared, sub } from './lanes.as';
import { CAPACITY, isTrusted, MSE, meanOf, SINR, scoreOfSinrs, sinrOf } from './measures.as';

export function oneLayer(measure: i32, a: usize, bytes: usize, power: v128, out: usize): bool {
  let aa = f64x2.splat(0);
  for (let row: usize = 0; row < bytes; row += COMPLEX) {
    aa = add(aa, squared(v128.load(a + row), v128.load(a + row, REAL)));
  }
  const sinr = mul(aa, power);
  if (measure === SINR) v128.store(out, sinr);
  else v128.store(out, measure === MSE ? f64x2.neg(inverse(onePlus(sinr))) : log2OnePlus(sinr));
  return true;
}

/** Each layer keeps the share 1 − ρ of its 1 + gₗₗ, where ρ = |g₀₁|²/((1 + g₀₀)(1 + g₁₁)). */
export function twoLayers(measure: i32, a: usize, b: usize, bytes: usize, power: v128, out: usize): bool {
  const zero = f64x2.splat(0);
  // biome-ignore format: the upper triangle
  let aa = zero, abr = zero, abi = zero, bb = zero;
  for (let row: usize = 0; row < bytes; row += COMPLEX) {
    const ar = v128.load(a + row);
    const ai = v128.load(a + row, REAL);
    const br = v128.load(b + row);
    const bi = v128.load(b + row, REAL);
    aa = add(aa, squared(ar, ai));
    bb = add(bb, squared(br, bi));
    abr = add(abr, dot(ar, br, ai, bi));
    abi = add(abi, cross(ar, bi, ai, br));
  }
  aa = mul(aa, power);
  bb = mul(bb, power);
  const rho = f64x2.div(squared(mul(abr, power), mul(abi, power)), mul(onePlus(aa), onePlus(bb)));
  const first = sub(aa, mul(rho, onePlus(aa)));
  const second = sub(bb, mul(rho, onePlus(bb)));
  if (measure === SINR) v128.store(out, mul(add(first, second), f64x2.splat(0.5)));
  else if (measure === MSE)
    v128.store(out, mul(add(inverse(onePlus(first)), inverse(onePlus(second))), f64x2.splat(-0.5)));
  else v128.store(out, log2OnePlus(compound(measure === CAPACITY ? aa : first, second)));
  // Errors grow as 1/(1 − ρ).
  return isTrusted(rho, 0.99, add(aa, bb));
}

export function threeOrFourLayers(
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
  const isFour = layers === 4;
  const zero = f64x2.splat(0);
  inline.always(factorise(isFour, a, b, c, d, bytes, power));
  const e0 = add(q0, leak0);
  const e1 = add(q1, leak1);
  const e2 = isFour ? add(q2, leak2) : q2;
  const e3 = isFour ? q3 : zero;
  const last = isFour ? x3 : zero;
  if (measure === CAPACITY) v128.store(out, log2OnePlus(compound(compound(g00, x1), compound(x2, last))));
  else if (measure === MSE) v128.store(out, f64x2.neg(meanOf(layers, e0, e1, e2, e3)));
  else {
    const third = isFour ? sinrOf(x2, q2, leak2) : x2;
    v128.store(
      out,
      inline.always(scoreOfSinrs(measure, layers, sinrOf(g00, q0, leak0), sinrOf(x1, q1, leak1), third, last)),
    );
  }
  // Errors grow as Σₗ (1 + gₗₗ)·errorₗ.
  const fourth = isFour ? g33 : zero;
  const magnification = add(dot(onePlus(g00), e0, onePlus(g11), e1), dot(onePlus(g22), e2, onePlus(fourth), e3));
  return isTrusted(magnification, 200, add(add(g00, g11), add(g22, fourth)));
}
