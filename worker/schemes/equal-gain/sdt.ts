import { z } from 'zod';
import { COMBINERS } from '../../link/combiner.ts';
import { identity, type Stack } from '../../math/matrix.ts';
import { combinerField, indexFeedback } from '../../scheme-kit/fields.ts';
import { defineScheme } from '../../scheme-kit/scheme.ts';
import { gainObjective } from '../../scheme-kit/search/objective.ts';
import { searchCost, searchDetails, searchReceiver, searchTransmitter } from '../../scheme-kit/search/search.ts';
import { EXAMPLE_CHANNEL, LOVE_HEATH } from '../../scheme-kit/sources.ts';
import { sdtSpace } from './spaces.ts';

/** The columns of the identity. */
function antennas(nt: number): Stack {
  const { re, im } = identity(nt);
  return { pages: nt, rows: nt, cols: 1, re, im };
}

export const sdt = defineScheme({
  id: 'sdt',
  title: 'Selection diversity transmission',
  summary: 'Only the antenna with the most gain sends.',
  source: `${LOVE_HEATH}, section II`,
  parameters: z.object({ combiner: combinerField.default('mrc') }),
  feedback: indexFeedback,
  details: searchDetails,
  example: { channel: EXAMPLE_CHANNEL },
  space: sdtSpace,
  samples: COMBINERS.flatMap((combiner) => [
    { nr: 2, nt: 4, parameters: { combiner } },
    { nr: 4, nt: 3, parameters: { combiner } },
  ]),

  cost: (_, size) => ({ setup: 0, perChannel: searchCost(size.nt, size) }),
  link: ({ combiner }) => ({ kind: 'beam', combiner }),
  codebook: (_, { nt }) => ({ codewords: antennas(nt), distance: 'chordal' }),
  transmitter: (_, { nt }) => searchTransmitter(antennas(nt)),
  receiver: ({ combiner }, { nt }) => searchReceiver(antennas(nt), gainObjective(combiner)),
});
