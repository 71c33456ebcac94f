// A CSI report of `nr-type1` to and from the bits that carry it, before CRC and coding.
import { InputError } from '../../messages/input-error.ts';
import { required, requireLength } from '../../scheme-kit/fields.ts';
import { allowedRanksOf } from './ranks.ts';
import { singlePanelCodebook } from './single-panel.ts';
import { layers, requireInTable, requireRank, type Standard } from './standard.ts';
import { readChoice } from './transmitter.ts';
import { type Type1Feedback, type1Standard } from './type1-standard.ts';
import { asRows, type Configuration, type PartFields, type ReportFields } from './uci-fields.ts';
import {
  codewordsOf,
  headSlots,
  lengthOf,
  PARTS,
  type Part,
  type ReportFormat,
  reportSlots,
  type Slot,
} from './uci-layout.ts';

/** The numbers of a report, by the names of their slots. */
type Numbers = Map<string, number>;

interface Coder extends ReportFormat {
  readonly standard: Standard<Type1Feedback>;
}

function subbandsOf(given: Configuration, field: 'pmiFormat' | 'cqiFormat'): number {
  if (given[field] === 'wideband') return 0;
  if (given.uplink === 'pusch')
    return required(given.subbands, 'subbands', `${field} is subband, so give their number`);
  throw new InputError(field, `${field} is subband, but a report on pucch is wideband here. Set uplink to pusch.`);
}

function coderOf(given: Configuration): Coder {
  const codebook = singlePanelCodebook(given, given.nt);
  const [pmiSubbands, cqiSubbands] = [subbandsOf(given, 'pmiFormat'), subbandsOf(given, 'cqiFormat')];
  // To the codebook, each subband is one subcarrier.
  const standard = type1Standard(codebook, given, pmiSubbands || undefined);
  return { ...given, codebook, standard, allowedRanks: allowedRanksOf(standard), pmiSubbands, cqiSubbands };
}

function refuseUnsent(value: unknown, field: string, remedy: string): void {
  if (value !== undefined) throw new InputError(field, `${field} would not be sent. Leave it out, or set ${remedy}.`);
}

function layerIndicator({ reportLi }: Coder, li: number | undefined, streams: number): number {
  if (!reportLi) refuseUnsent(li, 'li', 'reportLi');
  const value = reportLi && streams > 1 ? required(li, 'li', 'reportLi is set') : (li ?? 0);
  return requireInTable(value, Math.min(streams, 4), 'li', layers(streams));
}

function subbandOffsets({ cqiSubbands }: Coder, { subbandCqi }: ReportFields, streams: number): number[][] {
  if (cqiSubbands === 0) {
    refuseUnsent(subbandCqi, 'subbandCqi', 'cqiFormat to subband');
    return [];
  }
  const rows = asRows(required(subbandCqi, 'subbandCqi', 'cqiFormat is subband'), codewordsOf(streams));
  requireLength(rows, codewordsOf(streams), 'subbandCqi', `a list for each codeword of ${layers(streams)}`);
  for (const [k, row] of rows.entries()) requireLength(row, cqiSubbands, `subbandCqi[${k}]`, 'one for each subband');
  return rows;
}

/** Throws an `InputError` for a report that may not be sent. `rank` is the request's `streams`, if it has one. */
function checkedNumbers(coder: Coder, report: ReportFields, rank?: number): { streams: number; numbers: Numbers } {
  const { standard, pmiSubbands, csiResources } = coder;
  const why = pmiSubbands > 0 ? 'one for each subband' : 'since pmiFormat is wideband';
  requireLength([report.feedback.i2].flat(), pmiSubbands || 1, 'feedback.i2', why);
  const choice = readChoice(standard, report.feedback, rank);
  const { streams } = choice;
  const { i11 = 0, i12 = 0, i13 = 0, i2 } = standard.feedback(choice);
  requireLength(report.cqi, codewordsOf(streams), 'cqi', `one for each codeword of ${layers(streams)}`);
  const listed = (name: string, list: readonly number[]): [string, number][] =>
    list.map((value, k) => [`${name}[${k}]`, value]);
  const numbers = new Map([
    ['cri', requireInTable(report.cri ?? 0, csiResources, 'cri', `csiResources = ${csiResources}`)],
    ['ri', coder.allowedRanks.indexOf(streams)],
    ['li', layerIndicator(coder, report.li, streams)],
    ['feedback.i11', i11],
    ['feedback.i12', i12],
    ['feedback.i13', i13],
    ...listed('feedback.i2', [i2].flat()),
    ...listed('cqi', report.cqi),
    ...subbandOffsets(coder, report, streams).flatMap((row, k) => listed(`subbandCqi[${k}]`, row)),
  ]);
  return { streams, numbers };
}

