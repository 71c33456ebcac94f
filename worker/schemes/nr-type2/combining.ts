// What the two Type II codebooks share: each layer is a weighted sum of 2L basis vectors in every subband.

import { rootOfUnity } from '../../math/angle.ts';
import { type Matrix, type Stack, zeroStack, zeros } from '../../math/matrix.ts';
import { InputError } from '../../messages/input-error.ts';
import type { Basis } from './basis.ts';

/** One layer's coefficients: a row of 2L for each subband. */
export type Layer = Matrix;

/** One configuration of a codebook. `Indices` are the report's fields that give the coefficients. */
export interface Combining<Indices> {
  readonly basis: Basis;
  readonly mostStreams: number;
  /** Why the table's higher ranks have no legal report, if that is so. */
  readonly rankLimit?: { readonly streams: number; readonly reason: string };
  /** Multiply-adds of `quantise`, for each layer. */
  readonly layerCost: number;
  /** The coefficients and the bits of the indices. Throws an `InputError` that names the rule which they break. */
  read(indices: Indices, streams: number): { layers: Layer[]; bits: number };
  /** Legal indices whose coefficients are near the targets, up to a complex factor in each layer and subband. */
  quantise(targets: readonly Layer[]): Indices;
}

/** Below this norm a subband's coefficients have cancelled, and the standard would divide by zero. */
const LEAST_NORM = 1e-9;

/** Targets are the coordinates of unit vectors, so below this one is rounding noise and has no phase. */
export const NEGLIGIBLE = 1e-9;

/** Each of the 2L positions' power, summed over the subbands. */
export function widebandPowers({ re, im, cols }: Layer): Float64Array {
  const powers = new Float64Array(cols);
  for (let at = 0; at < re.length; at++) powers[at % cols] += re[at] * re[at] + im[at] * im[at];
  return powers;
}

export function subbandEnergy({ re, im, cols }: Layer, subband: number): number {
  let sum = 0;
  for (let at = subband * cols; at < (subband + 1) * cols; at++) sum += re[at] * re[at] + im[at] * im[at];
  return sum;
}

/** The first subband in which the layer has no direction, or −1. */
export function cancelledSubband(layer: Layer): number {
  for (let subband = 0; subband < layer.rows; subband++) {
    if (subbandEnergy(layer, subband) < LEAST_NORM ** 2) return subband;
  }
  return -1;
}

/** xᴴc in one subband, as [re, im]. */
export function subbandProduct(x: Layer, c: Layer, subband: number): [re: number, im: number] {
  let re = 0;
  let im = 0;
  for (let at = subband * x.cols; at < (subband + 1) * x.cols; at++) {
    re += x.re[at] * c.re[at] + x.im[at] * c.im[at];
    im += x.re[at] * c.im[at] - x.im[at] * c.re[at];
  }
  return [re, im];
}

/** Σ |xᴴc|²/‖x‖² over the subbands. If c holds the coordinates of unit vectors, that is their summed SGCS. */
export function fitOf(x: Layer, target: Layer): number {
  let fit = 0;
  for (let subband = 0; subband < x.rows; subband++) {
    const [re, im] = subbandProduct(x, target, subband);
    fit += (re * re + im * im) / subbandEnergy(x, subband);
  }
  return fit;
}

/** W for each subband. The basis is orthonormal, so a column has the norm of its coefficients. */
export function combine({ dictionary }: Basis, rows: readonly number[], layers: readonly Layer[]): Stack {
  const ports = dictionary.cols;
  const W = zeroStack(layers[0].rows, 2 * ports, layers.length);
  for (const [column, layer] of layers.entries()) {
    const cancelled = cancelledSubband(layer);
    if (cancelled >= 0) {
      const rule = `the coefficients of layer ${column} cancel in subband ${cancelled}, so it has no direction there`;
      throw new InputError('feedback', `The report is outside the standard: ${rule}.`);
    }
    for (let subband = 0; subband < W.pages; subband++) {
      const scale = 1 / Math.sqrt(layers.length * subbandEnergy(layer, subband));
      for (let i = 0; i < layer.cols; i++) {
        const re = scale * layer.re[subband * layer.cols + i];
        const im = scale * layer.im[subband * layer.cols + i];
        const first = rows[i % rows.length] * ports;
        let at = (2 * subband + (i < rows.length ? 0 : 1)) * ports * W.cols + column;
        for (let u = first; u < first + ports; u++, at += W.cols) {
          W.re[at] += re * dictionary.re[u] - im * dictionary.im[u];
          W.im[at] += re * dictionary.im[u] + im * dictionary.re[u];
        }
      }
    }
  }
  return W;
}

/** e^{j2πk/count} for every k, as one row. */
export function circleOf(count: number): Matrix {
  const circle = zeros(1, count);
  for (let k = 0; k < count; k++) [circle.re[k], circle.im[k]] = rootOfUnity(k, count);
  return circle;
}
