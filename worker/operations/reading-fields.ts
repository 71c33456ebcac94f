// The options that say how to read a channel. They are fields of a request, query fields, and flags of the commands.

import { z } from 'zod';
import { type FileOptions, RAW_TYPES } from '../formats/core/file-options.ts';
import { COMPLEX_FORMS } from '../formats/core/pairs.ts';
import { complexField } from '../scheme-kit/fields.ts';
import { LAYOUT_NAMES } from './axes.ts';
import { type Body, startReading } from './context.ts';
import { readFields } from './read-fields.ts';

const countedFromOne = z.array(z.int().min(1)).min(1).max(256).optional();

export const sizeFields = z.object({
  nr: z.int().min(1).optional().describe('Nr, the number of receive antennas'),
  nt: z.int().min(1).optional().describe('Nt, the number of transmit antennas'),
  subcarriers: z.int().min(1).optional().describe('The number of subcarriers'),
});

/** For the arrays of a request that has no channel. */
export const spellingFields = z.object({
  complex: z.literal('pairs').optional().describe('Read a last axis of two as (re, im)'),
});

/** The options that only a file can follow. */
export const fileFields = z.object({
  variable: z.string().optional().describe('Which array of a file to read, such as H, csi{3}.csi or /run2/H'),
  dtype: z.enum(RAW_TYPES).optional().describe('The file is raw samples: complex64, complex128 or int16'),
  rxPorts: countedFromOne.describe('The ports of S-parameters that receive, such as 3,4'),
  txPorts: countedFromOne.describe('The ports of S-parameters that transmit, such as 1,2'),
});

export const readingFields = z.object({
  layout: z
    .enum(LAYOUT_NAMES)
    .optional()
    .describe(`The axes as a tool saves them: ${LAYOUT_NAMES.join(', ')}`),
  axes: z
    .union([z.string().max(200), z.array(z.string()).max(8)])
    .optional()
    .describe('The order of the axes, from batch, subcarrier, rx and tx, such as "tx,rx,batch"'),
  ...sizeFields.shape,
  complex: z
    .enum(COMPLEX_FORMS)
    .optional()
    .describe('Where a real array keeps re and im: pairs, interleaved, planes or halves; none if it is real'),
  imaginaryFirst: z.boolean().optional().describe('The imaginary part comes before the real part'),
  ...fileFields.shape,
  skipColumns: countedFromOne.describe('The columns of a matrix that are no antennas, counted from 1'),
  unitPower: z
    .enum(['all', 'each'])
    .optional()
    .describe('Normalise to a mean power of 1: all channels together, or each'),
});
export type ReadingOptions = z.infer<typeof readingFields>;

export const channelFields = z.object({
  channel: complexField('H, Nr × Nt. Further axes in front are subcarriers, where the scheme has them, and a batch'),
  ...readingFields.shape,
});

const readerFields = fileFields.extend({ complex: readingFields.shape.complex });

/** What the reader of a file must know of these options. Any other field of `fields` is ignored. */
export function fileOptionsOf(fields: Body, maxElements?: number): FileOptions {
  const options = readFields(readerFields, fields, startReading(fields));
  return { ...options, complex: options.complex ?? (placesParts(fields) ? 'planes' : undefined), maxElements };
}

/** Whether the fields say where re and im are. */
export function placesParts({ complex, axes }: Body): boolean {
  return complex !== undefined || [axes].flat().some((names) => typeof names === 'string' && /\bpart\b/i.test(names));
}
