import { z } from 'zod';
import { InputError } from '../../messages/input-error.ts';
import { defineScheme, type Sample, type TransmitterSize } from '../../scheme-kit/scheme.ts';
import { EXAMPLE_CHANNEL } from '../../scheme-kit/sources.ts';
import { basisOf } from './basis.ts';
import { type Combining, circleOf } from './combining.ts';
import { combiningScheme, sharedFeedback, sharedParameters } from './combining-scheme.ts';
import { quantiseEtype2 } from './etype2-quantiser.ts';
import {
  type Etype2Indices,
  type Etype2Setting,
  type Etype2Sizes,
  etype2Indices,
  readEtype2,
} from './etype2-report.ts';
import { ETYPE2_ROUNDS } from './etype2-taps.ts';
import { REVERSED_SUBSETS, STRONGEST_AS_POSITION } from './mistakes.ts';
import { etype2Space } from './space.ts';

const parameters = sharedParameters.extend({
  paramCombination: z.int().min(1).max(8).default(1).describe("The row of the standard's table of L, p and β"),
  pmiSubbandsPerCqiSubband: z.int().min(1).max(2).default(1).describe('R; subbandSize is always that of a PMI subband'),
});
type Parameters = z.infer<typeof parameters>;

/** TS 38.214 Table 5.2.2.2.5-1: L, p for ranks 1 and 2, p for ranks 3 and 4 if it has them, and β. */
const COMBINATIONS: readonly { beams: number; low: number; high?: number; beta: number }[] = [
  { beams: 2, low: 1 / 4, high: 1 / 8, beta: 1 / 4 },
  { beams: 2, low: 1 / 4, high: 1 / 8, beta: 1 / 2 },
  { beams: 4, low: 1 / 4, high: 1 / 8, beta: 1 / 4 },
  { beams: 4, low: 1 / 4, high: 1 / 8, beta: 1 / 2 },
  { beams: 4, low: 1 / 4, high: 1 / 4, beta: 3 / 4 },
  { beams: 4, low: 1 / 2, high: 1 / 4, beta: 1 / 2 },
  { beams: 6, low: 1 / 4, beta: 1 / 2 },
  { beams: 6, low: 1 / 4, beta: 3 / 4 },
];

/** The most PMI subbands that a bandwidth part can have, for R = 1 and 2. */
const MOST_SUBBANDS = [19, 37];

function requireCombination(
  { paramCombination, pmiSubbandsPerCqiSubband, portSelection }: Parameters,
  nt: number,
): void {
  const refusal = (rule: string): InputError =>
    new InputError('paramCombination', `paramCombination is ${paramCombination}, but ${rule}.`);
  if (nt === 4 && paramCombination > 2) throw refusal('four ports allow only 1 and 2');
  if (paramCombination > 6 && (nt < 32 || pmiSubbandsPerCqiSubband > 1 || portSelection)) {
    throw refusal('7 and 8 need 32 ports, a pmiSubbandsPerCqiSubband of 1, and no portSelection');
  }
}

function requireSubbands(subbands: number, ratio: number, subcarriers = 1): void {
  const most = MOST_SUBBANDS[ratio - 1];
  if (subbands <= most) return;
  const rule = `with a pmiSubbandsPerCqiSubband of ${ratio} there are at most ${most}`;
  const remedy = `Set subbandSize to ${Math.ceil(subcarriers / most)} or more`;
  throw new InputError('subbandSize', `${subcarriers} subcarriers make ${subbands} subbands, but ${rule}. ${remedy}.`);
}

/** The sizes of a report of this rank. */
export function etype2Sizes(combination: number, ratio: number, subbands: number, streams: number): Etype2Sizes {
  const { beams, low, high = low, beta } = COMBINATIONS[combination - 1];
  const tapsFor = (share: number): number => Math.ceil((share * subbands) / ratio);
  return {
    beams,
    subbands,
    tapCount: tapsFor(streams > 2 ? high : low),
    budget: Math.ceil(beta * 2 * beams * tapsFor(low)),
  };
}

function etype2Combining(given: Parameters, size: TransmitterSize, subbands = 1): Combining<Etype2Indices> {
  const { paramCombination, pmiSubbandsPerCqiSubband: ratio } = given;
  requireCombination(given, size.nt);
  requireSubbands(subbands, ratio, size.subcarriers);
  const circle = circleOf(subbands);
  const settingOf = (streams: number): Etype2Setting => ({
    ...etype2Sizes(paramCombination, ratio, subbands, streams),
    circle,
  });
  const { beams, budget } = settingOf(1);
  const reason = 'this setting has K0 = 1, and a report of at most 2·K0 coefficients has at most 2 layers';
  return {
    basis: basisOf(given, size.nt, beams),
    mostStreams: COMBINATIONS[paramCombination - 1].high ? 4 : 2,
    rankLimit: budget === 1 ? { streams: 2, reason } : undefined,
    layerCost: (ETYPE2_ROUNDS + 1) * (10_000 + 2 * beams * subbands * (200 + 12 * subbands)),
    read: (indices, streams) => readEtype2(settingOf(streams), indices, streams),
    quantise: (targets) => quantiseEtype2(settingOf(targets.length), targets),
  };
}

const samples: readonly Sample[] = [
  { nr: 2, nt: 16, subcarriers: 13, parameters: { n1: 4, n2: 2, paramCombination: 6, snrDb: 10 } },
  { nr: 2, nt: 8, parameters: { paramCombination: 4, streams: 1 } },
  { nr: 4, nt: 32, subcarriers: 10, parameters: { n1: 4, n2: 4, paramCombination: 5, subbandSize: 2, snrDb: 15 } },
  { nr: 2, nt: 4, subcarriers: 21, parameters: { paramCombination: 2, pmiSubbandsPerCqiSubband: 2, streams: 2 } },
  { nr: 2, nt: 8, subcarriers: 5, parameters: { portSelection: true, paramCombination: 2, streams: 1 } },
];

export const nrEtype2 = defineScheme({
  id: 'nr-etype2',
  title: 'NR enhanced Type II codebook',
  summary: 'Up to four layers of 5G NR enhanced Type II, compressed to a few beams and delay taps, for 4 to 32 ports.',
  source: '3GPP TS 38.214, clauses 5.2.2.2.5 and 5.2.2.2.6',
  parameters,
  feedback: sharedFeedback.extend(etype2Indices.shape),
  mistakes: [REVERSED_SUBSETS, STRONGEST_AS_POSITION],
  example: { streams: 2, paramCombination: 2, snrDb: 10, channel: EXAMPLE_CHANNEL },
  tradeOffs: COMBINATIONS.map((_, row) => ({ paramCombination: row + 1 })),
  samples,
  space: etype2Space,
  ...combiningScheme(etype2Combining),
});
