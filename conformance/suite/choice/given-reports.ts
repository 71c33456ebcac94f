// The loss of reports on channels that the suite did not draw for the purpose: a log's, or a file of answers'.

import { type ChoiceMeter, NOMINAL_SNR_DB, snrDbFor } from '../../../worker/entry/grading.ts';
import { atSafeScale, type Stack } from '../../../worker/entry/numerics.ts';
import type { Answer, Scheme } from '../../../worker/entry/operations.ts';
import { DEFAULT_RULES } from '../error-rates/rules.ts';
import { followId, LOSS_MARK } from '../reports/loss.ts';
import type { Result } from '../reports/report.ts';
import { type LossFindings, lossFinding, lossOf, rankAgreement, type Sample } from './findings.ts';
import { followFinding, followsChannel } from './following.ts';
import { type Measured, measure } from './measure.ts';
import { unusedEntries } from './unused-entries.ts';

/** Channels that follow one another may be alike, so the bounds rest on at least this many runs of them. */
const FEWEST_RUNS = 25;

/** A legal answer. */
export interface GivenReport {
  readonly meter: ChoiceMeter;
  readonly channel: Stack;
  readonly answer: Answer;
  /** As the receiver was told it, if it was. */
  readonly snrDb?: number;
}

/** At the receiver's `snrDb`, or else where each channel's mean entry has `meanSnrDb`. */
function measured(
  { meter, channel, answer }: GivenReport,
  row: number,
  snrDb: number | undefined,
  meanSnrDb: number,
): Measured {
  const H = snrDb === undefined ? atSafeScale(channel) : channel;
  return measure(meter, H, answer, snrDb ?? snrDbFor(H, meanSnrDb), row);
}

function sampleOf(reports: readonly Measured[]): Sample {
  return { reports, runs: Math.max(FEWEST_RUNS, Math.round(Math.sqrt(reports.length))) };
}

/** `name` says whose channels they are, and ends the id of the loss. */
export function judgeGivenReports(
  scheme: Scheme,
  name: string,
  given: readonly GivenReport[],
  maxLossDb: number | undefined,
  onProgress?: (done: number) => void,
): LossFindings & { lossDbOf(row: number): Result['lossDb'] } {
  if (given.length === 0) return { results: [], unusedEntries: [], lossDbOf: () => null };
  const { failRisk } = DEFAULT_RULES;
  const channels = given.length;
  const own = sampleOf(
    given.map((report, row) => {
      onProgress?.(row);
      return measured(report, row, report.snrDb, NOMINAL_SNR_DB);
    }),
  );
  // Sound rules differ most at a high SNR, so a receiver that falls short at its own gets a second hearing at 0 dB.
  const isHeardAgain = followsChannel(own, failRisk) !== 'yes';
  const atZero = isHeardAgain ? sampleOf(given.map((report, row) => measured(report, row, undefined, 0))) : own;
  const { gainKept, ...follows } = followFinding(atZero, failRisk);
  const [{ snrDb }] = given;
  const shownDb = given.every((report) => report.snrDb === snrDb) ? (snrDb ?? NOMINAL_SNR_DB) : undefined;
  const results: Result[] = [
    {
      id: `${scheme.id}${LOSS_MARK}/${name}`,
      ...lossFinding(own, maxLossDb, failRisk),
      loss: { setting: name, snrDb: shownDb, channels, maxLossDb, ...rankAgreement(own) },
    },
    { id: followId(scheme.id), ...follows, loss: { snrDb: isHeardAgain ? 0 : shownDb, channels, gainKept } },
  ];
  return {
    results,
    unusedEntries: unusedEntries(scheme, own.reports),
    lossDbOf: (row) => lossOf({ reports: [own.reports[row]] }).lossDb,
  };
}
