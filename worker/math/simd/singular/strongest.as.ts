// The strongest right singular vectors of many small matrices, two at a time.
// They come from the smaller of HᴴH and HHᴴ, which is XᴴX for X = H or Hᴴ.
import {
  add,
  all,
  COMPLEX,
  cross,
  dot,
  gather,
  imAt,
  inverse,
  mul,
  put,
  REAL,
  reAt,
  scatter,
  sub,
  where,
} from '../lanes.as';
import { diagonalise, Z } from './ql.as';
import { A, DIAGONAL, reduce, restore } from './tridiagonal.as';
import { energy, innerProduct, MOST, removeAlong, subtractMultiple } from './vectors.as';

/** Both column after column. */
const X = memory.data(MOST * MOST * 32, 16);
const V = memory.data(MOST * MOST * 32, 16);
const LEFT_VECTOR = memory.data(MOST * 32, 16);

/** Eigenvalues this far apart, as a share of the trace, fix their vectors to about 1e-10. */
const CLEAR_GAP = 1e-5;
/** The square of `NEGLIGIBLE_ENTRY` in math/columns.ts. */
const NEGLIGIBLE_SQUARE = 1e-18;

/** Fills X from two channels, each divided by the power of two that brings its largest part into [1, 2). Returns that. */
function loadScaled(re: usize, im: usize, nr: usize, nt: usize): v128 {
  const next = nr * nt * 8;
  const isWide = nr < nt;
  let largest = all(0);
  for (let k: usize = 0; k < next; k += 8) {
    const x = f64x2.abs(gather(re + k, re + k + next));
    largest = f64x2.pmax(largest, f64x2.pmax(x, f64x2.abs(gather(im + k, im + k + next))));
  }
  const scale = v128.and(largest, all(Infinity));
  const factor = inverse(scale);
  const imFactor = isWide ? f64x2.neg(factor) : factor;
  const stride = (isWide ? 1 : nr) * COMPLEX;
  for (let r: usize = 0; r < nr; r++) {
    let entry = X + r * (isWide ? nt : 1) * COMPLEX;
    for (let t: usize = 0; t < nt; t++, entry += stride, re += 8, im += 8) {
      put(entry, mul(gather(re, re + next), factor), mul(gather(im, im + next), imFactor));
    }
  }
  return scale;
}

/** A = XᴴX. Returns its trace. */
function writeGram(n: usize, columnBytes: usize): v128 {
  let trace = all(0);
  for (let j: usize = 0; j < n; j++) {
    for (let i = j; i < n; i++) {
      const entry = A + (j * n + i) * COMPLEX;
      innerProduct(entry, X + i * columnBytes, X + j * columnBytes, columnBytes);
      put(A + (i * n + j) * COMPLEX, reAt(entry), f64x2.neg(imAt(entry)));
    }
    trace = add(trace, reAt(A + j * (n + 1) * COMPLEX));
  }
  return trace;
}

/** The largest eigenvalue that is left, or `floor`. Unless `vector` is 0, strikes it out and writes its eigenvector there. */
function takeLargest(vector: usize, n: usize, floor: v128): v128 {
  let largest = floor;
  let position = i64x2.splat(0);
  for (let k: usize = 0; k < n; k++) {
    const value = v128.load(DIAGONAL + k * REAL);
    position = where(f64x2.gt(value, largest), i64x2.splat(<i64>k), position);
    largest = f64x2.pmax(largest, value);
  }
  if (!vector) return largest;
  const first = <usize>i32x4.extract_lane(position, 0) * REAL;
  const second = <usize>i32x4.extract_lane(position, 2) * REAL;
  store<f64>(DIAGONAL + first, -Infinity);
  store<f64>(DIAGONAL + second + 8, -Infinity);
  for (let k: usize = 0; k < n; k++) {
    v128.store(vector + k * COMPLEX, gather(Z + first * n + k * REAL, Z + second * n + k * REAL + 8));
  }
  restore(vector, n);
  return largest;
}

