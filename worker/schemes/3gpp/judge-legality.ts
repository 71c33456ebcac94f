// What the standards let a receiver report, whatever its rule for choosing.

import { asStack } from '../../math/matrix.ts';
import { checkPrecoderShape } from '../../scheme-kit/judging/same-precoder.ts';
import type { Answer, ChannelSize } from '../../scheme-kit/scheme.ts';
import type { Tolerance } from '../../scheme-kit/tolerance.ts';
import { failureOfStandard, identifyEntries } from './judge-table.ts';
import { bitsFor, type Choice, layers, type Ranked, type Standard } from './standard.ts';
import { readChoice } from './transmitter.ts';

/** What one request leaves a receiver to choose from. */
export interface Allowed<Feedback extends Ranked> {
  readonly standard: Standard<Feedback>;
  readonly ranks: readonly number[];
  /** The request's, if it fixes the rank. */
  readonly streams: number | undefined;
  readonly size: ChannelSize;
}

export function reportBits({ standard, ranks }: Allowed<Ranked>, { streams, entries }: Choice): number {
  const { widebandBits, groupSize } = standard.table(streams);
  return bitsFor(ranks.length) + widebandBits + entries.length * bitsFor(groupSize);
}

/** What the answer may have chosen: at least one report. Throws a `Rejection` unless a receiver may send it. */
export function* legalChoices<Feedback extends Ranked>(
  { standard, ranks, streams, size }: Allowed<Feedback>,
  { feedback, precoder }: Answer<Feedback>,
  tolerance: Tolerance,
): Generator<Choice> {
  const { cols: rank, pages } = asStack(precoder);
  const field = feedback ? 'feedback' : 'precoder';
  if (!ranks.includes(rank)) {
    throw failureOfStandard(field, `the answer has ${layers(rank)}, but the request allows ${ranks.join(' or ')}`);
  }
  checkPrecoderShape([...(size.subcarriers ? [size.subcarriers] : []), size.nt, rank], precoder);
  const table = standard.table(rank);
  const readings = feedback
    ? [readChoice(standard, feedback, streams).entries]
    : identifyEntries(precoder, table, standard.subbandSize ?? pages, tolerance);
  for (const entries of readings) {
    // This refuses a barred beam in a bare precoder, as it would in feedback.
    if (table.barred && !feedback) standard.entries(standard.feedback({ streams: rank, entries }), rank);
    if (entries[0] < table.firstReported) {
      throw failureOfStandard(field, `index ${entries[0]} is not used in closed-loop reports of ${layers(rank)}`);
    }
    yield { streams: rank, entries };
  }
}
