import { zeroStack } from '../../math/matrix.ts';
import { InputError } from '../../messages/input-error.ts';
import { required } from '../../scheme-kit/fields.ts';
import type { Precoder, Transmitter, TransmitterSize } from '../../scheme-kit/scheme.ts';
import { checkTableEntry } from './judge-table.ts';
import { type Choice, type Ranked, requireRank, type Standard } from './standard.ts';

/** `streams` is the request's, if it fixes the rank. */
export function reportedRank(
  ranks: Pick<Standard<Ranked>, 'mostStreams' | 'allowedRanks'>,
  feedback: Ranked,
  streams: number | undefined,
): number {
  const field = 'feedback.streams';
  const rank = required(feedback.streams ?? streams, field, 'without the parameter streams, the report gives the rank');
  if (rank !== (streams ?? rank)) {
    throw new InputError(field, `${field} is ${rank}, but the parameter streams is ${streams}. They must agree.`);
  }
  requireRank(rank, ranks, field);
  return rank;
}

export function readChoice<Feedback extends Ranked>(
  standard: Standard<Feedback>,
  feedback: Feedback,
  streams: number | undefined,
): Choice {
  const rank = reportedRank(standard, feedback, streams);
  return { streams: rank, entries: standard.entries(feedback, rank) };
}

export function precoderOf(standard: Standard<Ranked>, { streams, entries }: Choice, subcarriers?: number): Precoder {
  const { codewords } = standard.table(streams);
  if (subcarriers === undefined) return codewords.at(entries[0]);
  const { subbandSize = subcarriers } = standard;
  const precoder = zeroStack(subcarriers, codewords.rows, streams);
  const size = codewords.rows * streams;
  for (let k = 0; k < subcarriers; k++) {
    if (k % subbandSize === 0) codewords.write(entries[k / subbandSize], precoder, k);
    else for (const part of [precoder.re, precoder.im]) part.copyWithin(k * size, (k - 1) * size, k * size);
  }
  return precoder;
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
