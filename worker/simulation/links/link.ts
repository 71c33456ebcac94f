import { differingBits } from '../../link/bit-errors.ts';
import { Random } from '../../link/random.ts';
import type { Matrix } from '../../math/matrix.ts';
import { type Fade, STREAMS } from '../setup/channels.ts';
import type { Plan } from '../setup/plan.ts';
import type { Outcome } from './tally.ts';

/** Adds to a cleared `out` what one channel gives at the SNR `snrDb[point]`, with one precoder a subcarrier. */
export type Link = (fade: Fade, precoders: readonly Matrix[], point: number, out: Outcome) => void;

/** The source of symbols and noise. A link seeks the channel's number, so every SNR point sees the same draws. */
export function trafficRandom({ settings }: Plan): Random {
  return new Random(settings.seed, STREAMS.traffic);
}

/** √(Es/N0) at each point. The noise has unit variance throughout. */
export function amplitudes({ settings }: Plan): number[] {
  return settings.snrDb.map((snrDb) => 10 ** (snrDb / 20));
}

export function randomLabel(random: Random, bitsPerSymbol: number): number {
  return random.word() >>> (32 - bitsPerSymbol);
}

export function addNoise(random: Random, { re, im }: Matrix): void {
  for (let k = 0; k < re.length; k++) {
    re[k] += Math.SQRT1_2 * random.normal();
    im[k] += Math.SQRT1_2 * random.normal();
  }
}

export function countSymbol(sent: number, detected: number, bitsPerSymbol: number, out: Outcome): void {
  out.symbols++;
  out.bits += bitsPerSymbol;
  if (sent === detected) return;
  out.symbolErrors++;
  out.bitErrors += differingBits(sent, detected);
}
