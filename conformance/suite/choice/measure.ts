// One legal report on one channel, beside the best report and random ones.

import type { ChoiceMeter, RatedReport } from '../../../worker/entry/grading.ts';
import { fromDb, Random, type Stack } from '../../../worker/entry/numerics.ts';
import type { Answer } from '../../../worker/entry/operations.ts';
import { mean } from './mean-bounds.ts';

const RANDOM_REPORTS = 4;
/** Keeps the random reports apart from the channels of the same seed. */
const RANDOM_STREAM = 0x7270;

/** Rates are MMSE sum rates, in bit/s/Hz. */
export interface Measured extends RatedReport {
  /** The report's rate, were the SNR higher by this much. */
  rateAt(riseDb: number): number;
  readonly ports: number;
  readonly hasChosenRank: boolean;
  readonly best: RatedReport;
  readonly bestOfRank: RatedReport;
  /** The mean over random reports of the same rank. It draws them when it is called. */
  randomRate(): number;
}

/** It keeps the channel, which must not be overwritten. `seed` is that of the random reports. */
export function measure(meter: ChoiceMeter, channel: Stack, answer: Answer, snrDb: number, seed: number): Measured {
  const { feedback, precoder } = answer;
  const rank = precoder.cols;
  const curve = meter.curve(channel, precoder);
  const byRank = meter.bestByRank(channel, snrDb);
  let randomRate: number | undefined;
  return {
    rank,
    feedback,
    rate: curve(fromDb(snrDb)),
    rateAt: (riseDb) => curve(fromDb(snrDb + riseDb)),
    ports: channel.cols,
    hasChosenRank: byRank.length > 1,
    best: byRank[0],
    bestOfRank: byRank.find((best) => best.rank === rank) ?? byRank[0],
    randomRate() {
      const random = new Random(seed, RANDOM_STREAM);
      randomRate ??= mean(Array.from({ length: RANDOM_REPORTS }, () => meter.randomRate(channel, rank, snrDb, random)));
      return randomRate;
    },
  };
}
