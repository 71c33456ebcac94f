// What `nr-type1` and `nr-type1-multipanel` share: their fields, their restrictions, and how indices name entries.
import { z } from 'zod';
import { InputError } from '../../messages/input-error.ts';
import { required, requireLength } from '../../scheme-kit/fields.ts';
import { layers, requireInTable, requireRank, SEARCHES, type Standard, type Table } from './standard.ts';
import { requireBitmapLength, requireUnrestricted, restrictedTable } from './subset-restriction.ts';
import { entryAt, entryCount, indicesAt, type Layout, tableOf } from './type1-layout.ts';

export const MOST_TYPE1_STREAMS = 8;
const DEFAULT_MAX_STREAMS = 4;

export const bitString = z.string().regex(/^[01]*$/, 'It must hold only the characters 0 and 1.');

export const subbandFields = z.object({
  subbandSize: z.int().min(1).optional().describe('Subcarriers that share one i2; by default 1'),
  search: z
    .enum(SEARCHES)
    .optional()
    .describe("By default joint; two-step chooses i1 with one i2 for the whole band, and then each subband's i2"),
});

export const restrictionFields = z.object({
  maxStreams: z.int().min(1).max(MOST_TYPE1_STREAMS).optional().describe('The highest rank to choose; by default 4'),
  allowedRanks: z
    .array(z.int().min(1))
    .min(1)
    .max(MOST_TYPE1_STREAMS)
    .optional()
    .describe('The RI restriction: the ranks that may be reported; by default all'),
  subsetRestriction: bitString
    .optional()
    .describe('The codebook subset restriction: 1 for each beam that may be used, with a(0) last; by default all'),
});

export type Type1Options = z.infer<typeof subbandFields> & z.infer<typeof restrictionFields>;

export const indexField = z.int().min(0);

export const beamIndexFields = z.object({
  i11: indexField.optional().describe('i₁,₁: the beam along N1'),
  i12: indexField.optional().describe('i₁,₂: the beam along N2'),
});

export const i2Field = z.union(
  [indexField, z.array(indexField)],
  'It must be a whole number from 0, or a list of them.',
);

export interface Type1Feedback {
  readonly i11?: number;
  readonly i12?: number;
  readonly i13?: number;
  readonly i14?: number[];
  readonly i2: number | number[];
  readonly streams?: number;
}

/** The tables of one antenna array and mode. */
export interface Type1Codebook {
  /** Completes "reports of 2 layers on …". */
  readonly description: string;
  readonly mostStreams: number;
  layout(streams: number): Layout;
}

/** An index that has only the value 0 is not reported, so it may be left out. */
function widebandIndices(given: Type1Feedback, counts: readonly number[], setting: string): number[] {
  const beams = (['i11', 'i12', 'i13'] as const).map((name, k) => {
    const field = `feedback.${name}`;
    const value = counts[k] === 1 ? (given[name] ?? 0) : required(given[name], field, `${setting} need it`);
    return requireInTable(value, counts[k], field, setting);
  });
  const [i14, i14Counts] = [given.i14 ?? [], counts.slice(3, -1)];
  requireLength(i14, i14Counts.length, 'feedback.i14', 'ng − 1 in mode 1 and two in mode 2');
  return [...beams, ...i14.map((value, k) => requireInTable(value, i14Counts[k], `feedback.i14[${k}]`, setting))];
}

function subbandIndices({ i2 }: Type1Feedback, count: number, subbands: number, setting: string): number[] {
  const values = [i2].flat();
  const wideband = values.length === 1 ? ' (a wideband report needs a subbandSize as large as subcarriers)' : '';
  const why = `one for each subband that subcarriers and subbandSize give${wideband}`;
  requireLength(values, subbands, 'feedback.i2', why);
  return values.map((value, k) => requireInTable(value, count, `feedback.i2${subbands > 1 ? `[${k}]` : ''}`, setting));
}

export function readAllowedRanks(ranks: readonly number[], mostStreams: number): number[] {
  for (const [k, rank] of ranks.entries()) {
    requireRank(rank, { mostStreams }, `allowedRanks[${k}]`);
    if (ranks.indexOf(rank) < k) throw new InputError('allowedRanks', `allowedRanks has ${rank} twice.`);
  }
  return ranks.toSorted((a, b) => a - b);
}

/** Remembers one value for each rank. */
function byRank<Value>(make: (streams: number) => Value): (streams: number) => Value {
  const values: Value[] = [];
  return (streams) => (values[streams] ??= make(streams));
}

export function type1Standard(
  codebook: Type1Codebook,
  options: Type1Options,
  subcarriers?: number,
): Standard<Type1Feedback> {
  const { mostStreams } = codebook;
  const { subbandSize = 1, subsetRestriction: bitmap } = options;
  const layout = byRank(codebook.layout);
  const allowedRanks = options.allowedRanks && readAllowedRanks(options.allowedRanks, mostStreams);
  if (bitmap !== undefined) requireBitmapLength(bitmap, layout(1));
  return {
    mostStreams,
    allowedRanks,
    maxStreams: options.maxStreams ?? DEFAULT_MAX_STREAMS,
    subbandSize,
    search: options.search,
    count: (streams) => entryCount(layout(streams).counts),
    table: byRank((streams): Table => (bitmap ? restrictedTable(layout(streams), bitmap) : tableOf(layout(streams)))),
    codebookDetails: (streams) => ({ indexCounts: layout(streams).counts }),
    feedback({ streams, entries }) {
      const { counts } = layout(streams);
      const [i11, i12, i13, ...i14] = indicesAt(entries[0], counts).slice(0, -1);
      const i2 = entries.map((entry) => entry % counts[counts.length - 1]);
      return { i11, i12, i13, ...(i14.length > 0 && { i14 }), i2: subcarriers === undefined ? i2[0] : i2, streams };
    },
    entries(indices, streams) {
      if (options.subbandSize !== undefined)
        required(subcarriers, 'subcarriers', 'subbandSize divides them into subbands');
      const { counts } = layout(streams);
      const setting = `reports of ${layers(streams)} on ${codebook.description}`;
      const first = entryAt([...widebandIndices(indices, counts, setting), 0], counts);
      const subbands = Math.ceil((subcarriers ?? 1) / subbandSize);
      const entries = subbandIndices(indices, counts[counts.length - 1], subbands, setting).map((i2) => first + i2);
      if (bitmap) requireUnrestricted(layout(streams), bitmap, entries);
      return entries;
    },
  };
}
