// What a 3GPP scheme is made from: a table for each rank, and the way in which its feedback names their entries.
import { InputError } from '../../messages/input-error.ts';
import { type Codewords, type Entry, listedCodewords } from './codewords.ts';

/** A standard's codebook for one number of ports and one rank. */
export interface Table {
  /** In the standard's order and with its scaling. */
  readonly codewords: Codewords;
  /** The entries before this one may be transmitted but not reported. */
  readonly firstReported: number;
  /** Under a subset restriction, 1 for each entry that may not be used. */
  readonly barred?: Uint8Array;
  /** Runs of this many entries share their wideband indices, and each subband chooses within one run. */
  readonly groupSize: number;
  /** The size of the indices that choose the run. */
  readonly widebandBits: number;
}

/** A report, free of any standard's numbering: the rank, and an entry of its table for each subband. */
export interface Choice {
  readonly streams: number;
  readonly entries: readonly number[];
}

export interface Ranked {
  readonly streams?: number;
}

/** `joint` finds the best wideband and subband indices together; `two-step` settles the wideband ones first. */
export const SEARCHES = ['joint', 'two-step'] as const;
export type Search = (typeof SEARCHES)[number];

/** One configuration of a standard: its tables, and how its feedback names their entries. */
export interface Standard<Feedback extends Ranked> {
  readonly mostStreams: number;
  /** The ranks that may be reported, in rising order; by default, all. */
  readonly allowedRanks?: readonly number[];
  /** Bounds a rank that the receiver chooses. */
  readonly maxStreams?: number;
  /** The subcarriers that share an entry; by default, all. */
  readonly subbandSize?: number;
  readonly search?: Search;
  /** The number of entries, known without building them. */
  count(streams: number): number;
  table(streams: number): Table;
  feedback(choice: Choice): Feedback;
  /** Throws an `InputError` for indices that the standard does not have. */
  entries(feedback: Feedback, streams: number): number[];
  /** Further fields of the answer to `codebook`. */
  codebookDetails?(streams: number): Record<string, unknown>;
}

export function bitsFor(count: number): number {
  return Math.ceil(Math.log2(count));
}

export function layers(streams: number): string {
  return streams === 1 ? '1 layer' : `${streams} layers`;
}

/** A table whose entries are named by one index. */
export function indexedTable(entries: readonly Entry[], firstReported = 0): Table {
  const codewords = listedCodewords(entries);
  return { codewords, firstReported, groupSize: 1, widebandBits: bitsFor(codewords.pages - firstReported) };
}

export function isReportable({ firstReported, barred }: Table, entry: number): boolean {
  return entry >= firstReported && !barred?.[entry];
}

/** Sets the score of each entry that may not be reported to −∞. */
export function barEntries({ firstReported, barred }: Table, scores: Float64Array): Float64Array {
  for (let entry = 0; entry < (barred?.length ?? firstReported); entry++) {
    if (entry < firstReported || barred?.[entry]) scores[entry] = Number.NEGATIVE_INFINITY;
  }
  return scores;
}

export function requireRank(
  streams: number,
  { mostStreams, allowedRanks }: Pick<Standard<Ranked>, 'mostStreams' | 'allowedRanks'>,
  field: string,
): void {
  if (streams <= mostStreams && (allowedRanks?.includes(streams) ?? true)) return;
  const rule =
    streams > mostStreams
      ? `this configuration has at most ${layers(mostStreams)}`
      : `allowedRanks permits only ${allowedRanks?.join(', ')}`;
  throw new InputError(field, `${field} is ${streams}, which is outside the standard: ${rule}.`);
}

export function requirePorts(nt: number, supported: readonly number[]): void {
  if (supported.includes(nt)) return;
  const counts = `${supported.slice(0, -1).join(', ')} or ${supported.at(-1)}`;
  throw new InputError('nt', `Nt is ${nt}, but this codebook is for ${counts} ports. Check which axis is Nt.`);
}

/** `setting` says which table was looked in, as in "2 layers on 4 ports". */
export function requireInTable(value: number, count: number, field: string, setting: string): number {
  if (value < count) return value;
  const range = count === 1 ? 'can only be 0' : `runs from 0 to ${count - 1}`;
  throw new InputError(field, `${field} is ${value}, which is outside the standard: for ${setting} it ${range}.`);
}
