// Factorises the Gram matrix G of three or four received columns: I + G = UᴴDU, with U unit upper triangular. Then
// (I + G)⁻¹ = T·D⁻¹·Tᴴ for T = U⁻¹. The names follow: xⱼ = dⱼ − 1, qⱼ = 1/dⱼ and hᵢⱼ = dᵢuᵢⱼ; r and i end the two parts.
import { add, atLeastZero, COMPLEX, cross, dot, inverse, mul, onePlus, REAL, squared, sub } from './lanes.as';

const ZERO = f64x2(0, 0);

// The results. The diagonal of G is g00 to g33, and that of the inverse is qₗ + leakₗ. Nothing leaks into the last.
// biome-ignore format: one line a column
export let g00 = ZERO, q0 = ZERO, leak0 = ZERO,
  g11 = ZERO, x1 = ZERO, q1 = ZERO, leak1 = ZERO, u01r = ZERO, u01i = ZERO,
  g22 = ZERO, x2 = ZERO, q2 = ZERO, leak2 = ZERO, t02r = ZERO, t02i = ZERO, u12r = ZERO, u12i = ZERO,
  g33 = ZERO, x3 = ZERO, q3 = ZERO, t03r = ZERO, t03i = ZERO, t13r = ZERO, t13i = ZERO, u23r = ZERO, u23i = ZERO;

/** G is `power` times the inner products of the columns at a, b, c and d. Without a fourth, its results are stale. */
export function factorise(hasFourth: bool, a: usize, b: usize, c: usize, d: usize, bytes: usize, power: v128): void {
  const zero = f64x2.splat(0);
  // biome-ignore format: the upper triangle, row by row
  let aa = zero, abr = zero, abi = zero, acr = zero, aci = zero, adr = zero, adi = zero,
    bb = zero, bcr = zero, bci = zero, bdr = zero, bdi = zero,
    cc = zero, cdr = zero, cdi = zero,
    dd = zero;
  // Two passes, since one would have more sums than the processor has registers.
  for (let row: usize = 0; row < bytes; row += COMPLEX) {
    const ar = v128.load(a + row);
    const ai = v128.load(a + row, REAL);
    const br = v128.load(b + row);
    const bi = v128.load(b + row, REAL);
    const cr = v128.load(c + row);
    const ci = v128.load(c + row, REAL);
    aa = add(aa, squared(ar, ai));
    bb = add(bb, squared(br, bi));
    abr = add(abr, dot(ar, br, ai, bi));
    abi = add(abi, cross(ar, bi, ai, br));
    acr = add(acr, dot(ar, cr, ai, ci));
    aci = add(aci, cross(ar, ci, ai, cr));
    bcr = add(bcr, dot(br, cr, bi, ci));
    bci = add(bci, cross(br, ci, bi, cr));
    cc = add(cc, squared(cr, ci));
  }
  for (let row: usize = 0; hasFourth && row < bytes; row += COMPLEX) {
    const dr = v128.load(d + row);
    const di = v128.load(d + row, REAL);
    dd = add(dd, squared(dr, di));
    const ar = v128.load(a + row);
    const ai = v128.load(a + row, REAL);
    adr = add(adr, dot(ar, dr, ai, di));
    adi = add(adi, cross(ar, di, ai, dr));
    const br = v128.load(b + row);
    const bi = v128.load(b + row, REAL);
    bdr = add(bdr, dot(br, dr, bi, di));
    bdi = add(bdi, cross(br, di, bi, dr));
    const cr = v128.load(c + row);
    const ci = v128.load(c + row, REAL);
    cdr = add(cdr, dot(cr, dr, ci, di));
    cdi = add(cdi, cross(cr, di, ci, dr));
  }

  // Each column adds one to U and T, and leaks into the layers before it.
  g00 = mul(aa, power);
  q0 = inverse(onePlus(g00));

  g11 = mul(bb, power);
  const h01r = mul(abr, power);
  const h01i = mul(abi, power);
  u01r = mul(h01r, q0);
  u01i = mul(h01i, q0);
  x1 = atLeastZero(sub(g11, dot(h01r, u01r, h01i, u01i)));
  q1 = inverse(onePlus(x1));

  g22 = mul(cc, power);
  const h02r = mul(acr, power);
  const h02i = mul(aci, power);
  const u02r = mul(h02r, q0);
  const u02i = mul(h02i, q0);
  const h12r = sub(mul(bcr, power), dot(h01r, u02r, h01i, u02i));
  const h12i = sub(mul(bci, power), cross(h01r, u02i, h01i, u02r));
  u12r = mul(h12r, q1);
  u12i = mul(h12i, q1);
  x2 = atLeastZero(sub(sub(g22, dot(h02r, u02r, h02i, u02i)), dot(h12r, u12r, h12i, u12i)));
  q2 = inverse(onePlus(x2));
  t02r = sub(cross(u01r, u12r, u01i, u12i), u02r);
  t02i = sub(dot(u01r, u12i, u01i, u12r), u02i);
  leak0 = dot(squared(u01r, u01i), q1, squared(t02r, t02i), q2);
  leak1 = mul(squared(u12r, u12i), q2);
  if (!hasFourth) return;

  g33 = mul(dd, power);
  const h03r = mul(adr, power);
  const h03i = mul(adi, power);
  const u03r = mul(h03r, q0);
  const u03i = mul(h03i, q0);
  const h13r = sub(mul(bdr, power), dot(h01r, u03r, h01i, u03i));
  const h13i = sub(mul(bdi, power), cross(h01r, u03i, h01i, u03r));
  const u13r = mul(h13r, q1);
  const u13i = mul(h13i, q1);
  const h23r = sub(sub(mul(cdr, power), dot(h02r, u03r, h02i, u03i)), dot(h12r, u13r, h12i, u13i));
  const h23i = sub(sub(mul(cdi, power), cross(h02r, u03i, h02i, u03r)), cross(h12r, u13i, h12i, u13r));
  u23r = mul(h23r, q2);
  u23i = mul(h23i, q2);
  const spanned = add(dot(h03r, u03r, h03i, u03i), dot(h13r, u13r, h13i, u13i));
  x3 = atLeastZero(sub(sub(g33, spanned), dot(h23r, u23r, h23i, u23i)));
  q3 = inverse(onePlus(x3));
  t13r = sub(cross(u12r, u23r, u12i, u23i), u13r);
  t13i = sub(dot(u12r, u23i, u12i, u23r), u13i);
  t03r = sub(sub(cross(u02r, u23r, u02i, u23i), u03r), cross(u01r, t13r, u01i, t13i));
  t03i = sub(sub(dot(u02r, u23i, u02i, u23r), u03i), dot(u01r, t13i, u01i, t13r));
  leak0 = add(leak0, mul(squared(t03r, t03i), q3));
  leak1 = add(leak1, mul(squared(t13r, t13i), q3));
  leak2 = mul(squared(u23r, u23i), q3);
}
