import { InputError } from '../../input-error.ts';
import { page, stackOf } from '../../math/matrix.ts';
import { required } from '../../scheme-kit/fields.ts';
import type { Precoder, Transmitter, TransmitterSize } from '../../scheme-kit/scheme.ts';
import { checkTableEntry } from './judge-table.ts';
import { type Choice, layers, type Ranked, type Standard } from './standard.ts';

export function requireRank(streams: number, mostStreams: number, field: string): void {
  if (streams <= mostStreams) return;
  const most = `this configuration has at most ${layers(mostStreams)}`;
  throw new InputError(field, `${field} is ${streams}, which is outside the standard: ${most}.`);
}

/** `streams` is the request's, if it fixes the rank. */
export function readChoice<Feedback extends Ranked>(
  standard: Standard<Feedback>,
  feedback: Feedback,
  streams: number | undefined,
): Choice {
  const field = 'feedback.streams';
  const rank = required(feedback.streams ?? streams, field, 'without the parameter streams, the report gives the rank');
  if (rank !== (streams ?? rank)) {
    throw new InputError(field, `${field} is ${rank}, but the parameter streams is ${streams}. They must agree.`);
  }
  requireRank(rank, standard.mostStreams, field);
  return { streams: rank, entries: standard.entries(feedback, rank) };
}

export function precoderOf(standard: Standard<Ranked>, { streams, entries }: Choice, subcarriers?: number): Precoder {
  const { codewords } = standard.table(streams);
  if (subcarriers === undefined) return page(codewords, entries[0]);
  const { subbandSize = subcarriers } = standard;
  return stackOf(Array.from({ length: subcarriers }, (_, k) => page(codewords, entries[Math.floor(k / subbandSize)])));
}

export function standardTransmitter<Feedback extends Ranked>(
  standard: Standard<Feedback>,
  streams: number | undefined,
  { subcarriers }: TransmitterSize,
): Transmitter<Feedback> {
  return {
    precoder: (feedback) => precoderOf(standard, readChoice(standard, feedback, streams), subcarriers),
    checkPrecoder: checkTableEntry,
  };
}
