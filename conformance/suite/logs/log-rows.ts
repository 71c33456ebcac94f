// Pairs each row of a log with its channel: the request that the device met, and its answer.

import { channelQuestion } from '../../../worker/entry/grading.ts';
import { InputError } from '../../../worker/entry/messages.ts';
import type { Stack } from '../../../worker/entry/numerics.ts';
import { type Body, channelAt, type FeedbackPlan, type Scheme } from '../../../worker/entry/operations.ts';
import { counted } from '../reports/wording.ts';
import { LOG_FIELD, type LoggedReport } from './log.ts';
import { feedbackOf, withoutBitLayout } from './unpack-report.ts';

export interface LogRow {
  readonly id: string;
  readonly channel: Stack;
  readonly request: Body;
  readonly snrDb: number | undefined;
  readonly response: Body;
  /** Why the row's bits are no report. */
  readonly badBits?: InputError;
}

/** The scheme's own part of what the user says of the device. `snrDb` serves the loss too, so any scheme takes it. */
export function requestFields(scheme: Scheme, fields: Body): Body {
  const { snrDb: _, ...withoutSnr } = fields;
  return withoutBitLayout(scheme, 'snrDb' in scheme.parameters.shape ? fields : withoutSnr);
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

/** Throws an `InputError` for a layout of bits that cannot work; a fault of the bits themselves is the row's. */
function responseOf(
  { scheme, channels }: FeedbackPlan,
  fields: Body,
  report: LoggedReport,
): Pick<LogRow, 'response' | 'badBits'> {
  const { precoder, part1, part2 } = report;
  try {
    return { response: { feedback: feedbackOf(scheme, fields, channels.size, report), precoder } };
  } catch (error) {
    if (error instanceof InputError && error.field.startsWith('part'))
      return { response: { part1, part2 }, badBits: error };
    throw error;
  }
}

export function logRows(plan: FeedbackPlan, fields: Body, reports: readonly LoggedReport[]): LogRow[] {
  const { scheme, channels } = plan;
  requireSameLength(channels.count, reports.length, scheme, channels.size.subcarriers !== undefined);
  const given = requestFields(scheme, fields);
  return reports.map((report, row) => {
    const snrDb = fields.snrDb ?? report.snrDb;
    if (snrDb !== undefined && !Number.isFinite(snrDb)) {
      throw new InputError(
        'snrDb',
        `snrDb must be a number${fields.snrDb === undefined ? `, also in row ${row} of the log` : ''}.`,
      );
    }
    const { snrDb: _, ...request } = channelQuestion(plan, given, row).request;
    return {
      id: `${scheme.id}/log/${row}`,
      channel: channelAt(channels, row),
      request: { ...request, ...('snrDb' in scheme.parameters.shape && { snrDb }) },
      snrDb: snrDb as number | undefined,
      ...responseOf(plan, fields, report),
    };
  });
}
