import { z } from 'zod';
import { required, requireLength } from '../../scheme-kit/fields.ts';
import { defineScheme, type TransmitterSize } from '../../scheme-kit/scheme.ts';
import { EXAMPLE_CHANNEL } from '../../scheme-kit/sources.ts';
import { TYPE1_MISTAKES } from './mistakes.ts';
import { rankField, selectionFields } from './receiver.ts';
import { type1Space } from './spaces.ts';
import { layers, requireInTable, SEARCHES, type Standard } from './standard.ts';
import { standardScheme } from './standard-scheme.ts';
import { findPanel } from './type1-panels.ts';
import {
  entryAt,
  entryCount,
  type Indices,
  indexCounts,
  indicesAt,
  type Type1Setting,
  type1Table,
} from './type1-tables.ts';

const parameters = selectionFields.extend({
  n1: z.int().min(1).optional().describe('N1, the columns of the panel; by default Nt/(2·N2)'),
  n2: z.int().min(1).optional().describe('N2, its rows; by default 1, or what n1 leaves'),
  codebookMode: z.int().min(1).max(2).default(1).describe('In mode 2, i2 also picks the beam, for ranks 1 and 2'),
  subbandSize: z.int().min(1).optional().describe('Subcarriers that share one i2; by default 1'),
  search: z
    .enum(SEARCHES)
    .optional()
    .describe("By default joint; two-step chooses i1 with one i2 for the whole band, and then each subband's i2"),
});
type Parameters = z.infer<typeof parameters>;

const indexField = z.int().min(0);
const feedback = z.object({
  i11: indexField.optional().describe('i₁,₁: the beam along N1'),
  i12: indexField.optional().describe('i₁,₂: the beam along N2'),
  i13: indexField.optional().describe('i₁,₃: the second beam, or the phase between the halves of the panel'),
  i2: z
    .union([indexField, z.array(indexField)])
    .describe('i₂, or for two ports the codebook index; with subcarriers, a list with one a subband'),
  streams: rankField.optional().describe('The rank'),
});
type Feedback = z.infer<typeof feedback>;

/** An index that has only the value 0 is not reported, so it may be left out. */
function widebandIndices(given: Feedback, counts: Indices, setting: string): number[] {
  return (['i11', 'i12', 'i13'] as const).map((name, k) => {
    const field = `feedback.${name}`;
    const value = counts[k] === 1 ? (given[name] ?? 0) : required(given[name], field, `${setting} need it`);
    return requireInTable(value, counts[k], field, setting);
  });
}

function subbandIndices({ i2 }: Feedback, count: number, subbands: number, setting: string): number[] {
  const values = [i2].flat();
  requireLength(values, subbands, 'feedback.i2', 'one for each subband that subcarriers and subbandSize give');
  return values.map((value, k) => requireInTable(value, count, `feedback.i2${subbands > 1 ? `[${k}]` : ''}`, setting));
}

function type1Standard(given: Parameters, { nt, subcarriers }: TransmitterSize): Standard<Feedback> {
  const { codebookMode, subbandSize = 1 } = given;
  const panel = findPanel(given, nt);
  const settingOf = (streams: number): Type1Setting => ({ ...panel, codebookMode, streams });
  const countsOf = (streams: number): Indices => indexCounts(settingOf(streams));
  return {
    mostStreams: Math.min(nt, 4),
    subbandSize,
    search: given.search,
    count: (streams) => entryCount(countsOf(streams)),
    table: (streams) => type1Table(settingOf(streams)),
    codebookDetails: (streams) => ({ indexCounts: countsOf(streams) }),
    feedback({ streams, entries }) {
      const counts = countsOf(streams);
      const [i11, i12, i13, i2] = indicesAt(entries[0], counts);
      return { i11, i12, i13, i2: subcarriers === undefined ? i2 : entries.map((entry) => entry % counts[3]), streams };
    },
    entries(indices, streams) {
      if (given.subbandSize !== undefined)
        required(subcarriers, 'subcarriers', 'subbandSize divides them into subbands');
      const counts = countsOf(streams);
      const setting = `reports of ${layers(streams)} on a (${panel.n1}, ${panel.n2}) panel in mode ${codebookMode}`;
      const i1 = widebandIndices(indices, counts, setting);
      const subbands = Math.ceil((subcarriers ?? 1) / subbandSize);
      return subbandIndices(indices, counts[3], subbands, setting).map((i2) => entryAt([...i1, i2], counts));
    },
  };
}

export const nrType1 = defineScheme({
  id: 'nr-type1',
  title: 'NR Type I single-panel codebook',
  summary: 'The best beam, co-phasing and rank of the 5G NR Type I codebook, for 2 to 32 ports.',
  source: '3GPP TS 38.214, clause 5.2.2.2.1',
  parameters,
  feedback,
  mistakes: TYPE1_MISTAKES,
  example: { streams: 2, snrDb: 10, channel: EXAMPLE_CHANNEL },
  space: type1Space,
  samples: [
    { nr: 2, nt: 8, parameters: { streams: 1 } },
    { nr: 2, nt: 2, parameters: { snrDb: 6 } },
    { nr: 4, nt: 4, parameters: { codebookMode: 2, criterion: 'mse', snrDb: 10 } },
    { nr: 2, nt: 8, parameters: { n1: 2, n2: 2, codebookMode: 2, streams: 2, criterion: 'capacity', snrDb: 8 } },
    { nr: 3, nt: 16, parameters: { streams: 3, snrDb: 12 } },
    { nr: 2, nt: 4, subcarriers: 7, parameters: { subbandSize: 2, snrDb: 6 } },
  ],
  impliesSubcarriers: ({ subbandSize }) => subbandSize !== undefined,
  defaults: (given, { nt, subcarriers }) => ({
    ...findPanel(given, nt),
    ...(subcarriers !== undefined && { subbandSize: 1 }),
  }),
  ...standardScheme(type1Standard),
});
