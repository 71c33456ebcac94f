// What a Gray-labelled QAM carries when its bits are decoded apart, as in bit-interleaved coded modulation.

import { fromDb } from './decibels.ts';
import type { Constellation } from './modulation.ts';

/** The trapezoid rule on a Gaussian converges faster than any power of its step. */
const NOISE_STEP = 0.25;
const NOISE_REACH = 7;

const TABLE = { leastDb: -30, mostDb: 40, stepDb: 0.1 };

/** Σ over bits of I(bit; y), in bits a symbol. Square QAM is two independent sets of real levels. */
export function bitMutualInformation({ re, bitsPerSymbol }: Constellation, snr: number): number {
  const bits = bitsPerSymbol / 2;
  // By the upper half of a label, in units of the noise's deviation.
  const levels = Array.from({ length: 2 ** bits }, (_, label) => re[label << bits] * Math.sqrt(2 * snr));
  let lost = 0;
  for (let noise = -NOISE_REACH; noise <= NOISE_REACH; noise += NOISE_STEP) {
    const weight = (NOISE_STEP * Math.exp(-(noise ** 2) / 2)) / Math.sqrt(2 * Math.PI) / levels.length;
    for (const [sent, level] of levels.entries()) {
      const likelihoods = levels.map((other) => Math.exp(-((level + noise - other) ** 2) / 2));
      const all = likelihoods.reduce((a, b) => a + b);
      for (let bit = 0; bit < bits; bit++) {
        const agreeing = likelihoods.reduce((sum, each, label) => (((label ^ sent) >> bit) & 1 ? sum : sum + each), 0);
        lost += weight * Math.log2(all / agreeing);
      }
    }
  }
  return bitsPerSymbol - 2 * lost;
}

/** The same from a table that fills as it is used, within 1e-3 bit. */
export function tabulatedInformation(constellation: Constellation): (snr: number) => number {
  const { leastDb, mostDb, stepDb } = TABLE;
  const last = Math.round((mostDb - leastDb) / stepDb);
  const values = new Float64Array(last + 1).fill(Number.NaN);
  const at = (k: number): number => {
    if (Number.isNaN(values[k])) values[k] = bitMutualInformation(constellation, fromDb(leastDb + k * stepDb));
    return values[k];
  };
  const [least, stepsPerNeper] = [fromDb(leastDb), 10 / Math.LN10 / stepDb];
  return (snr) => {
    if (!(snr > least)) return (at(0) * Math.max(0, snr)) / least;
    const position = Math.log(snr / least) * stepsPerNeper;
    if (position >= last) return at(last);
    const k = Math.floor(position);
    return at(k) + (position - k) * (at(k + 1) - at(k));
  };
}
