// Turns the bits in a log's row into feedback, through the scheme's `unpack`.

import { onAnswer, rejectionOf } from '../../../worker/entry/grading.ts';
import {
  type Body,
  evaluate,
  LOCAL_LIMITS,
  planPrecoder,
  type Scheme,
  type TransmitterSize,
} from '../../../worker/entry/operations.ts';
import type { LoggedReport } from './log.ts';

function fieldsOfUnpack({ operations }: Scheme): object {
  return operations?.unpack?.request.shape ?? {};
}

/** The fields but for those that only describe the bits, such as `uplink`. */
export function withoutBitLayout(scheme: Scheme, fields: Body): Body {
  const isKept = (name: string): boolean =>
    name in scheme.parameters.shape || name === 'nt' || name === 'subcarriers' || !(name in fieldsOfUnpack(scheme));
  return Object.fromEntries(Object.entries(fields).filter(([name]) => isKept(name)));
}

/** Tables and arrays cannot hold an empty list, so a list that is left out counts as one where the setting allows it. */
function withEmptyLists(scheme: Scheme, { snrDb, ...fields }: Body, feedback: Body): Body {
  const lists = Object.entries(scheme.feedback.shape).filter(
    ([name, schema]) => !(name in feedback) && !schema.safeParse(undefined).success && schema.safeParse([]).success,
  );
  if (lists.length === 0) return feedback;
  const filled = { ...feedback, ...Object.fromEntries(lists.map(([name]) => [name, []])) };
  const request = { ...fields, ...('snrDb' in scheme.parameters.shape && { snrDb }), feedback: filled };
  return rejectionOf(() => onAnswer(() => planPrecoder(scheme, request, { limits: LOCAL_LIMITS }))) ? feedback : filled;
}

/** The row's feedback. An `InputError` names `part1` or `part2` if the bits are at fault, and else one of `fields`. */
export function feedbackOf(
  scheme: Scheme,
  fields: Body,
  size: TransmitterSize,
  report: LoggedReport,
): Body | undefined {
  if (report.feedback) return withEmptyLists(scheme, { snrDb: report.snrDb, ...fields, ...size }, report.feedback);
  if (report.part1 === undefined) return undefined;
  const layout = Object.fromEntries(Object.entries(fields).filter(([name]) => name in fieldsOfUnpack(scheme)));
  const subbands = Math.ceil((size.subcarriers ?? 1) / Number(fields.subbandSize ?? 1));
  const hasSubbands = [layout.pmiFormat, layout.cqiFormat].includes('subband');
  const [part1, part2] = [report.part1, report.part2].map((bits) =>
    typeof bits === 'string' ? bits.replace(/\s/g, '') : bits,
  );
  const request = { ...(hasSubbands && { subbands }), ...layout, nt: size.nt, part1, part2 };
  const feedback = evaluate(scheme, 'unpack', request, { limits: LOCAL_LIMITS }).feedback as Body;
  // A wideband report holds for every subband.
  return subbands > 1 && layout.pmiFormat !== 'subband'
    ? { ...feedback, i2: Array(subbands).fill(feedback.i2) }
    : feedback;
}
