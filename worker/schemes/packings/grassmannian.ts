import { z } from 'zod';
import type { Stack } from '../../math/matrix.ts';
import { InputError } from '../../messages/input-error.ts';
import { indexFeedback, requireStreamsFit, streamsField } from '../../scheme-kit/fields.ts';
import { defineScheme } from '../../scheme-kit/scheme.ts';
import { searchCost, searchDetails, searchReceiver, searchTransmitter } from '../../scheme-kit/search/search.ts';
import { EXAMPLE_CHANNEL } from '../../scheme-kit/sources.ts';
import { storedCodebook, storedSizes } from '../../scheme-kit/stored-codebooks.ts';
import { selectionDefaults, selectionFields, selectionLink, selectionObjective } from './selection.ts';
import { grassmannianSpace, grassmannianTables } from './spaces.ts';

export const storedBitsField = z.int().min(1).max(7);

/** The stored packing of `streams`-dimensional subspaces. */
export function grassmannianCodewords(nt: number, streams: number, bits: number): Stack {
  requireStreamsFit(streams, { nt });
  if (streams === nt) {
    const advice = nt === 1 ? 'It needs at least 2 transmit antennas.' : `Use at most ${nt - 1}.`;
    throw new InputError('streams', `With streams = Nt = ${nt} all codewords span the same space. ${advice}`);
  }
  return storedCodebook('grassmannian', nt, streams, bits);
}

export const grassmannian = defineScheme({
  id: 'grassmannian',
  title: 'Grassmannian codebook',
  summary: 'The best codeword of a stored packing of lines or subspaces.',
  source: 'The baseline of Chao, Tsai and Hsu, and of Yang, Ko and Lee',
  parameters: z.object({
    bits: storedBitsField.describe('Feedback bits; the codebook has 2^bits codewords'),
    streams: streamsField.default(1),
    ...selectionFields.shape,
  }),
  feedback: indexFeedback,
  details: searchDetails,
  example: { bits: 6, channel: EXAMPLE_CHANNEL },
  space: grassmannianSpace,
  tables: grassmannianTables,
  samples: [
    { nr: 2, nt: 4, parameters: { bits: 6 } },
    { nr: 3, nt: 2, parameters: { bits: 3, combiner: 'egc' } },
    { nr: 2, nt: 8, parameters: { bits: 5, combiner: 'sdc' } },
    { nr: 2, nt: 4, parameters: { bits: 6, streams: 2, snrDb: 8 } },
    { nr: 3, nt: 4, parameters: { bits: 4, streams: 2, criterion: 'mse', snrDb: 12 } },
  ],

  storedSizes: () => storedSizes('grassmannian'),
  defaults: (given) => selectionDefaults(given, given.streams),
  cost: ({ bits, streams }, size) => ({ setup: 0, perChannel: searchCost(2 ** bits, size, streams) }),
  link: (given) => selectionLink(given),
  codebook: ({ bits, streams }, { nt }) => ({
    codewords: grassmannianCodewords(nt, streams, bits),
    distance: 'chordal',
  }),
  transmitter: ({ bits, streams }, { nt }) => searchTransmitter(grassmannianCodewords(nt, streams, bits)),
  receiver: (given, size) =>
    searchReceiver(
      grassmannianCodewords(size.nt, given.streams, given.bits),
      selectionObjective(given, given.streams, size, 'streams'),
    ),
});
