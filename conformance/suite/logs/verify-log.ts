// Judges the log of a device that cannot be called: channels and reports in, a report out.

import {
  ChoiceMeter,
  type ChoiceRule,
  grade,
  isJudgedFree,
  onAnswer,
  type Precision,
  readAnswer,
  readLegalAnswer,
  rejectionOf,
  TOLERANCES,
} from '../../../worker/entry/grading.ts';
import { InputError, VERSION } from '../../../worker/entry/messages.ts';
import { type FeedbackPlan, LOCAL_LIMITS, type Precoder, planFeedback } from '../../../worker/entry/operations.ts';
import { type GivenReport, judgeGivenReports } from '../choice/given-reports.ts';
import { freeChoiceHint } from '../choice/hint.ts';
import { type Report, type Result, summarise, verdictOf } from '../reports/report.ts';
import { diagnoseOutcomes } from '../runner/diagnosis.ts';
import { precisionHint } from '../runner/precision-hint.ts';
import type { Outcome } from '../runner/run-cases.ts';
import { loadManifest } from '../vectors/load.ts';
import { LOG_FIELD } from './log.ts';
import type { LogRow } from './log-rows.ts';
import { misalignmentNotes } from './misalignment.ts';

const CONTEXT = { limits: LOCAL_LIMITS };
/** Each is replayed under every known mistake. */
const MOST_ROWS_DIAGNOSED = 300;
/** Among fewer, it is no surprise that none is 0. */
const TELLING_INDICES = 30;

export interface LogOptions {
  /** The log's name in the report. */
  readonly name: string;
  readonly choice: ChoiceRule;
  readonly precision: Precision;
  readonly maxLossDb?: number;
  /** The same command with a free choice. */
  readonly freeCommand?: string;
  onProgress?(done: number, total: number): void;
}

interface Judged extends Pick<Report, 'results' | 'unusedEntries'> {
  readonly rowResults: readonly Result[];
}

function gradeRow({ scheme }: FeedbackPlan, row: LogRow, { choice, precision }: LogOptions): Result {
  const { id, request, response, badBits } = row;
  if (badBits)
    return {
      id,
      status: 'failed',
      kind: 'illegal',
      reason: badBits.message,
      field: badBits.field,
      actual: response,
      lossDb: null,
    };
  const { verdict, ...findings } = grade(
    { scheme, operation: 'feedback', request, response, choice },
    precision,
    CONTEXT,
  );
  return verdict === 'pass'
    ? { id, status: 'passed', lossDb: findings.lossDb }
    : { id, status: 'failed', actual: response, ...findings };
}

function judgeByReference(plan: FeedbackPlan, rows: readonly LogRow[], options: LogOptions): Judged {
  const rowResults = rows.map((row, at) => {
    options.onProgress?.(at, rows.length);
    return gradeRow(plan, row, options);
  });
  return { rowResults, results: [] };
}

function judgeFreely(plan: FeedbackPlan, rows: readonly LogRow[], options: LogOptions): Judged {
  const { scheme } = plan;
  const meter = new ChoiceMeter(plan);
  const legal = new Map<LogRow, GivenReport>();
  for (const row of rows.filter(({ badBits }) => !badBits)) {
    const { channel, request, response, snrDb } = row;
    // It refuses a request that needs an SNR and has none.
    if (snrDb === undefined) planFeedback(scheme, request, CONTEXT);
    rejectionOf(() => {
      legal.set(row, {
        meter,
        channel,
        snrDb,
        answer: readLegalAnswer(meter, channel, response, TOLERANCES[options.precision]),
      });
    });
  }
  const onProgress = (done: number): void => options.onProgress?.(done, legal.size);
  const { lossDbOf, ...findings } = judgeGivenReports(
    scheme,
    'log',
    [...legal.values()],
    options.maxLossDb,
    onProgress,
  );
  let measured = 0;
  const rowResults = rows.map(
    (row): Result =>
      legal.has(row) ? { id: row.id, status: 'passed', lossDb: lossDbOf(measured++) } : gradeRow(plan, row, options),
  );
  return { rowResults, ...findings };
}

