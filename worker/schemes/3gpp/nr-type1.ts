// The scheme `nr-type1`: one panel of 2 to 32 ports, and up to eight layers.
import type { z } from 'zod';
import { defineScheme } from '../../scheme-kit/scheme.ts';
import { EXAMPLE_CHANNEL } from '../../scheme-kit/sources.ts';
import { TYPE1_FEATURES } from './features.ts';
import { TYPE1_MISTAKES } from './mistakes.ts';
import { selectionFields } from './receiver.ts';
import { panelFields, singlePanelFeedback, singlePanelRank, singlePanelStandard } from './single-panel.ts';
import { type1Space } from './spaces.ts';
import { standardScheme } from './standard-scheme.ts';
import { RESTRICTION_MISTAKES } from './type1-mistakes.ts';
import { findPanel } from './type1-panels.ts';
import { type1Searches } from './type1-searches.ts';
import { restrictionFields, subbandFields, type Type1Feedback } from './type1-standard.ts';
import { UCI_OPERATIONS } from './uci-operations.ts';

const parameters = selectionFields.extend({
  streams: singlePanelRank.optional().describe('The rank; left out, the receiver chooses it'),
  ...panelFields.shape,
  ...subbandFields.shape,
  ...restrictionFields.shape,
});

export const nrType1 = defineScheme({
  id: 'nr-type1',
  title: 'NR Type I single-panel codebook',
  summary: 'The best beam, co-phasing and rank of the 5G NR Type I codebook, for 2 to 32 ports.',
  source: '3GPP TS 38.214, clause 5.2.2.2.1',
  parameters,
  feedback: singlePanelFeedback,
  operations: UCI_OPERATIONS,
  mistakes: [...TYPE1_MISTAKES, ...RESTRICTION_MISTAKES],
  example: { streams: 2, snrDb: 10, channel: EXAMPLE_CHANNEL },
  space: type1Space,
  tables: type1Searches,
  features: TYPE1_FEATURES,
  tradeOffs: [{}, { codebookMode: 2 }],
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
  ...standardScheme<z.infer<typeof parameters>, Type1Feedback>(singlePanelStandard),
});
