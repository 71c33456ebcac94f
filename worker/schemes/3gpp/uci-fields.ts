// The fields of `pack` and `unpack`.
import { z } from 'zod';
import { panelFields, singlePanelFeedback } from './single-panel.ts';
import { bitString, indexField, restrictionFields } from './type1-standard.ts';
import { CQI_BITS, SUBBAND_CQI_BITS } from './uci-layout.ts';

const frequencyFormat = z.enum(['wideband', 'subband']).default('wideband');

export const configurationFields = z.object({
  nt: z.int().min(1).describe('Nt, the number of ports'),
  ...panelFields.shape,
  ...restrictionFields.shape,
  uplink: z.enum(['pucch', 'pusch']).describe('The channel that carries the report'),
  csiResources: z.int().min(1).max(8).default(1).describe('How many resources the CRI chooses among'),
  reportLi: z.boolean().default(false).describe('Whether the layer indicator is sent'),
  pmiFormat: frequencyFormat.describe('One i2 for the band, or on pusch one a subband'),
  cqiFormat: frequencyFormat.describe('One CQI a codeword, or on pusch also an offset for each subband'),
  subbands: z.int().min(1).max(19).optional().describe('How many subbands are reported, if a format is subband'),
  subcarriers: z.int().min(1).optional().describe('Plays no part'),
});
export type Configuration = z.infer<typeof configurationFields>;

const offsetField = indexField.max(2 ** SUBBAND_CQI_BITS - 1);

export const reportFields = z.object({
  feedback: singlePanelFeedback.describe('The rank and the PMI'),
  cri: indexField.optional().describe('The chosen resource; by default 0'),
  li: indexField.optional().describe('With reportLi: the strongest layer of the better codeword'),
  cqi: z.array(indexField.max(2 ** CQI_BITS - 1)).describe('The wideband CQI of each codeword: two above four layers'),
  subbandCqi: z
    .array(z.union([z.array(offsetField), offsetField], 'It must be a list of 0 to 3.'))
    .optional()
    .describe('With cqiFormat subband: [codeword][subband], 0 to 3 for the offsets 0, 1, ≥ 2 and ≤ −1'),
});
export type ReportFields = z.infer<typeof reportFields>;

/** MATLAB's jsonencode writes one row as a flat list, and rows of one subband as numbers. */
export function asRows(subbandCqi: readonly (number | number[])[], codewords: number): number[][] {
  const isOneRow = codewords === 1 && !subbandCqi.some(Array.isArray);
  return isOneRow ? [subbandCqi.flat()] : subbandCqi.map((row) => [row].flat());
}

/** A part may also be a list of bits, which is how MATLAB and the exports hold it. A list of one may be a number. */
const partField = z.preprocess((value) => {
  const bits = [value].flat();
  return bits.every((bit) => bit === 0 || bit === 1) ? bits.join('') : value;
}, bitString);

export const partFields = z.object({
  part1: partField.describe('CSI part 1 as 0 and 1, a₀ first; on pucch, the whole report'),
  part2: partField.optional().describe('CSI part 2; on pucch it is empty'),
});
export type PartFields = z.infer<typeof partFields>;

export const unpackFields = configurationFields.extend(partFields.shape);
