import { type Combiner, combinedGain } from '../../link/combiner.ts';
import { shortfallDb } from '../../link/decibels.ts';
import { orthonormalityError, withNorm } from '../../math/columns.ts';
import type { ComplexArray } from '../../math/complex-array.ts';
import { adjoint, energy, type Matrix, multiply } from '../../math/matrix.ts';
import { atSafeScale } from '../../math/scale.ts';
import { excerpt } from '../../messages/wording.ts';
import { asMatrixWithRows } from '../fields.ts';
import { isGoodEnough, type Tolerance } from '../tolerance.ts';
import { brief, Rejection } from './rejection.ts';

// Every check passes a field that the answer leaves out.

export function checkEqual<T>(field: string, expected: T, actual: T | undefined): void {
  if (actual === undefined || JSON.stringify(actual) === JSON.stringify(expected)) return;
  const shown = (value: T): string => excerpt(String(JSON.stringify(value)), 200);
  const reason = `${field} is ${shown(actual)}, but it should be ${shown(expected)}.`;
  throw new Rejection(field, reason, { expected, actual });
}

export function checkWithin(field: string, expected: number, actual: number | undefined, allowed: number): void {
  if (actual === undefined || Math.abs(actual - expected) <= allowed) return;
  throw new Rejection(field, `${field} is ${brief(actual)}, but it should be ${brief(expected)}.`, {
    expected,
    actual,
  });
}

/** Returns the loss in dB of a gain that is as good as the best. */
export function checkGainIsBest(field: string, best: number, gain: number, tolerance: Tolerance): number {
  const lossDb = shortfallDb(best, gain);
  if (isGoodEnough(gain, best, tolerance)) return lossDb;
  throw new Rejection(field, `The ${field} reaches only ${brief(gain / best)} of the best gain.`, { lossDb });
}

export function checkUnitNorm(field: string, w: Matrix | ComplexArray, tolerance: Tolerance): void {
  const norm = Math.sqrt(energy(w));
  if (Math.abs(norm - 1) <= tolerance.entry) return;
  throw new Rejection(field, `${field} must have norm 1, but has ${brief(norm)}.`, { expected: 1, actual: norm });
}

export function checkEqualGain(field: string, w: Matrix, tolerance: Tolerance): void {
  const expected = Math.sqrt(1 / w.rows);
  for (let k = 0; k < w.rows; k++) {
    const actual = Math.hypot(w.re[k], w.im[k]);
    if (Math.abs(actual - expected) <= tolerance.entry) continue;
    const reason = `Every entry of ${field} must have magnitude 1/√${w.rows}, but entry ${k} has ${brief(actual)}.`;
    throw new Rejection(field, reason, { expected, actual });
  }
}

/** z must be of the combiner's kind and collect what the best of that kind does. Its phase is free. */
export function checkReceiveWeights(
  channel: Matrix,
  w: Matrix,
  combiner: Combiner,
  weights: ComplexArray | undefined,
  tolerance: Tolerance,
): void {
  if (!weights) return;
  const field = 'receiveWeights';
  const z = asMatrixWithRows(weights, channel.rows, field, 1);
  checkUnitNorm(field, z, tolerance);
  if (combiner === 'egc') checkEqualGain(field, z, tolerance);
  if (combiner === 'sdc' && z.re.filter((re, k) => Math.hypot(re, z.im[k]) > tolerance.entry).length !== 1) {
    throw new Rejection(field, `With sdc, ${field} must select exactly one antenna.`);
  }
  const H = atSafeScale(channel);
  const best = combinedGain(H, w, combiner);
  const collected = energy(multiply(adjoint(withNorm(z) ?? z), multiply(H, w)));
  // z was computed for the answer's own w, whose entries may be off by the entry tolerance.
  const slack = tolerance.entry * Math.max(best, tolerance.entry * energy(H)) * 2 * Math.sqrt(H.rows);
  if (collected >= best - slack) return;
  const reason = `${field} collects only ${brief(collected / best)} of the gain that ${combiner} reaches.`;
  throw new Rejection(field, reason, { lossDb: shortfallDb(best, collected) });
}

export function checkOrthonormal(field: string, F: Matrix, tolerance: Tolerance): void {
  const error = orthonormalityError(F);
  // FᴴF is quadratic in F, so it is off by twice what an entry is.
  if (error <= 2 * tolerance.entry) return;
  throw new Rejection(field, `${field} must have orthonormal columns, but FᴴF is off by ${brief(error, 3)}.`);
}