/** `streams` gives the rank if `feedback` leaves it out. */
export type PackRequest = Configuration & ReportFields & { readonly streams?: number };

/** A slot's bits, the most significant first. */
export interface WrittenSlot {
  readonly name: string;
  readonly text: string;
}

export function packSlots(request: PackRequest): Record<Part, WrittenSlot[]> {
  const coder = coderOf(request);
  if (request.streams !== undefined) requireRank(request.streams, coder.standard, 'streams');
  const { streams, numbers } = checkedNumbers(coder, request, request.streams);
  const { part1, part2 } = reportSlots(coder, streams);
  const written = ({ name, bits }: Slot): WrittenSlot => ({
    name,
    text: bits === 0 ? '' : (numbers.get(name) ?? 0).toString(2).padStart(bits, '0'),
  });
  return { part1: part1.map(written), part2: part2.map(written) };
}

export function joined(slots: readonly WrittenSlot[]): string {
  return slots.map(({ text }) => text).join('');
}

export function pack(request: PackRequest): Record<Part, string> {
  const { part1, part2 } = packSlots(request);
  return { part1: joined(part1), part2: joined(part2) };
}

function readSlots(text: string, slots: readonly Slot[]): Numbers {
  let at = 0;
  return new Map(
    slots.map(({ name, bits }) => {
      at += bits;
      return [name, Number.parseInt(`0${text.slice(at - bits, at)}`, 2)];
    }),
  );
}

function readRank(coder: Coder, part1: string): number {
  const { allowedRanks } = coder;
  // Part 1 has one length for all ranks.
  requireBits('part1', part1, reportSlots(coder, allowedRanks[0]).part1, 'in this configuration');
  const ri = readSlots(part1, headSlots(coder)).get('ri') ?? 0;
  if (ri < allowedRanks.length) return allowedRanks[ri];
  throw new InputError(
    'part1',
    `In part1, the RI is ${ri}, but it counts from 0 among the ranks ${allowedRanks.join(', ')}.`,
  );
}

function requireBits(part: Part, text: string, slots: readonly Slot[], when: string): void {
  if (text.length === lengthOf(slots)) return;
  throw new InputError(part, `${part} must have ${lengthOf(slots)} bits ${when}, but it has ${text.length}.`);
}

function reportOf(coder: Coder, streams: number, numbers: Numbers): ReportFields {
  const value = (name: string): number => numbers.get(name) ?? 0;
  const list = (name: string, length: number): number[] => Array.from({ length }, (_, k) => value(`${name}[${k}]`));
  const [i11, i12, i13] = ['i11', 'i12', 'i13'].map((name) => value(`feedback.${name}`));
  const i2 = coder.pmiSubbands > 0 ? list('feedback.i2', coder.pmiSubbands) : value('feedback.i2[0]');
  const cqi = list('cqi', codewordsOf(streams));
  return {
    feedback: { i11, i12, i13, i2, streams },
    cri: value('cri'),
    ...(coder.reportLi && { li: value('li') }),
    cqi,
    ...(coder.cqiSubbands > 0 && { subbandCqi: cqi.map((_, k) => list(`subbandCqi[${k}]`, coder.cqiSubbands)) }),
  };
}

export function unpack(request: Configuration & PartFields): ReportFields {
  const coder = coderOf(request);
  const texts = { part1: request.part1, part2: request.part2 ?? '' };
  const streams = readRank(coder, texts.part1);
  const slots = reportSlots(coder, streams);
  requireBits('part2', texts.part2, slots.part2, `on ${coder.uplink} for the ${layers(streams)} of part1`);
  const numbers = new Map(PARTS.flatMap((part) => [...readSlots(texts[part], slots[part])]));
  if (numbers.get('padding')) {
    throw new InputError('part1', `In part1, the padding before the PMI of ${layers(streams)} is not all zeros.`);
  }
  const report = reportOf(coder, streams, numbers);
  try {
    checkedNumbers(coder, report);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const part = slots.part2.some(({ name }) => name.startsWith(error.field)) ? 'part2' : 'part1';
    throw new InputError(part, `In ${part}, ${error.message}`);
  }
  return report;
}
