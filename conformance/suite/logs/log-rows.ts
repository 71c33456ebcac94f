// Pairs each row of a log with its channel: the request that the device met, and its answer.

import { channelQuestion } from '../../../worker/grading/diagnosis/trial.ts';
import { InputError } from '../../../worker/input-error.ts';
import type { Stack } from '../../../worker/math/matrix.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { evaluate } from '../../../worker/operations/evaluate.ts';
import type { FeedbackPlan } from '../../../worker/operations/feedback.ts';
import { LOCAL_LIMITS } from '../../../worker/operations/limits.ts';
import { channelAt } from '../../../worker/operations/read-channels.ts';
import type { Scheme } from '../../../worker/scheme-kit/scheme.ts';
import { counted } from '../reports/wording.ts';
import { LOG_FIELD, type LoggedReport } from './log.ts';

export interface LogRow {
  readonly id: string;
  readonly channel: Stack;
  readonly request: Body;
  readonly snrDb: number | undefined;
  readonly response: Body;
  /** Why the row's bits are no report. */
  readonly badBits?: InputError;
}

/** What the user says of the device, sorted by who reads it. */
export interface LogFields {
  /** The scheme's parameters. */
  readonly request: Body;
  /** The layout of a report's bits. */
  readonly bits: Body;
  /** It serves the loss too, so a scheme that has no such parameter takes it all the same. */
  readonly snrDb: unknown;
}

function picked(fields: Body, isKept: (name: string) => boolean): Body {
  return Object.fromEntries(Object.entries(fields).filter(([name, value]) => value !== undefined && isKept(name)));
}

export function sortFields({ parameters, operations }: Scheme, fields: Body): LogFields {
  const isOfBits = (name: string): boolean => name in (operations?.unpack?.request.shape ?? {});
  return {
    request: picked(fields, (name) => name in parameters.shape || !(isOfBits(name) || name === 'snrDb')),
    bits: picked(fields, isOfBits),
    snrDb: fields.snrDb,
  };
}

function requireSameLength(channels: number, reports: number, { wideband }: Scheme, hasSubcarriers: boolean): void {
  if (channels === reports) return;
  const mayBeBand = wideband && !hasSubcarriers && channels % reports === 0;
  const advice = mayBeBand
    ? ` If each report is for ${channels / reports} subcarriers, say which axis they are with --axes.`
    : '';
  const counts = `The channels' file has ${counted(channels, 'channel')}, but the log has ${counted(reports, 'report')}`;
  throw new InputError(LOG_FIELD, `${counts}. Give one report for each channel.${advice}`);
}

/** Throws an `InputError` for a layout that cannot work; a fault of the bits themselves is the row's. */
function unpacked(
  { scheme, parameters, channels }: FeedbackPlan,
  layout: Body,
  report: LoggedReport,
): Pick<LogRow, 'response' | 'badBits'> {
  const { nt, subcarriers = 1 } = channels.size;
  const isSubband = layout.pmiFormat === 'subband';
  const subbands = Math.ceil(subcarriers / Number(parameters.subbandSize ?? 1));
  const [part1, part2] = [report.part1, report.part2].map((bits) =>
    typeof bits === 'string' ? bits.replace(/\s/g, '') : bits,
  );
  try {
    const request = { nt, ...(isSubband && { subbands }), ...layout, part1, part2 };
    const feedback = evaluate(scheme, 'unpack', request, { limits: LOCAL_LIMITS }).feedback as Body;
    // A wideband report holds for every subband.
    return { response: { feedback: isSubband ? feedback : { ...feedback, i2: Array(subbands).fill(feedback.i2) } } };
  } catch (error) {
    if (error instanceof InputError && error.field.startsWith('part'))
      return { response: { part1, part2 }, badBits: error };
    throw error;
  }
}

export function logRows(plan: FeedbackPlan, fields: LogFields, reports: readonly LoggedReport[]): LogRow[] {
  const { scheme, channels } = plan;
  requireSameLength(channels.count, reports.length, scheme, channels.size.subcarriers !== undefined);
  return reports.map((report, row) => {
    const { feedback, precoder, part1 } = report;
    const snrDb = fields.snrDb ?? report.snrDb;
    if (snrDb !== undefined && !Number.isFinite(snrDb)) {
      throw new InputError(
        'snrDb',
        `snrDb must be a number${fields.snrDb === undefined ? `, also in row ${row} of the log` : ''}.`,
      );
    }
    const { snrDb: _, ...request } = channelQuestion(plan, fields.request, row).request;
    return {
      id: `${scheme.id}/log/${row}`,
      channel: channelAt(channels, row),
      request: { ...request, ...('snrDb' in scheme.parameters.shape && { snrDb }) },
      snrDb: snrDb as number | undefined,
      ...(part1 === undefined || feedback ? { response: { feedback, precoder } } : unpacked(plan, fields.bits, report)),
    };
  });
}
