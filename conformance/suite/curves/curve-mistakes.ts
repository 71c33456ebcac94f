import { CONSTELLATIONS, MODULATIONS, toDb } from '../../../worker/entry/numerics.ts';
import { lossDbAt } from '../error-rates/curve.ts';
import type { SerTarget } from '../vectors/ser-target.ts';
import type { Measured } from './measured-point.ts';

/** The true SNR is the file's times `snr`, and the true error rate the file's times `rate`. */
interface Mistake {
  readonly description: string;
  readonly snr?: number;
  readonly rate?: number;
}

/** Fewer errors say too little about a shift. */
const LEAST_ERRORS = 30;
const FITS_WITHIN_DB = 0.25;

function mistakesFor({ setting }: SerTarget): Mistake[] {
  const modulation = MODULATIONS.find((name) => name === setting.modulation);
  const bits = modulation ? CONSTELLATIONS[modulation].bitsPerSymbol : 1;
  return [
    { description: 'the SNR is Eb/N0', snr: bits },
    // With Gray labels, a wrong symbol nearly always has one wrong bit.
    { description: 'the errors are bit errors', rate: bits },
    { description: 'the curve is the bit error rate over Eb/N0', snr: bits, rate: bits },
    { description: 'the rates are percentages', rate: 0.01 },
    { description: 'the noise has the variance N0 in each of its two parts', snr: 0.5 },
    { description: 'the noise has half its power', snr: 2 },
    { description: 'each transmit antenna sends Es', snr: Number(setting.nt) },
  ];
}

/** A sentence on the slips in bookkeeping that would put the curve on its target, if there are any. */
export function explainCurve(target: SerTarget, points: readonly Measured[]): string[] {
  const misfitDb = ({ snr = 1, rate = 1 }: Omit<Mistake, 'description'>): number => {
    const losses = points
      .filter(({ errors }) => errors * Math.min(1, rate) >= LEAST_ERRORS)
      .map(({ snrDb, errors, trials }) => lossDbAt(target, snrDb + toDb(snr), (rate * errors) / trials))
      .map((lossDb) => Math.abs(lossDb ?? Number.POSITIVE_INFINITY))
      .sort((a, b) => a - b);
    return losses[Math.floor((2 * losses.length) / 3)] ?? Number.POSITIVE_INFINITY;
  };
  if (misfitDb({}) < 2 * FITS_WITHIN_DB) return [];
  const fitting = mistakesFor(target).filter((mistake) => misfitDb(mistake) < FITS_WITHIN_DB);
  const causes = fitting.map(({ description }) => description);
  return causes.length > 0 ? [`It would fit the target if ${causes.join(', or if ')}.`] : [];
}
