// One legal report on one channel, beside the best report and random ones.

import type { ChoiceMeter, RatedReport } from '../../../worker/entry/grading.ts';
import { conjugate, fromDb, once, Random, type Stack, zeroStack } from '../../../worker/entry/numerics.ts';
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
  readonly hasWeakEntries: boolean;
  readonly best: RatedReport;
  readonly bestOfRank: RatedReport;
  /** The mean over random reports of the same rank. It draws them when it is called. */
  randomRate(): number;
  /** The report's rate on the conjugate of the channel. */
  conjugateRate(): number;
  /** Its mean rate if the ports are put in a random order and phase: what it would get without knowing the channel. */
  shuffledRate(): number;
}

function withPortsShuffled({ pages, rows, cols, re, im }: Stack, random: Random): Stack {
  const shuffled = zeroStack(pages, rows, cols);
  const unused = [...Array(cols).keys()];
  for (let port = 0; port < cols; port++) {
    const [source] = unused.splice(random.below(unused.length), 1);
    const angle = 2 * Math.PI * random.uniform();
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    for (let start = 0; start < re.length; start += cols) {
      shuffled.re[start + port] = cos * re[start + source] - sin * im[start + source];
      shuffled.im[start + port] = sin * re[start + source] + cos * im[start + source];
    }
  }
  return shuffled;
}

/** It keeps the channel, which must not be overwritten. `seed` is that of the random reports. */
export function measure(meter: ChoiceMeter, channel: Stack, answer: Answer, snrDb: number, seed: number): Measured {
  const { feedback, precoder } = answer;
  const rank = precoder.cols;
  const curve = meter.curve(channel, precoder);
  const byRank = meter.bestByRank(channel, snrDb);
  const rateOn = (other: Stack): number => meter.curve(other, precoder)(fromDb(snrDb));
  const meanOf = (draw: (random: Random) => number): number => {
    const random = new Random(seed, RANDOM_STREAM);
    return mean(Array.from({ length: RANDOM_REPORTS }, () => draw(random)));
  };
  return {
    rank,
    feedback,
    rate: curve(fromDb(snrDb)),
    rateAt: (riseDb) => curve(fromDb(snrDb + riseDb)),
    ports: channel.cols,
    hasChosenRank: byRank.length > 1,
    hasWeakEntries: meter.scheme.freeChoice?.hasWeakEntries === true,
    best: byRank[0],
    bestOfRank: byRank.find((best) => best.rank === rank) ?? byRank[0],
    randomRate: once(() => meanOf((random) => meter.randomRate(channel, rank, snrDb, random))),
    conjugateRate: once(() => rateOn(conjugate(channel))),
    shuffledRate: once(() => meanOf((random) => rateOn(withPortsShuffled(channel, random)))),
  };
}
