// The fields and tables of `nr-type1`, which its reports and their bit strings both use.
import { z } from 'zod';
import { streamsField } from '../../scheme-kit/fields.ts';
import type { TransmitterSize } from '../../scheme-kit/scheme.ts';
import type { Standard } from './standard.ts';
import { findPanel } from './type1-panels.ts';
import {
  beamIndexFields,
  i2Field,
  indexField,
  MOST_TYPE1_STREAMS,
  type Type1Codebook,
  type Type1Feedback,
  type Type1Options,
  type1Standard,
} from './type1-standard.ts';
import { type1Layout } from './type1-tables.ts';

export const singlePanelRank = streamsField.max(MOST_TYPE1_STREAMS);

export const panelFields = z.object({
  n1: z.int().min(1).optional().describe('N1, the columns of the panel; by default Nt/(2·N2)'),
  n2: z.int().min(1).optional().describe('N2, its rows; by default 1, or what n1 leaves'),
  codebookMode: z.int().min(1).max(2).default(1).describe('In mode 2, i2 also picks the beam, for ranks 1 and 2'),
});
type PanelOptions = z.infer<typeof panelFields>;

export const singlePanelFeedback = beamIndexFields.extend({
  i13: indexField.optional().describe('i₁,₃: the second beam, or the phase between the halves of the panel'),
  i2: i2Field.describe('i₂, or for two ports the codebook index; with subcarriers, a list with one a subband'),
  streams: singlePanelRank.optional().describe('The rank'),
});

export function singlePanelCodebook(given: PanelOptions, nt: number): Type1Codebook {
  const { codebookMode } = given;
  const panel = findPanel(given, nt);
  return {
    description: `a (${panel.n1}, ${panel.n2}) panel in mode ${codebookMode}`,
    mostStreams: Math.min(nt, MOST_TYPE1_STREAMS),
    layout: (streams) => type1Layout({ ...panel, codebookMode, streams }),
  };
}

export function singlePanelStandard(
  given: PanelOptions & Type1Options,
  { nt, subcarriers }: TransmitterSize,
): Standard<Type1Feedback> {
  return type1Standard(singlePanelCodebook(given, nt), given, subcarriers);
}
