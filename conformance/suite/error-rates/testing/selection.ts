import erfc from '@stdlib/math-base-special-erfc';
import { loadTargets } from '../../vectors/ser-target.ts';

// BPSK from the best of four antennas, worked out without the simulator.

export const SELECTION = loadTargets().find(({ id }) => id === 'sdt/ser/1x4-bpsk');

/** Σ (−1)^(k+1)·C(4, k)·½(1 − √(γ/(k + γ))). */
export function selectionSer(snrDb) {
  const snr = 10 ** (snrDb / 10);
  return [4, -6, 4, -1].reduce((sum, weight, k) => sum + (weight * (1 - Math.sqrt(snr / (k + 1 + snr)))) / 2, 0);
}

export const FADE_BITS = 16;

/** The error rate in each of 2¹⁶ equally likely fades. */
export function serByFade(snrDb) {
  return Float64Array.from({ length: 2 ** FADE_BITS }, (_, k) => {
    const gain = -Math.log1p(-(((k + 0.5) / 2 ** FADE_BITS) ** 0.25));
    return erfc(Math.sqrt(10 ** (snrDb / 10) * gain)) / 2;
  });
}

/** A file with the errors that a steady loss gives on average. */
export function selectionCsv(lossDb, trials, snrsDb = [0, 3, 4.5, 7]) {
  const rows = snrsDb.map((snrDb) => [snrDb, Math.round(trials * selectionSer(snrDb - lossDb)), trials]);
  return ['snrDb,errors,trials', ...rows].join('\n');
}
