import { z } from 'zod';
import { type Combiner, combinedGain } from '../../link/combiner.ts';
import { fromDb, shortfallDb } from '../../link/decibels.ts';
import { StreamMeter } from '../../link/stream-meter.ts';
import { energy, type Matrix } from '../../math/matrix.ts';
import { atSafeScale } from '../../math/scale.ts';
import { InputError } from '../../messages/input-error.ts';

/** What a search maximises. `Channel` is a matrix, or a stack where the score runs over subcarriers. */
export interface Objective<Channel extends Matrix = Matrix> {
  /** For messages: `gain`, `capacity`, …. */
  readonly name: string;
  /** Set where the receiver combines one stream. */
  readonly combiner?: Combiner;
  /** The channel as `score` wants it. */
  prepare(channel: Channel): Channel;
  /** Higher is better. `index` picks a page of `codewords`; a plain matrix is page 0. */
  score(channel: Channel, codewords: Matrix, index: number): number;
  /** The rise in SNR, in dB, at which the codeword would score `best`. */
  lossDb(channel: Channel, codewords: Matrix, index: number, best: number): number;
}

export function gainObjective(combiner: Combiner): Objective {
  return {
    name: 'gain',
    combiner,
    prepare: atSafeScale,
    score: (H, codewords, index) => combinedGain(H, codewords, combiner, index),
    lossDb: (H, codewords, index, best) => shortfallDb(best, combinedGain(H, codewords, combiner, index)),
  };
}

export const criterionField = z
  .enum(['capacity', 'mse'])
  .describe('Choose for the most capacity, or the least mean square error of a linear MMSE receiver');
export type Criterion = z.infer<typeof criterionField>;

const LARGEST_LOSS_DB = 200;

/** The factor on the SNR, in dB, at which a score that rises with the SNR reaches `best`; infinite if none does. */
export function snrRiseDb(scoreAt: (snrFactor: number) => number, best: number): number {
  if (scoreAt(1) >= best) return 0;
  let low = 0;
  let high = 1;
  for (; !(scoreAt(fromDb(high)) >= best); high *= 2) if (high > LARGEST_LOSS_DB) return Number.POSITIVE_INFINITY;
  while (high - low > 1e-10) {
    const middle = (low + high) / 2;
    if (scoreAt(fromDb(middle)) >= best) high = middle;
    else low = middle;
  }
  return high;
}

/** Refuses a channel whose received SNR leaves the range of a double. */
export function requireFiniteSnr<Channel extends Matrix>(channel: Channel, snr: number): Channel {
  if (energy(channel) * snr < 1e306) return channel;
  throw new InputError('snrDb', 'At this snrDb the received SNR overflows. Lower snrDb, or scale the channel down.');
}

/** Yang's (9), or minus his (11) without its constant factor, with Es/Ns on each of the Ns columns. */
export function streamObjective(criterion: Criterion, snrDb: number, nr: number, streams: number): Objective {
  const meter = new StreamMeter(nr, streams);
  const snrPerStream = fromDb(snrDb) / streams;
  function scoreAt(H: Matrix, codewords: Matrix, index: number, snr: number): number {
    meter.load(H, codewords, snr, index);
    return criterion === 'capacity' ? meter.capacity() : -meter.totalError();
  }
  return {
    name: criterion,
    prepare: (H) => requireFiniteSnr(H, snrPerStream),
    score: (H, codewords, index) => scoreAt(H, codewords, index, snrPerStream),
    lossDb: (H, codewords, index, best) =>
      snrRiseDb((factor) => scoreAt(H, codewords, index, factor * snrPerStream), best),
  };
}
