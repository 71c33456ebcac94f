// The options that say how to read a channel. They are fields of a request, query fields, and flags of the commands.

import { z } from 'zod';
import type { FileOptions } from '../formats/array-file.ts';
import { complexField } from '../scheme-kit/fields.ts';
import type { Body } from './context.ts';

export const sizeFields = z.object({
  nr: z.int().min(1).optional().describe('Nr, the number of receive antennas'),
  nt: z.int().min(1).optional().describe('Nt, the number of transmit antennas'),
  subcarriers: z.int().min(1).optional().describe('The number of subcarriers'),
});

export const spellingFields = z.object({
  complex: z.literal('pairs').optional().describe('Read a last axis of two as (re, im)'),
});

export const readingFields = z.object({
  ...sizeFields.shape,
  axes: z
    .union([z.string().max(200), z.array(z.string()).max(8)])
    .optional()
    .describe('The order of the axes, from batch, subcarrier, rx and tx, such as "tx,rx,batch"'),
  ...spellingFields.shape,
  variable: z.string().optional().describe('Which array of a file to read'),
});

export const channelFields = z.object({
  channel: complexField('H, Nr × Nt. Further axes in front are subcarriers, where the scheme has them, and a batch'),
  ...readingFields.shape,
});

/** What the reader of a file must know of these options. Any other field of `fields` is ignored. */
export function fileOptionsOf(fields: Body, maxElements?: number): FileOptions {
  const variable = typeof fields.variable === 'string' ? fields.variable : undefined;
  return { variable, pairs: fields.complex === 'pairs', maxElements };
}
