// How much a choice loses, from a sample of measured reports.

import { DEFAULT_RULES } from '../error-rates/rules.ts';
import { type Loss, lossText, type UnusedEntry } from '../reports/loss.ts';
import type { Result } from '../reports/report.ts';
import { counted } from '../reports/wording.ts';
import { mean, meanBounds } from './mean-bounds.ts';
import type { Measured } from './measure.ts';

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