/** v ∝ Hᴴu. Rounding in a strong direction weighs on a weak one, so v is made orthogonal to the earlier vectors again. */
function fromLeftVector(v: usize, nr: usize, bytes: usize): void {
  for (let k = v; k < v + bytes; k += COMPLEX) put(k, all(0), all(0));
  for (let r: usize = 0; r < nr; r++) {
    subtractMultiple(v, reAt(LEFT_VECTOR + r * COMPLEX), imAt(LEFT_VECTOR + r * COMPLEX), X + r * bytes, bytes);
  }
  for (let earlier = V; earlier < v; earlier += bytes) removeAlong(v, all(1), earlier, bytes);
  const factor = inverse(f64x2.sqrt(energy(v, bytes)));
  for (let k = v; k < v + bytes; k += COMPLEX) put(k, mul(reAt(k), factor), mul(imAt(k), factor));
}

/** Writes v as a column of two precoders, turned so that its first entry that is not negligible is real and positive. */
function storeTurned(v: usize, nt: usize, re: usize, im: usize, rowBytes: usize): void {
  let x = all(0);
  let y = x;
  for (let k = v + nt * COMPLEX - COMPLEX; k >= v; k -= COMPLEX) {
    const counts = f64x2.gt(dot(reAt(k), reAt(k), imAt(k), imAt(k)), all(NEGLIGIBLE_SQUARE));
    x = where(counts, reAt(k), x);
    y = where(counts, imAt(k), y);
  }
  const factor = inverse(f64x2.sqrt(dot(x, x, y, y)));
  const next = nt * rowBytes;
  for (let k = v; k < v + nt * COMPLEX; k += COMPLEX, re += rowBytes, im += rowBytes) {
    // Adding 0 turns −0 into 0, whose sign could depend on the other lane.
    scatter(re, next, add(mul(dot(reAt(k), x, imAt(k), y), factor), all(0)));
    scatter(im, next, add(mul(cross(imAt(k), x, reAt(k), y), factor), all(0)));
  }
}

/**
 * For each of `count` channels, an even number, writes the Nt × `streams` precoder and its gain. The gain is NaN where the
 * channel is declined: it is zero, or one of these singular values is too near the next to fix its vector.
 */
export function strongest(
  re: usize,
  im: usize,
  count: usize,
  nr: usize,
  nt: usize,
  streams: usize,
  outRe: usize,
  outIm: usize,
  gains: usize,
): void {
  const isWide = nr < nt;
  const n = min(nr, nt);
  const bytes = nt * COMPLEX;
  // A wide channel's further singular values are 0.
  const floor = all(isWide ? 0 : -Infinity);
  for (let channel: usize = 0; channel < count; channel += 2) {
    const scale = loadScaled(re + channel * nr * nt * 8, im + channel * nr * nt * 8, nr, nt);
    const trace = writeGram(n, max(nr, nt) * COMPLEX);
    reduce(n);
    let isClear = v128.andnot(f64x2.gt(trace, all(0)), diagonalise(n, mul(trace, all(f64.EPSILON / 2))));
    let gain = all(0);
    for (let stream: usize = 0, v = V; stream < streams; stream++, v += bytes) {
      const value = takeLargest(isWide ? LEFT_VECTOR : v, n, floor);
      isClear = v128.and(isClear, f64x2.gt(sub(value, takeLargest(0, n, floor)), mul(trace, all(CLEAR_GAP))));
      gain = add(gain, value);
      if (isWide) fromLeftVector(v, nr, bytes);
      const offset = (channel * nt * streams + stream) * 8;
      storeTurned(v, nt, outRe + offset, outIm + offset, streams * 8);
    }
    v128.store(gains + channel * 8, where(isClear, mul(mul(gain, scale), scale), all(NaN)));
  }
}
