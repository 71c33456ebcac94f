// The order and the widths of the fields of one CSI report, TS 38.212 clauses 6.3.1.1.2 and 6.3.2.1.2.
import { bitsFor } from './standard.ts';
import type { Type1Codebook } from './type1-standard.ts';

export const PARTS = ['part1', 'part2'] as const;
export type Part = (typeof PARTS)[number];

/** What both ends know before a report is sent. */
export interface ReportFormat {
  readonly codebook: Type1Codebook;
  readonly uplink: 'pucch' | 'pusch';
  readonly csiResources: number;
  /** In rising order. */
  readonly allowedRanks: readonly number[];
  readonly reportLi: boolean;
  /** How many subbands have an i2 of their own, and how many a CQI; 0 for a wideband format. */
  readonly pmiSubbands: number;
  readonly cqiSubbands: number;
}

/** One number of a report. Its name is its place in a request, but for `ri` and `padding`. */
export interface Slot {
  readonly name: string;
  readonly bits: number;
}

export const CQI_BITS = 4;
export const SUBBAND_CQI_BITS = 2;

/** A codeword carries up to four layers, and has a CQI of its own. */
export function codewordsOf(streams: number): number {
  return streams > 4 ? 2 : 1;
}

export function lengthOf(slots: readonly Slot[]): number {
  return slots.reduce((length, { bits }) => length + bits, 0);
}

/** The start of part 1, which does not depend on the rank. */
export function headSlots({ csiResources, allowedRanks }: ReportFormat): Slot[] {
  return [
    { name: 'cri', bits: bitsFor(csiResources) },
    { name: 'ri', bits: bitsFor(allowedRanks.length) },
  ];
}

/** The groups of slots that depend on the rank. One that is not sent is empty. */
function slotsOf(
  format: ReportFormat,
  streams: number,
): Record<'li' | 'widebandPmi' | 'firstCqi' | 'secondCqi' | 'subbandPmi', Slot[]> {
  const [i11, i12, i13, i2] = format.codebook.layout(streams).counts.map(bitsFor);
  const x1 = Object.entries({ i11, i12, i13 }).map(([name, bits]) => ({ name: `feedback.${name}`, bits }));
  const x2 = Array.from({ length: format.pmiSubbands || 1 }, (_, k) => ({ name: `feedback.i2[${k}]`, bits: i2 }));
  return {
    li: format.reportLi ? [{ name: 'li', bits: Math.min(2, bitsFor(streams)) }] : [],
    widebandPmi: format.pmiSubbands > 0 ? x1 : [...x1, ...x2],
    subbandPmi: format.pmiSubbands > 0 ? x2 : [],
    firstCqi: [{ name: 'cqi[0]', bits: CQI_BITS }],
    secondCqi: codewordsOf(streams) > 1 ? [{ name: 'cqi[1]', bits: CQI_BITS }] : [],
  };
}

/** Table 6.3.1.1.2-7. Zeros give every rank the same length, so that the report can be decoded before its rank is known. */
function onPucch(format: ReportFormat, streams: number): Record<Part, Slot[]> {
  const lengthAt = (rank: number): number => lengthOf(Object.values(slotsOf(format, rank)).flat());
  const padding = { name: 'padding', bits: Math.max(...format.allowedRanks.map(lengthAt)) - lengthAt(streams) };
  const { li, widebandPmi, firstCqi, secondCqi } = slotsOf(format, streams);
  return { part1: [...headSlots(format), ...li, padding, ...widebandPmi, ...firstCqi, ...secondCqi], part2: [] };
}

/** Tables 6.3.2.1.2-3, -4 and -5. The odd subbands come last, since they are the first to be dropped. */
function onPusch(format: ReportFormat, streams: number): Record<Part, Slot[]> {
  const { li, widebandPmi, subbandPmi, firstCqi, secondCqi } = slotsOf(format, streams);
  const subbandCqi = (codeword: number): Slot[] =>
    Array.from({ length: codeword < codewordsOf(streams) ? format.cqiSubbands : 0 }, (_, k) => ({
      name: `subbandCqi[${codeword}][${k}]`,
      bits: SUBBAND_CQI_BITS,
    }));
  const subbands = [0, 1].flatMap((parity) =>
    [subbandCqi(1), subbandPmi].flatMap((slots) => slots.filter((_, k) => k % 2 === parity)),
  );
  return {
    part1: [...headSlots(format), ...firstCqi, ...subbandCqi(0)],
    part2: [...secondCqi, ...li, ...widebandPmi, ...subbands],
  };
}

export function reportSlots(format: ReportFormat, streams: number): Record<Part, Slot[]> {
  return (format.uplink === 'pucch' ? onPucch : onPusch)(format, streams);
}
