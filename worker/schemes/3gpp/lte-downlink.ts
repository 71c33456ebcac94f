import { z } from 'zod';
import { InputError } from '../../messages/input-error.ts';
import { required } from '../../scheme-kit/fields.ts';
import { defineScheme } from '../../scheme-kit/scheme.ts';
import { EXAMPLE_CHANNEL } from '../../scheme-kit/sources.ts';
import { SELECTION_FEATURES } from './features.ts';
import { lteTable } from './lte-tables.ts';
import { LTE_MISTAKES } from './mistakes.ts';
import { rankField, type Selection, selectionFields } from './receiver.ts';
import { lteSpace, lteTables } from './spaces.ts';
import { layers, requireInTable, requirePorts, type Standard } from './standard.ts';
import { standardScheme } from './standard-scheme.ts';

const feedback = z.object({
  index: z.int().min(0).optional().describe('The codebook index'),
  pmi: z.int().min(0).optional().describe('The reported PMI: index − 1 for two layers on two ports, otherwise index'),
  streams: rankField.optional().describe('The rank'),
});
type Feedback = z.infer<typeof feedback>;

/** The PMI counts from the first entry that may be reported. Either number names the entry. */
function entryOf({ index, pmi }: Feedback, ports: number, streams: number): number {
  const { codewords, firstReported } = lteTable(ports, streams);
  const setting = `${layers(streams)} on ${ports} ports`;
  if (index !== undefined) requireInTable(index, codewords.pages, 'feedback.index', setting);
  if (pmi === undefined) return required(index, 'feedback.index', 'give the codebook index, or the reported pmi');
  const entry = firstReported + requireInTable(pmi, codewords.pages - firstReported, 'feedback.pmi', setting);
  if (entry === (index ?? entry)) return entry;
  const message = `feedback.pmi is ${pmi}, which for ${setting} the standard maps to index ${entry}, not ${index}.`;
  throw new InputError('feedback.pmi', `${message} Correct one, or leave it out.`);
}

function lteStandard(ports: number): Standard<Feedback> {
  requirePorts(ports, [2, 4]);
  return {
    mostStreams: ports,
    count: (streams) => lteTable(ports, streams).codewords.pages,
    table: (streams) => lteTable(ports, streams),
    entries: (given, streams) => [entryOf(given, ports, streams)],
    feedback({ streams, entries: [index] }) {
      const pmi = index - lteTable(ports, streams).firstReported;
      return pmi === index ? { index, streams } : { index, pmi, streams };
    },
  };
}

export const lteDownlink = defineScheme({
  id: 'lte-downlink',
  title: 'LTE downlink codebook',
  summary: 'The best entry, and the rank, of the LTE closed-loop codebook for 2 or 4 ports.',
  source: '3GPP TS 36.211, clause 6.3.4.2.3',
  parameters: selectionFields,
  feedback,
  mistakes: LTE_MISTAKES,
  example: { streams: 2, snrDb: 10, channel: EXAMPLE_CHANNEL },
  space: lteSpace,
  tables: lteTables,
  features: SELECTION_FEATURES,
  samples: [
    { nr: 2, nt: 4, parameters: { streams: 1 } },
    { nr: 2, nt: 2, parameters: { streams: 2, snrDb: 10 } },
    { nr: 4, nt: 4, parameters: { snrDb: 12 } },
    { nr: 3, nt: 4, parameters: { streams: 3, criterion: 'mse', snrDb: 15 } },
    { nr: 2, nt: 4, subcarriers: 6, parameters: { criterion: 'capacity', snrDb: 3 } },
  ],
  ...standardScheme((_: Selection, { nt }) => lteStandard(nt)),
});
