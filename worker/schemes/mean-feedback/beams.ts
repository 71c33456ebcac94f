import { averageErrorRate, symbolErrorRule } from '../../link/craig.ts';
import { CONSTELLATIONS, type Modulation } from '../../link/modulation.ts';
import { scaleColumn, turnColumns } from '../../math/columns.ts';
import { energy, type Matrix } from '../../math/matrix.ts';
import { rightSingularSystem } from '../../math/singular.ts';
import { SCORE_TIE } from '../../math/ties.ts';
import { InputError } from '../../messages/input-error.ts';
import { type Loading, loadPowers, thresholdDb, type Uncertainty } from './loading.ts';

export interface Setting {
  /** Es/N0, linear. */
  readonly snr: number;
  readonly modulation: Modulation;
  readonly directions: number;
  readonly loading: Loading;
}

/** What the transmitter makes of one mean. */
export interface Beams {
  readonly setting: Setting;
  readonly mean: Matrix;
  readonly uncertainty: Uncertainty;
  /** All Nt of H̄ᴴH̄, falling. */
  readonly eigenvalues: Float64Array;
  readonly powers: Float64Array;
  readonly precoder: Matrix;
}

/** Leaves room for the sums of eigenvalues in (55). */
const MAX_MEAN_ENERGY = 1e307;

/** Makes eigenvalues that tie equal, and those that tie with 0 zero: at a tiny variance, noise would steer the power. */
function settleTies(eigenvalues: Float64Array): Float64Array {
  const tie = SCORE_TIE * eigenvalues[0];
  for (let k = 1; k < eigenvalues.length; k++) {
    if (eigenvalues[k] <= tie) eigenvalues[k] = 0;
    else if (eigenvalues[k - 1] - eigenvalues[k] <= tie) eigenvalues[k] = eigenvalues[k - 1];
  }
  return eigenvalues;
}

/** Theorem 2: F = V·diag(√δ). `field` is where the mean came from. */
export function beamsFor(mean: Matrix, errorVariance: number, setting: Setting, field: string): Beams {
  if (energy(mean) > MAX_MEAN_ENERGY) {
    throw new InputError(field, `${field} is too large for its eigenvalues to fit a double. Keep entries below 1e151.`);
  }
  const { values, vectors } = rightSingularSystem(mean, setting.directions);
  const eigenvalues = settleTies(values);
  const uncertainty = { nr: mean.rows, errorVariance, drive: CONSTELLATIONS[setting.modulation].g * setting.snr };
  const powers = loadPowers(eigenvalues, setting.directions, setting.loading, uncertainty);
  const precoder = turnColumns(vectors);
  for (let k = 0; k < powers.length; k++) scaleColumn(precoder, k, Math.sqrt(powers[k]));
  return { setting, mean, uncertainty, eigenvalues, powers, precoder };
}

/** E[exp(−s·γ)]: the product of (18) over all paths. */
function momentAt(s: number, { setting, uncertainty: { nr, errorVariance }, eigenvalues, powers }: Beams): number {
  let exponent = 0;
  for (let k = 0; k < powers.length; k++) {
    const u = s * setting.snr * powers[k];
    if (u > 0) exponent += nr * Math.log1p(u * errorVariance) + eigenvalues[k] / (1 / u + errorVariance);
  }
  return Math.exp(-exponent);
}

/** (14) or (15). */
export function exactSer(beams: Beams): number {
  return averageErrorRate(symbolErrorRule(beams.setting.modulation), (s) => momentAt(s, beams));
}

/** (50). */
export function serBound(beams: Beams): number {
  const { size, g } = CONSTELLATIONS[beams.setting.modulation];
  return (1 - 1 / size) * momentAt(g, beams);
}

/** (55) for the beam at index `last`, with these eigenvalues in place of the mean's own. */
export function beamThresholdDb({ setting, uncertainty }: Beams, eigenvalues: Float64Array, last: number): number {
  return thresholdDb(
    eigenvalues,
    last,
    uncertainty.nr,
    uncertainty.errorVariance,
    CONSTELLATIONS[setting.modulation].g,
  );
}

/** For 2 … Nt beams; null where it is infinite. */
export function thresholdsDb(beams: Beams): (number | null)[] {
  return Array.from({ length: beams.eigenvalues.length - 1 }, (_, k) => {
    const decibels = beamThresholdDb(beams, beams.eigenvalues, k + 1);
    return Number.isFinite(decibels) ? decibels : null;
  });
}
