import { CONSTELLATIONS, MODULATIONS } from '../../link/modulation.ts';
import { scaleColumn } from '../../math/columns.ts';
import { columns, copyOf, energy, type Matrix, multiply } from '../../math/matrix.ts';
import { isComplexArray, numbersIn, regradeLabels, WEAKEST_EIGENVECTOR } from '../../scheme-kit/replay-mistakes.ts';
import type { Fit, Mistake, Trial } from '../../scheme-kit/scheme.ts';

/** The answer's precoder, if it is Nt × directions. */
function beamsOf({ response: { precoder }, size, parameters }: Trial): Matrix | undefined {
  const [rows, cols] = [size?.nt ?? 0, Number(parameters.directions)];
  if (!isComplexArray(precoder) || precoder.re.length !== rows * cols) return undefined;
  return { rows, cols, re: precoder.re, im: precoder.im };
}

/** Each column that has power collects the eigenvalue at its place in rising order. */
function fitsRisingBeams(trial: Trial): Fit {
  const F = beamsOf(trial);
  const { channel } = trial.request;
  const rising = F && numbersIn(trial.reference().eigenvalues)?.reverse();
  if (!F || !rising || !isComplexArray(channel) || !(rising[F.rows - 1] > rising[0])) return undefined;
  const H = { ...channel, rows: channel.re.length / F.rows, cols: F.rows };
  // The mean is a multiple of the channel, so the eigenvalues are compared as shares of their sum.
  const total = rising.reduce((sum, value) => sum + value);
  const beams = Array.from({ length: F.cols }, (_, k) => columns(F, k, 1));
  const isInPlace = (f: Matrix, k: number): boolean =>
    Math.abs(energy(multiply(H, f)) / energy(H) - (energy(f) * rising[k]) / total) <= trial.tolerance.entry;
  return Math.abs(energy(F) - 1) <= 2 * trial.tolerance.entry && beams.every(isInPlace);
}

function fitsPowersAsAmplitudes(trial: Trial): Fit {
  const given = beamsOf(trial);
  if (!given) return undefined;
  const F = copyOf(given);
  for (let k = 0; k < F.cols; k++) {
    const power = Math.sqrt(energy(columns(F, k, 1)));
    if (power > 0) scaleColumn(F, k, 1 / Math.sqrt(power));
  }
  return trial.regrade({ response: { precoder: { shape: [F.rows, F.cols], re: F.re, im: F.im } } });
}

/** Replays a wrong reading of (5) as the third case, which states the mean and the variance outright. */
function misreadDelay(meanFactor: (rho: number) => number, variance: (rho: number) => number): Mistake['fits'] {
  return ({ request: { channel }, parameters: { rho, channelVariance }, regrade }) => {
    if (typeof rho !== 'number' || !isComplexArray(channel)) return undefined;
    const scale = (part: number): number => part * meanFactor(rho);
    const mean = { ...channel, re: channel.re.map(scale), im: channel.im.map(scale) };
    const errorVariance = Number(channelVariance) * variance(rho);
    return regrade({ request: { channel: mean, errorVariance, rho: undefined, channelVariance: undefined } });
  };
}

/** A label that counts positions, along the circle or along each axis, as the Gray label of that position. */
function fitsNaturalLabels(trial: Trial): Fit {
  const modulation = MODULATIONS.find((name) => name === trial.parameters.modulation);
  if (!modulation) return undefined;
  const { family, bitsPerSymbol } = CONSTELLATIONS[modulation];
  const betweenAxes = family === 'qam' ? 1 << (bitsPerSymbol / 2 - 1) : 0;
  return regradeLabels(trial, (position) => position ^ ((position >> 1) & ~betweenAxes));
}

export const MEAN_FEEDBACK_MISTAKES: readonly Mistake[] = [
  { ...WEAKEST_EIGENVECTOR, fits: fitsRisingBeams },
  {
    id: 'wrong-norm',
    name: 'beams scaled by δ in place of √δ',
    advice: 'The powers δ add up to 1, and the precoder is V·diag(√δ).',
    fits: fitsPowersAsAmplitudes,
  },
  {
    id: 'wrong-delay-model',
    name: 'a mean that is not scaled by ρ',
    advice: 'The mean is ρ times the channel that was fed back.',
    fits: misreadDelay(
      () => 1,
      (rho) => 1 - rho * rho,
    ),
  },
  {
    id: 'wrong-delay-model',
    name: 'an error variance of σ²(1 − ρ)',
    advice: 'The error variance is σ²(1 − ρ²).',
    fits: misreadDelay(
      (rho) => rho,
      (rho) => 1 - rho,
    ),
  },
  {
    id: 'natural-labels',
    name: 'labels in natural binary order',
    advice: 'The labels are Gray codes: position k has the label k XOR ⌊k/2⌋, on each axis for QAM.',
    fits: fitsNaturalLabels,
  },
];
