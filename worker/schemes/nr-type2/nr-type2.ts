import { z } from 'zod';
import { InputError } from '../../messages/input-error.ts';
import { defineScheme, type Sample, type TransmitterSize } from '../../scheme-kit/scheme.ts';
import { EXAMPLE_CHANNEL } from '../../scheme-kit/sources.ts';
import { basisOf } from './basis.ts';
import type { Combining } from './combining.ts';
import { combiningScheme, sharedFeedback, sharedParameters } from './combining-scheme.ts';
import { COARSE_PHASES, REVERSED_SUBSETS } from './mistakes.ts';
import { type2Space } from './space.ts';
import { quantiseType2 } from './type2-quantiser.ts';
import { readType2, type Type2Indices, type2Indices, writeType2 } from './type2-report.ts';

const parameters = sharedParameters.extend({
  beams: z.int().min(2).max(4).default(2).describe('L, the beams or ports that are combined on each polarisation'),
  pskSize: z.literal([4, 8]).default(4).describe('The phases that a coefficient can have'),
  subbandAmplitude: z.boolean().default(false).describe('Whether each subband also refines the amplitudes'),
});
type Parameters = z.infer<typeof parameters>;

/** Multiply-adds to round one coefficient and to check it. */
const COEFFICIENT_COST = 800;

function type2Combining(given: Parameters, { nt }: TransmitterSize, subbands?: number): Combining<Type2Indices> {
  const { beams, pskSize, subbandAmplitude } = given;
  if (nt === 4 && beams > 2) throw new InputError('beams', `beams is ${beams}, but four ports allow only 2.`);
  const setting = { beams, pskSize, subbandAmplitude, subbands };
  return {
    basis: basisOf(given, nt, beams),
    mostStreams: 2,
    layerCost: 20_000 + COEFFICIENT_COST * 2 * beams * (subbands ?? 1),
    read: (indices, streams) => readType2(setting, indices, streams),
    quantise: (targets) =>
      writeType2(
        setting,
        targets.map((target) => quantiseType2(setting, target)),
      ),
  };
}

const samples: readonly Sample[] = [
  { nr: 2, nt: 8, parameters: { streams: 1 } },
  {
    nr: 2,
    nt: 16,
    subcarriers: 6,
    parameters: { n1: 4, n2: 2, pskSize: 8, subbandAmplitude: true, subbandSize: 2, snrDb: 10 },
  },
  { nr: 4, nt: 32, subcarriers: 3, parameters: { n1: 4, n2: 4, beams: 4, pskSize: 8, streams: 2 } },
  { nr: 2, nt: 4, parameters: { snrDb: 6 } },
  { nr: 2, nt: 8, parameters: { portSelection: true, portSelectionSamplingSize: 2, beams: 3, streams: 2 } },
];

export const nrType2 = defineScheme({
  id: 'nr-type2',
  title: 'NR Type II codebook',
  summary: 'Up to two layers of 5G NR Type II, each a weighted sum of two to four beams or ports, for 4 to 32 ports.',
  source: '3GPP TS 38.214, clauses 5.2.2.2.3 and 5.2.2.2.4',
  parameters,
  feedback: sharedFeedback.extend(type2Indices.shape),
  mistakes: [REVERSED_SUBSETS, COARSE_PHASES],
  example: { streams: 2, pskSize: 8, snrDb: 10, channel: EXAMPLE_CHANNEL },
  tradeOffs: [
    { beams: 2 },
    ...[2, 3, 4].map((beams) => ({ beams, pskSize: 8 })),
    { beams: 4, pskSize: 8, subbandAmplitude: true },
  ],
  samples,
  space: type2Space,
  ...combiningScheme(type2Combining),
});
