// Quantises orthonormal columns by their Givens angles, as schemes/wifi/givens.ts does, two matrices at a time and
// without a trigonometric function.
import { add, all, COMPLEX, cross, dot, gather, imAt, inverse, mul, put, reAt, scatter, sub, where } from '../lanes.as';

/** The caller fills these with (cos, sin): of each of 512 levels' angle, and of 1, 2, 4, … steps. */
export const LEVEL_POINTS = memory.data(512 * 16, 16);
export const STEP_POINTS = memory.data(9 * 16, 16);

/** Row after row, for at most 8 antennas. */
const V = memory.data(8 * 8 * 32, 16);
/** All ones in the lanes whose levels are beyond doubt so far. */
const IS_CLEAR = memory.data(16, 16);

/** `PHASE_TIE` of math/ties.ts. */
const TIE = 1e-9;
/** Rounding might decide the level of an angle this near to a boundary, or of a point this near to 0. */
const LEAST_MARGIN = 1e-11;
const LEAST_SQUARE = 1e-8;

function requireAbove(value: v128, least: f64): void {
  v128.store(IS_CLEAR, v128.and(v128.load(IS_CLEAR), f64x2.gt(value, all(least))));
}

function toUnit(x: v128, y: v128): v128 {
  const square = dot(x, x, y, y);
  requireAbove(square, LEAST_SQUARE);
  return inverse(f64x2.sqrt(square));
}

/** Writes ⌊angle/step⌋ of a unit point. Each bit, from the highest, says if the point can be turned back by its worth. */
function storeLevel(first: usize, second: usize, cos: v128, sin: v128, bits: usize): void {
  let x = sub(cos, mul(all(TIE), sin));
  let y = add(sin, mul(all(TIE), cos));
  let level = i64x2.splat(0);
  for (let point = STEP_POINTS + 16 * bits - 16; point >= STEP_POINTS; point -= 16) {
    const c = v128.load_splat<f64>(point);
    const s = v128.load_splat<f64>(point, 8);
    const turnedY = cross(y, c, x, s);
    const fits = f64x2.ge(turnedY, all(0));
    x = where(fits, dot(x, c, y, s), x);
    y = where(fits, turnedY, y);
    level = i64x2.sub(i64x2.shl(level, 1), fits);
  }
  requireAbove(y, LEAST_MARGIN);
  requireAbove(cross(x, v128.load_splat<f64>(STEP_POINTS, 8), y, v128.load_splat<f64>(STEP_POINTS)), LEAST_MARGIN);
  v128.store_lane<i32>(first, level, 0);
  v128.store_lane<i32>(second, level, 2);
}

/** Multiplies the entries from `first` to before `end` by cos + j·sin. */
function turn(first: usize, end: usize, stride: usize, cos: v128, sin: v128): void {
  for (let k = first; k < end; k += stride) put(k, cross(reAt(k), cos, imAt(k), sin), dot(reAt(k), sin, imAt(k), cos));
}

function rotate(upper: usize, lower: usize, bytes: usize, cos: v128, sin: v128): void {
  for (const end = upper + bytes; upper < end; upper += 16, lower += 16) {
    const above = v128.load(upper);
    v128.store(upper, cross(cos, above, sin, v128.load(lower)));
    v128.store(lower, dot(sin, above, cos, v128.load(lower)));
  }
}

/** Takes V's factors out in the standard's order. The second matrix's levels lie `next` bytes after the first's. */
function decompose(nt: usize, streams: usize, phiBits: usize, level: usize, next: usize): void {
  const rowBytes = streams * COMPLEX;
  for (let column: usize = 0; column < min(streams, nt - 1); column++) {
    const corner = V + column * (rowBytes + COMPLEX);
    const last = corner + (nt - 1 - column) * rowBytes;
    const bytes = (streams - column) * COMPLEX;
    const factor = toUnit(reAt(last), imAt(last));
    turn(corner, last + COMPLEX, rowBytes, mul(reAt(last), factor), f64x2.neg(mul(imAt(last), factor)));
    for (let entry = corner; entry < last; entry += rowBytes, level += 4) {
      const scale = toUnit(reAt(entry), imAt(entry));
      const cos = mul(reAt(entry), scale);
      const sin = mul(imAt(entry), scale);
      storeLevel(level, level + next, cos, sin, phiBits);
      turn(entry, entry + bytes, COMPLEX, cos, f64x2.neg(sin));
    }
    for (let entry = corner + rowBytes; entry <= last; entry += rowBytes, level += 4) {
      const scale = toUnit(reAt(corner), reAt(entry));
      const cos = mul(reAt(corner), scale);
      const sin = mul(reAt(entry), scale);
      storeLevel(level, level + next, cos, sin, phiBits - 2);
      rotate(corner, entry, bytes, cos, f64x2.neg(sin));
    }
  }
}

