// Scores an entry of up to eight layers as `StreamMeter` does: by Gram-Schmidt on the columns of [√s·HW; I]. It costs
// about three times the closed form, and stays accurate where the columns are nearly dependent.
import { add, COMPLEX, cross, dot, inverse, log2OnePlus, mul, onePlus, REAL, squared, sub } from './lanes.as';
import { CAPACITY, MSE, SINR, sinrOf } from './measures.as';

/** Each column has room for 64 receive antennas and 8 rows of T. */
const COLUMN: usize = 72 * 32;
const COLUMNS = memory.data(8 * 72 * 32, 16);
/** For each column: its squared length but for the 1 on T's diagonal, and 1 over the whole. */
const EXCESS = memory.data(8 * 16, 16);
const SHARE = memory.data(8 * 16, 16);

/** Makes the first `bytes` of `column` orthogonal to `basis`, whose squared length is 1/`share`. */
function removeComponent(column: usize, basis: usize, bytes: usize, share: v128): void {
  let re = f64x2.splat(0);
  let im = re;
  for (let row: usize = 0; row < bytes; row += COMPLEX) {
    const br = v128.load(basis + row);
    const bi = v128.load(basis + row, REAL);
    const cr = v128.load(column + row);
    const ci = v128.load(column + row, REAL);
    re = add(re, dot(br, cr, bi, ci));
    im = add(im, cross(br, ci, bi, cr));
  }
  re = mul(re, share);
  im = mul(im, share);
  for (let row: usize = 0; row < bytes; row += COMPLEX) {
    const br = v128.load(basis + row);
    const bi = v128.load(basis + row, REAL);
    v128.store(column + row, sub(v128.load(column + row), cross(re, br, im, bi)));
    v128.store(column + row, sub(v128.load(column + row, REAL), dot(re, bi, im, br)), REAL);
  }
  // The basis has its 1 in the next row, where the column still has 0.
  v128.store(column + bytes, f64x2.neg(re));
  v128.store(column + bytes, f64x2.neg(im), REAL);
}

/** `slots` lists the entry's received columns among `vectors`, each of `bytes`. */
export function orthogonalise(
  layers: usize,
  measure: i32,
  slots: usize,
  vectors: usize,
  bytes: usize,
  power: v128,
): v128 {
  const amplitude = f64x2.sqrt(power);
  for (let j: usize = 0; j < layers; j++) {
    const source = vectors + bytes * <usize>load<u16>(slots + 2 * j);
    for (let at: usize = 0; at < bytes; at += REAL) {
      v128.store(COLUMNS + j * COLUMN + at, mul(v128.load(source + at), amplitude));
    }
  }
  // The later columns do not wait for each other, so the processor overlaps them.
  for (let i: usize = 0; i < layers; i++) {
    const basis = COLUMNS + i * COLUMN;
    const length = bytes + i * COMPLEX;
    let excess = f64x2.splat(0);
    for (let row: usize = 0; row < length; row += COMPLEX) {
      excess = add(excess, squared(v128.load(basis + row), v128.load(basis + row, REAL)));
    }
    const share = inverse(onePlus(excess));
    v128.store(EXCESS + i * REAL, excess);
    v128.store(SHARE + i * REAL, share);
    for (let j = i + 1; j < layers; j++) removeComponent(COLUMNS + j * COLUMN, basis, length, share);
  }

  let total = f64x2.splat(0);
  for (let i: usize = 0; i < layers; i++) {
    const excess = v128.load(EXCESS + i * REAL);
    const share = v128.load(SHARE + i * REAL);
    let leakage = f64x2.splat(0);
    for (let j = i + 1; j < layers; j++) {
      const t = COLUMNS + j * COLUMN + bytes + i * COMPLEX;
      leakage = add(leakage, mul(squared(v128.load(t), v128.load(t, REAL)), v128.load(SHARE + j * REAL)));
    }
    if (measure === MSE) total = sub(total, add(share, leakage));
    else if (measure === SINR) total = add(total, sinrOf(excess, share, leakage));
    else total = add(total, log2OnePlus(measure === CAPACITY ? excess : sinrOf(excess, share, leakage)));
  }
  return measure === MSE || measure === SINR ? f64x2.div(total, f64x2.splat(<f64>layers)) : total;
}
