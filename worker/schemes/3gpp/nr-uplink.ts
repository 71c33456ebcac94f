import { z } from 'zod';
import { defineScheme, type TransmitterSize } from '../../scheme-kit/scheme.ts';
import { EXAMPLE_CHANNEL } from '../../scheme-kit/sources.ts';
import { SELECTION_FEATURES } from './features.ts';
import { UPLINK_MISTAKES } from './mistakes.ts';
import { rankField, selectionFields } from './receiver.ts';
import { uplinkSpace, uplinkTableSearches } from './spaces.ts';
import { layers, requireInTable, requirePorts, type Standard } from './standard.ts';
import { standardScheme } from './standard-scheme.ts';
import { SUBSETS, uplinkTables } from './uplink-tables.ts';

const parameters = selectionFields.extend({
  subset: z.enum(SUBSETS).default(SUBSETS[0]).describe('codebookSubset: which ports can transmit coherently'),
  transformPrecoding: z.boolean().default(false).describe('DFT-s-OFDM: one layer, with its own table for 4 ports'),
});
type Parameters = z.infer<typeof parameters>;

const feedback = z.object({
  index: z.int().min(0).describe('The TPMI'),
  streams: rankField.optional().describe('The rank'),
});
type Feedback = z.infer<typeof feedback>;

function uplinkStandard({ subset, transformPrecoding }: Parameters, { nt }: TransmitterSize): Standard<Feedback> {
  requirePorts(nt, [2, 4]);
  const tables = uplinkTables(nt, subset, transformPrecoding);
  const count = (streams: number): number => tables[streams - 1].codewords.pages;
  return {
    mostStreams: tables.length,
    count,
    table: (streams) => tables[streams - 1],
    feedback: ({ streams, entries: [index] }) => ({ index, streams }),
    entries: ({ index }, streams) => [
      requireInTable(index, count(streams), 'feedback.index', `${layers(streams)} on ${nt} ports in subset ${subset}`),
    ],
  };
}

const shared = standardScheme(uplinkStandard);

export const nrUplink = defineScheme({
  id: 'nr-uplink',
  title: 'NR uplink codebook',
  summary: 'The best TPMI, and the rank, of the 5G NR PUSCH codebook for 2 or 4 ports.',
  source: '3GPP TS 38.211, clause 6.3.1.5',
  parameters,
  feedback,
  mistakes: UPLINK_MISTAKES,
  example: { streams: 2, snrDb: 10, channel: EXAMPLE_CHANNEL },
  space: uplinkSpace,
  tables: uplinkTableSearches,
  features: SELECTION_FEATURES,
  samples: [
    { nr: 2, nt: 4, parameters: { streams: 1 } },
    { nr: 2, nt: 2, parameters: { streams: 2, snrDb: 10 } },
    { nr: 4, nt: 4, parameters: { snrDb: 12 } },
    { nr: 4, nt: 4, parameters: { subset: 'partialAndNonCoherent', criterion: 'mse', snrDb: 6 } },
    { nr: 2, nt: 4, parameters: { transformPrecoding: true } },
    { nr: 2, nt: 4, subcarriers: 6, parameters: { subset: 'nonCoherent', criterion: 'capacity', snrDb: 3 } },
  ],
  ...shared,
  freeChoice: { ...shared.freeChoice, hasWeakEntries: true },
});
