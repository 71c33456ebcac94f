// γ and its interval, from the counts of a transmitter that follows the reports and of one that ignores them.

import { type Counts, noCounts, SNRS_DB } from './throughput.ts';

/** The share of the highest throughput at which γ is read. */
export const OPERATING_THROUGHPUT = 0.9;

/** Channels go round this many groups, whose scatter gives the interval. */
export const GROUPS = 50;

/** Student's quantile of a two-sided 99 % interval, at GROUPS − 1 degrees of freedom. */
const QUANTILE = 2.68;

export interface Group {
  readonly reported: Counts;
  readonly random: Counts;
}

export interface Gamma {
  readonly gamma: number;
  readonly interval: [low: number, high: number];
  /** Where the reported precoders reach the operating throughput. */
  readonly snrDb: number;
}

export function throughputs(groups: readonly Group[], side: keyof Group): number[] {
  const { successes, transmissions } = noCounts();
  for (const group of groups) {
    for (const point of SNRS_DB.keys()) {
      successes[point] += group[side].successes[point];
      transmissions[point] += group[side].transmissions[point];
    }
  }
  return Array.from(successes, (count, point) => count / transmissions[point]);
}

function gammaOf(groups: readonly Group[]): Omit<Gamma, 'interval'> | undefined {
  const reported = throughputs(groups, 'reported');
  const above = reported.findIndex((throughput) => throughput >= OPERATING_THROUGHPUT);
  if (above <= 0) return undefined;
  const share = (OPERATING_THROUGHPUT - reported[above - 1]) / (reported[above] - reported[above - 1]);
  const between = (values: readonly number[]): number =>
    values[above - 1] + share * (values[above] - values[above - 1]);
  return { gamma: OPERATING_THROUGHPUT / between(throughputs(groups, 'random')), snrDb: between(SNRS_DB) };
}

/**
 * The interval is the jackknife's on ln γ, leaving out one group at a time, so it includes the doubt about the SNR.
 * Undefined if the reported precoders do not reach the operating throughput at any SNR.
 */
export function estimateGamma(groups: readonly Group[]): Gamma | undefined {
  const whole = gammaOf(groups);
  const logs = groups.map((_, left) => Math.log(gammaOf(groups.toSpliced(left, 1))?.gamma ?? Number.NaN));
  if (!whole || !logs.every(Number.isFinite)) return undefined;
  const mean = logs.reduce((a, b) => a + b) / logs.length;
  const variance = (logs.reduce((sum, each) => sum + (each - mean) ** 2, 0) * (logs.length - 1)) / logs.length;
  const factor = Math.exp(QUANTILE * Math.sqrt(variance));
  return { ...whole, interval: [whole.gamma / factor, whole.gamma * factor] };
}