/** What a row's report stands for, if anything. */
function precoderReader(
  { scheme, parameters, channels }: FeedbackPlan,
  rows: readonly LogRow[],
): (row: number) => Precoder | undefined {
  const transmitter = scheme.transmitter(parameters, channels.size);
  return (row) => {
    const { response } = rows[row];
    let precoder: Precoder | undefined;
    rejectionOf(() => {
      precoder = onAnswer(() => readAnswer(scheme, channels.size, transmitter, response, TOLERANCES.fixed16)).precoder;
    });
    return precoder;
  };
}

function outcomeOf(scheme: string, { id, request, response }: LogRow, result: Result): Outcome {
  const labels = { precisions: Object.keys(TOLERANCES) as Precision[], origin: 'generated' as const, flags: [] };
  return {
    testCase: { id, scheme, operation: 'feedback', request, expected: {}, ...labels },
    reply: { kind: 'response', response },
    result,
  };
}

/** A fault that every row shares is more likely the user's account of the device than the device. */
function sharedFaultNotes(rowResults: readonly Result[]): string[] {
  const [{ field, reason = '' }] = rowResults;
  if (rowResults.length < 2 || !rowResults.every((result) => result.kind === 'illegal' && result.field === field))
    return [];
  if (reason.startsWith(`${field} is missing`)) throw new InputError(LOG_FIELD, `In every row of the log, ${reason}`);
  return [
    `Every report is illegal in ${field}. Check that the parameters are those with which the device was configured.`,
  ];
}

/** MATLAB's toolboxes count a PMI from 1. Then some indices overrun their range, and none is ever 0. */
function countingNotes({ scheme }: FeedbackPlan, rows: readonly LogRow[], rowResults: readonly Result[]): string[] {
  const fields = scheme.freeChoice?.indexFields ?? [];
  const isOverrun = ({ kind, field = '' }: Result): boolean =>
    kind === 'illegal' && fields.includes(field.split(/[.[]/)[1]);
  if (!rowResults.some(isOverrun)) return [];
  const indices = rows.flatMap(({ response }) => fields.flatMap((field) => Object(response.feedback)[field] ?? []));
  return indices.length >= TELLING_INDICES && !indices.includes(0)
    ? ['No index in the log is 0. If it counts from 1, as MATLAB does, subtract 1 from each index but the rank.']
    : [];
}

export function verifyLog(plan: FeedbackPlan, rows: readonly LogRow[], options: LogOptions): Report {
  const { name, choice, precision } = options;
  const startedAt = new Date().toISOString();
  const isFree = isJudgedFree(plan.scheme, choice);
  const judged = (isFree ? judgeFreely : judgeByReference)(plan, rows, options);
  const first = rows.slice(0, MOST_ROWS_DIAGNOSED);
  const outcomes = first.flatMap((row, at) =>
    row.badBits ? [] : { ...outcomeOf(plan.scheme.id, row, judged.rowResults[at]), choice },
  );
  const { diagnosis, annotate } = diagnoseOutcomes(outcomes, precision);
  const scope = first.length < rows.length ? ` Only the first ${first.length} rows were replayed.` : '';
  const results = [...judged.rowResults.map(annotate), ...judged.results];
  const misaligned = misalignmentNotes(
    rows.map(({ channel }) => channel),
    precoderReader(plan, rows),
  );
  return {
    formatVersion: 1,
    beamcheckVersion: VERSION,
    vectorVersion: loadManifest().version,
    startedAt,
    implementation: { transport: 'log', target: name },
    precision,
    choice,
    filters: [],
    fresh: 0,
    seed: null,
    verdict: verdictOf(results, []),
    summary: summarise(results),
    diagnosis: diagnosis.map((finding) => ({ ...finding, summary: finding.summary + scope })),
    unusedEntries: judged.unusedEntries,
    notCovered: [],
    notes: [
      ...sharedFaultNotes(judged.rowResults),
      ...countingNotes(plan, rows, judged.rowResults),
      ...misaligned,
      ...precisionHint(outcomes, precision),
      ...(isFree || misaligned.length > 0 ? [] : freeChoiceHint(results, options.freeCommand)),
    ],
    staleKnownFailures: [],
    results,
  };
}
