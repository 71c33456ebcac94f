import { z } from 'zod';
import { MODULATIONS } from '../../link/modulation.ts';
import { snrDbField } from '../../scheme-kit/fields.ts';
import type { Scheme } from '../../scheme-kit/scheme.ts';
import { modelFields } from './model-request.ts';

export const ENGINES = ['semi-analytic', 'monte-carlo'] as const;
export type Engine = (typeof ENGINES)[number];

export const MOST_POINTS = 128;

export const DEFAULT_COUNT = { narrowband: 10_000, ofdm: 10 };

/** What a `simulate` request holds beside the scheme's parameters and the channel model. */
export const settingsFields = z.object({
  nt: z.int().min(1).default(4).describe('Transmit antennas'),
  nr: z.int().min(1).optional().describe('Receive antennas: 1, or 2 on the OFDM channel'),
  modulation: z.enum(MODULATIONS).optional().describe('The Gray-labelled constellation: qpsk unless given'),
  snrDb: z
    .array(snrDbField)
    .min(1)
    .max(MOST_POINTS)
    .default([0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20])
    .describe('Es/N0 in dB, one a point'),
  engine: z.enum(ENGINES).optional().describe('semi-analytic wherever the link has an exact form, else monte-carlo'),
  seed: z.int().min(0).default(1).describe('Keys the random numbers, with the channel number'),
  first: z.int().min(0).max(1e15).default(0).describe('The number of the first channel'),
  count: z
    .int()
    .min(1)
    .max(1e15)
    .optional()
    .describe(`Channels: ${DEFAULT_COUNT.narrowband}, or ${DEFAULT_COUNT.ofdm} OFDM channels`),
  symbolsPerChannel: z.int().min(1).max(10_000).default(1).describe('Symbols, blocks or OFDM symbols in each fade'),
  integrateNorm: z
    .boolean()
    .default(true)
    .describe("Let the semi-analytic engine integrate the channel's norm out; turn it off to measure a slope"),
  feedbackCorrelation: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe('Delayed feedback: the correlation of the real channel with the one that was fed back'),
  coded: z.boolean().default(false).describe('Count bit errors after a convolutional code over each OFDM symbol'),
});
export type Settings = z.infer<typeof settingsFields>;

/** A scheme's own `snrDb` and `modulation` give way to the simulation's. */
export function simulateFields(scheme: Scheme): z.ZodObject {
  return z.object({ ...modelFields.shape, ...scheme.parameters.shape, ...settingsFields.shape });
}

/** A quick request that works. */
export function simulateExample(scheme: Scheme): Record<string, unknown> {
  const { parameters, ...size } = scheme.samples[0];
  return { ...parameters, ...size, snrDb: [0, 5, 10], count: size.subcarriers ? 10 : 1000 };
}
