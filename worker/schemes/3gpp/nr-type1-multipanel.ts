// The scheme `nr-type1-multipanel`: two or four panels that share their beams, and differ by a phase.
import { z } from 'zod';
import { InputError } from '../../messages/input-error.ts';
import { defineScheme, type TransmitterSize } from '../../scheme-kit/scheme.ts';
import { MULTIPANEL_FEATURES } from './features.ts';
import { findPanelArray, multipanelLayout } from './multipanel-tables.ts';
import { rankField, selectionFields } from './receiver.ts';
import { multipanelSpace } from './spaces.ts';
import type { Standard } from './standard.ts';
import { standardScheme } from './standard-scheme.ts';
import { MULTIPANEL_MISTAKES } from './type1-mistakes.ts';
import {
  beamIndexFields,
  i2Field,
  indexField,
  restrictionFields,
  subbandFields,
  type Type1Codebook,
  type Type1Feedback,
  type1Standard,
} from './type1-standard.ts';

const parameters = selectionFields.extend({
  ng: z.int().min(1).default(2).describe('Ng, the number of panels: 2 or 4'),
  n1: z.int().min(1).optional().describe('N1, the columns of each panel; by default Nt/(2·Ng·N2)'),
  n2: z.int().min(1).optional().describe('N2, its rows; by default 1, or what n1 leaves'),
  codebookMode: z
    .int()
    .min(1)
    .max(2)
    .default(1)
    .describe("In mode 2, for two panels, i2 also turns the second panel's polarisations"),
  ...subbandFields.shape,
  ...restrictionFields.shape,
});
type Parameters = z.infer<typeof parameters>;

const feedback = beamIndexFields.extend({
  i13: indexField.optional().describe('i₁,₃: the second beam'),
  i14: z.array(indexField).describe("i₁,₄: each further panel's phase; in mode 2, the second panel's two phases"),
  i2: i2Field.describe('i₂, in mode 2 as 4·n0 + 2·n1 + n2; with subcarriers, a list with one a subband'),
  streams: rankField.optional().describe('The rank'),
});

function multipanelStandard(
  given: Parameters,
  { nt, subcarriers }: TransmitterSize,
): Standard<z.infer<typeof feedback>> {
  const { codebookMode } = given;
  const array = findPanelArray(given, nt);
  if (codebookMode === 2 && array.ng !== 2) {
    throw new InputError('codebookMode', `codebookMode 2 is for two panels, but ng is ${array.ng}. Use mode 1.`);
  }
  const codebook: Type1Codebook = {
    description: `${array.ng} panels of (${array.n1}, ${array.n2}) in mode ${codebookMode}`,
    mostStreams: 4,
    layout: (streams) => multipanelLayout({ ...array, codebookMode, streams }),
  };
  const standard = type1Standard(codebook, given, subcarriers);
  // These layouts always have an i14.
  return standard as Standard<Type1Feedback & { i14: number[] }>;
}

export const nrType1Multipanel = defineScheme({
  id: 'nr-type1-multipanel',
  title: 'NR Type I multi-panel codebook',
  summary: 'The best beam, panel phases and rank of the 5G NR Type I codebook for two or four panels.',
  source: '3GPP TS 38.214, clause 5.2.2.2.2',
  parameters,
  feedback,
  mistakes: MULTIPANEL_MISTAKES,
  example: {
    streams: 2,
    snrDb: 10,
    channel: {
      re: [
        [0.9, -0.2, 0.4, 0.7, -0.5, 0.3, 0.1, -0.8],
        [-0.3, 0.6, 0.8, -0.1, 0.2, 0.9, -0.7, 0.4],
      ],
      im: [
        [0.1, 0.8, -0.6, 0.3, 0.7, 0.5, 0.9, 0.2],
        [0.5, 0.4, 0.2, -0.9, -0.8, 0.1, 0.3, 0.6],
      ],
    },
  },
  space: multipanelSpace,
  features: MULTIPANEL_FEATURES,
  samples: [
    { nr: 2, nt: 8, parameters: { streams: 1 } },
    { nr: 2, nt: 8, parameters: { codebookMode: 2, snrDb: 6 } },
    { nr: 4, nt: 16, parameters: { n1: 2, n2: 2, criterion: 'mse', snrDb: 10 } },
    { nr: 3, nt: 16, parameters: { ng: 4, streams: 3, criterion: 'capacity', snrDb: 12 } },
    { nr: 2, nt: 8, subcarriers: 7, parameters: { codebookMode: 2, subbandSize: 2, snrDb: 6 } },
  ],
  impliesSubcarriers: ({ subbandSize }) => subbandSize !== undefined,
  defaults: (given, { nt, subcarriers }) => ({
    ...findPanelArray(given, nt),
    ...(subcarriers !== undefined && { subbandSize: 1 }),
  }),
  ...standardScheme(multipanelStandard),
});