/** The cosines of two matrices' levels at `offset` 0, and the sines at 8. */
function partOfLevel(level: usize, next: usize, offset: usize): v128 {
  return gather(LEVEL_POINTS + 16 * load<u32>(level) + offset, LEVEL_POINTS + 16 * load<u32>(level + next) + offset);
}

/** Builds V from the levels, the last one first. */
function compose(nt: usize, streams: usize, levels: usize, next: usize): void {
  const rowBytes = streams * COMPLEX;
  for (let k: usize = 0; k < nt * streams; k++) put(V + k * COMPLEX, all(0), all(0));
  for (let k: usize = 0; k < streams; k++) v128.store(V + k * (rowBytes + COMPLEX), all(1));
  for (let count = streams, level = levels + next - 4; count > 0; count--) {
    const corner = V + (count - 1) * (rowBytes + COMPLEX);
    const bytes = (streams - count + 1) * COMPLEX;
    for (let below = nt - count; below > 0; below--, level -= 4) {
      rotate(corner, corner + below * rowBytes, bytes, partOfLevel(level, next, 0), partOfLevel(level, next, 8));
    }
    for (let below = nt - count; below > 0; below--, level -= 4) {
      const entry = corner + (below - 1) * rowBytes;
      turn(entry, entry + bytes, COMPLEX, partOfLevel(level, next, 0), partOfLevel(level, next, 8));
    }
  }
}

/** ‖HV‖²_F of two channels. */
function gainOf(re: usize, im: usize, nr: usize, nt: usize, streams: usize): v128 {
  const next = nr * nt * 8;
  let gain = all(0);
  for (let row: usize = 0; row < next; row += nt * 8) {
    for (let stream: usize = 0; stream < streams; stream++) {
      let x = all(0);
      let y = x;
      for (let h = row, v = V + stream * COMPLEX; h < row + nt * 8; h += 8, v += streams * COMPLEX) {
        const hRe = gather(re + h, re + h + next);
        const hIm = gather(im + h, im + h + next);
        x = add(x, cross(hRe, reAt(v), hIm, imAt(v)));
        y = add(y, dot(hRe, imAt(v), hIm, reAt(v)));
      }
      gain = add(gain, dot(x, x, y, y));
    }
  }
  return gain;
}

/**
 * Follows `strongest`, with its arguments. Writes each precoder's levels, and replaces it and its gain by those that
 * the levels mean. A gain stays NaN, or becomes NaN where a level is in doubt.
 */
export function quantise(
  re: usize,
  im: usize,
  count: usize,
  nr: usize,
  nt: usize,
  streams: usize,
  outRe: usize,
  outIm: usize,
  gains: usize,
  phiBits: usize,
  levels: usize,
): void {
  const pageBytes = nt * streams * 8;
  const levelBytes = streams * (2 * nt - streams - 1) * 4;
  for (let channel: usize = 0; channel < count; channel += 2) {
    const pageRe = outRe + channel * pageBytes;
    const pageIm = outIm + channel * pageBytes;
    for (let k: usize = 0; k < pageBytes; k += 8) {
      put(V + 4 * k, gather(pageRe + k, pageRe + k + pageBytes), gather(pageIm + k, pageIm + k + pageBytes));
    }
    v128.store(IS_CLEAR, f64x2.ge(v128.load(gains + channel * 8), all(0)));
    decompose(nt, streams, phiBits, levels + channel * levelBytes, levelBytes);
    compose(nt, streams, levels + channel * levelBytes, levelBytes);
    for (let k: usize = 0; k < pageBytes; k += 8) {
      scatter(pageRe + k, pageBytes, reAt(V + 4 * k));
      scatter(pageIm + k, pageBytes, imAt(V + 4 * k));
    }
    const gain = gainOf(re + channel * nr * nt * 8, im + channel * nr * nt * 8, nr, nt, streams);
    v128.store(gains + channel * 8, where(v128.load(IS_CLEAR), gain, all(NaN)));
  }
}
