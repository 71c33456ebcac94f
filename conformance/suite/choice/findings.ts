// What a sample of measured reports shows: how much the choice loses, and whether it follows the channel at all.

import { DEFAULT_RULES } from '../error-rates/rules.ts';
import { type Loss, lossText, type UnusedEntry } from '../reports/loss.ts';
import type { Result } from '../reports/report.ts';
import { counted } from '../reports/wording.ts';
import { mean, meanBounds } from './mean-bounds.ts';
import type { Measured } from './measure.ts';

/** The share of the best report's gain over a random one that a receiver must keep. */
const LEAST_GAIN_KEPT = 0.5;
/** At full rank, entries whose best is within this share of their mean rate are too alike to tell a rule by. */
const LEAST_STAKE = 0.05;
/** On each side of the interval that is shown. */
const SHOWN_RISK = 0.025;
/** A rate that this rise in SNR does not make up for is out of reach. */
const LARGEST_LOSS_DB = 60;
const LONGEST_STEP_DB = 10;
const SLOPE_STEP_DB = 0.01;
/** Relative: rates this close are equal but for rounding. */
export const RATE_TIE = 1e-9;

export interface Sample {
  readonly reports: readonly Measured[];
  /** How many runs of neighbours are independent; by default every report is. */
  readonly runs?: number;
}

export type Finding = Pick<Result, 'status' | 'kind' | 'reason' | 'lossDb' | 'lossIntervalDb'>;

export interface LossFindings {
  readonly results: Result[];
  readonly unusedEntries: UnusedEntry[];
}

function shortfalls({ reports }: Sample, riseDb: number): number[] {
  return reports.map(({ best, rateAt }) => best.rate - rateAt(riseDb));
}

/** The rise in SNR that closes the gap in mean rate, by Newton's method, and the gap's bounds over its slope. */
export function lossOf(sample: Sample): Pick<Finding, 'lossDb' | 'lossIntervalDb'> {
  if (sample.reports.every(({ rate, best }) => Math.abs(best.rate - rate) <= RATE_TIE * rate))
    return { lossDb: 0, lossIntervalDb: [0, 0] };
  for (let riseDb = 0, round = 0; Math.abs(riseDb) < LARGEST_LOSS_DB && round < 50; round++) {
    const gaps = shortfalls(sample, riseDb);
    const slope = (mean(gaps) - mean(shortfalls(sample, riseDb + SLOPE_STEP_DB))) / SLOPE_STEP_DB;
    const stepDb = mean(gaps) / slope;
    if (Math.abs(stepDb) < SLOPE_STEP_DB) {
      const [low, high] = meanBounds(gaps, SHOWN_RISK, sample.runs).map((gap) => riseDb + gap / slope);
      return { lossDb: riseDb + stepDb, lossIntervalDb: Number.isFinite(high - low) ? [low, high] : [null, null] };
    }
    riseDb += Math.max(-LONGEST_STEP_DB, Math.min(LONGEST_STEP_DB, stepDb));
  }
  return { lossDb: null, lossIntervalDb: [null, null] };
}

/** Whether the loss is within the limit. A sample in which no report exceeds it passes as it is. */
export function lossStatus(sample: Sample, maxLossDb: number | undefined, failRisk: number): Finding['status'] {
  if (maxLossDb === undefined) return 'passed';
  const gaps = shortfalls(sample, maxLossDb);
  if (gaps.every((gap) => gap <= 0)) return 'passed';
  if (meanBounds(gaps, failRisk, sample.runs)[0] > 0) return 'failed';
  return meanBounds(gaps, DEFAULT_RULES.passRisk, sample.runs)[1] < 0 ? 'passed' : 'inconclusive';
}

export function rankAgreement({ reports }: Sample): Pick<Loss, 'rankAgreement'> {
  const chosen = reports.filter(({ hasChosenRank }) => hasChosenRank);
  const agrees = ({ best, bestOfRank }: Measured): number => Number(bestOfRank.rate >= best.rate * (1 - RATE_TIE));
  return chosen.length > 0 ? { rankAgreement: mean(chosen.map(agrees)) } : {};
}

export function lossFinding(sample: Sample, maxLossDb: number | undefined, failRisk: number): Finding {
  const loss = lossOf(sample);
  const status = lossStatus(sample, maxLossDb, failRisk);
  const relation = { passed: 'within', failed: 'more than' }[status as string] ?? 'too near to tell from';
  const verdict = maxLossDb === undefined ? '' : ` That is ${relation} the ${maxLossDb} dB allowed.`;
  const reason = `Over ${counted(sample.reports.length, 'channel')} it loses ${lossText(loss)} against the best report.${verdict}`;
  return { status, ...(status === 'failed' && { kind: 'suboptimal' }), reason, ...loss };
}

/** `unsure` where more channels could still show that too little of the gain is kept. */
export function followsChannel({ reports, runs }: Sample, failRisk: number): 'yes' | 'no' | 'unsure' | 'no-stake' {
  const [best, random] = [reports.map(({ bestOfRank }) => bestOfRank.rate), reports.map((each) => each.randomRate())];
  const least = reports.every(({ rank, ports }) => rank === ports) ? LEAST_STAKE : RATE_TIE;
  if (!(mean(best) > (1 + least) * mean(random))) return 'no-stake';
  const margins = reports.map(({ rate }, k) => rate - random[k] - LEAST_GAIN_KEPT * (best[k] - random[k]));
  const [low, high] = meanBounds(margins, failRisk, runs);
  return high < 0 ? 'no' : low > 0 ? 'yes' : 'unsure';
}

export function followFinding(sample: Sample, failRisk: number): Finding & Pick<Loss, 'gainKept'> {
  const { reports } = sample;
  const follows = followsChannel(sample, failRisk);
  if (follows === 'no-stake') {
    const reason = 'The legal reports hardly differ in rate here, so these channels cannot tell a rule from chance.';
    return { status: 'passed', reason, ...lossOf(sample) };
  }
  const gainOver = (rateOf: (report: Measured) => number): number =>
    mean(reports.map((report) => rateOf(report) - report.randomRate()));
  const gainKept = gainOver(({ rate }) => rate) / gainOver(({ bestOfRank }) => bestOfRank.rate);
  const kept = `it keeps ${Math.round(100 * gainKept)} % of the best report's gain over a random one`;
  const status = follows === 'no' ? 'failed' : gainKept < LEAST_GAIN_KEPT ? 'inconclusive' : 'passed';
  const head = {
    passed: follows === 'yes' ? 'It follows the channel' : 'It seems to follow the channel',
    inconclusive: 'More channels would tell whether it follows the channel',
    failed: 'It does not follow the channel',
  }[status];
  const reason = `${head}: over ${counted(reports.length, 'channel')} ${kept}, and ${100 * LEAST_GAIN_KEPT} % is due.`;
  return { status, ...(status === 'failed' && { kind: 'suboptimal' }), reason, ...lossOf(sample), gainKept };
}
