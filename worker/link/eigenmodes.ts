// A channel's eigenvectors, and the squared generalised cosine similarity (SGCS) of a precoder to them.

import { scaleColumn } from '../math/columns.ts';
import { hermitianEigen } from '../math/eigen.ts';
import { adjoint, columns, gram, type Matrix, multiply, page, type Stack } from '../math/matrix.ts';
import { atSafeScale } from '../math/scale.ts';
import { tridiagonalEigen } from '../math/tridiagonal-eigen.ts';

export interface Eigenmodes {
  /** The eigenvalues of HᴴH that are not zero, falling, as shares of the first. */
  readonly shares: Float64Array;
  /** Their unit eigenvectors, as columns of any phase; no more than were asked for. */
  readonly vectors: Matrix;
}

/** Eigenvalues that differ by less than this share of the largest are equal, and one below it is zero. */
const EIGENVALUE_TIE = 1e-11;

const LARGEST_JACOBI = 4;

export function eigenmodesOf(channel: Matrix, most = channel.cols): Eigenmodes {
  const H = atSafeScale(channel);
  // For a wide H, the smaller HHᴴ has the same eigenvalues, and its eigenvector u gives v = Hᴴu/√λ.
  const tall = H.rows < H.cols ? adjoint(H) : H;
  const solve = tall.cols > LARGEST_JACOBI ? tridiagonalEigen : hermitianEigen;
  const { values, vectors } = solve(gram(tall), Math.min(most, tall.cols));
  const shares = values.map((value) => value / values[0]).filter((share) => share > EIGENVALUE_TIE);
  const kept = shares.length < vectors.cols ? columns(vectors, 0, shares.length) : vectors;
  if (tall === H) return { shares, vectors: kept };
  const right = multiply(tall, kept);
  for (let mode = 0; mode < right.cols; mode++) scaleColumn(right, mode, 1 / Math.sqrt(values[mode]));
  return { shares, vectors: right };
}

/** One at a time, since together they take more memory than the channel. */
export function* eigenmodesOfEach(channel: Stack): Iterable<Eigenmodes> {
  for (let k = 0; k < channel.pages; k++) yield eigenmodesOf(page(channel, k));
}

/** |vᴴw|² for column `mode` of V and column `layer` of W. */
function overlap(V: Matrix, mode: number, W: Matrix, layer: number): number {
  let re = 0;
  let im = 0;
  for (let v = mode, w = layer; v < V.re.length; v += V.cols, w += W.cols) {
    re += V.re[v] * W.re[w] + V.im[v] * W.im[w];
    im += V.re[v] * W.im[w] - V.im[v] * W.re[w];
  }
  return re * re + im * im;
}

/** The energy that a column has in the eigenspace of the eigenvalue with its number. */
function energyInOwnSpace({ shares, vectors }: Eigenmodes, W: Matrix, layer: number, all: number): number {
  const isNull = layer >= shares.length;
  let sum = 0;
  for (let mode = 0; mode < shares.length; mode++) {
    if (isNull || Math.abs(shares[mode] - shares[layer]) <= EIGENVALUE_TIE) sum += overlap(vectors, mode, W, layer);
  }
  return isNull ? Math.max(0, all - sum) : sum;
}

/**
 * The mean of |vᴴw|²/‖w‖² over subcarriers and layers, where w is a layer's column and v the eigenvector of the same
 * number. Where eigenvalues tie, v is the one nearest to w. Columns without power are no layers.
 */
export function sgcsOf(modes: Iterable<Eigenmodes>, precoderOn: (subcarrier: number) => Matrix): number {
  let [total, count, subcarrier] = [0, 0, 0];
  for (const own of modes) {
    const W = precoderOn(subcarrier++);
    for (let layer = 0; layer < W.cols; layer++) {
      let all = 0;
      for (let at = layer; at < W.re.length; at += W.cols) all += W.re[at] ** 2 + W.im[at] ** 2;
      if (all === 0) continue;
      total += energyInOwnSpace(own, W, layer, all) / all;
      count++;
    }
  }
  return count === 0 ? 0 : Math.min(1, total / count);
}

/** How far rounding errors of this size may move the SGCS of `streams` layers. Close eigenvalues magnify them. */
export function sgcsUncertainty(channel: Stack, streams: number, error: number): number {
  let total = 0;
  for (const { shares } of eigenmodesOfEach(channel)) {
    const gapAfter = (layer: number): number => (layer < 0 ? 1 : (shares[layer] ?? 0) - (shares[layer + 1] ?? 0));
    for (let layer = 0; layer < streams; layer++)
      total += Math.min(1, error / Math.min(gapAfter(layer - 1), gapAfter(layer)));
  }
  return total / (streams * channel.pages);
}

/** Multiply-adds of `eigenmodesOf`. */
export function eigenmodesCost(rows: number, cols: number): number {
  const side = Math.min(rows, cols);
  return 2000 + 8 * rows * cols * side + (side > LARGEST_JACOBI ? 20 : 120) * side ** 3;
}
