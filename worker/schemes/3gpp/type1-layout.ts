// What the Type I codebooks for one panel and for several share: how indices number the entries of a table.
import { BoundedCache } from '../../math/bounded-cache.ts';
import { type BeamGrid, Codewords, type Column, type Entry } from './codewords.ts';
import { bitsFor, type Table } from './standard.ts';
import { type Offset, OVERSAMPLING, type Panel } from './type1-panels.ts';

/** One rank's table, as the standard describes it. */
export interface Layout {
  /** Tells it from every other table. */
  readonly name: string;
  readonly panel: Panel;
  readonly ports: number;
  /** How many values each index takes: i11, i12, i13, each entry of i14 if there is one, and last i2. */
  readonly counts: readonly number[];
  /** Set where the columns are made of half beams. */
  readonly hasHalfBeams?: boolean;
  columns(indices: readonly number[]): Column[];
}

/** In eighths of a turn: −1, and φ₁ = e^{jπ/2}. θ₁ = e^{jπ/4} is one. */
export const MINUS = 4;
export const PHI = 2;

export function gridOf({ n1, n2 }: Panel): BeamGrid {
  const beamsAlong = (elements: number): number => (elements === 1 ? 1 : OVERSAMPLING * elements);
  return { n1, n2, across: beamsAlong(n1), up: beamsAlong(n2) };
}

/** The column on the beam that lies at `offset` from v_{l,m}. */
export function columnAt(l: number, m: number, [k1, k2]: Offset, blocks: readonly number[]): Column {
  return { l: l + k1 * OVERSAMPLING, m: m + k2 * OVERSAMPLING, blocks };
}

/**
 * Up to four layers on v_{l,m} and the beam at `offset` in turn. `blocks` is given the sign of the second
 * polarisation, which is minus for the second of two layers, and for the third and the fourth.
 */
export function beamPair(
  l: number,
  m: number,
  offset: Offset,
  streams: number,
  blocks: (sign: number) => number[],
): Column[] {
  const columns: Column[] = [];
  for (let layer = 0; layer < streams; layer++) {
    const isMinus = layer >= (streams === 2 ? 1 : 2);
    columns.push(columnAt(l, m, layer % 2 ? offset : [0, 0], blocks(isMinus ? MINUS : 0)));
  }
  return columns;
}

export function entryCount(counts: readonly number[]): number {
  return counts.reduce((product, count) => product * count);
}

/** Entries are in the order of their indices, i2 running fastest. */
export function entryAt(indices: readonly number[], counts: readonly number[]): number {
  return indices.reduce((entry, index, k) => entry * counts[k] + index, 0);
}

export function indicesAt(entry: number, counts: readonly number[]): number[] {
  const indices = [...counts];
  for (let k = counts.length - 1, rest = entry; k >= 0; rest = Math.floor(rest / counts[k--])) {
    indices[k] = rest % counts[k];
  }
  return indices;
}

function buildTable({ panel, ports, counts, columns, hasHalfBeams }: Layout): Table {
  const entryOf = (entry: number): Entry => {
    const all = columns(indicesAt(entry, counts));
    return { columns: all, energy: ports * all.length };
  };
  const codewords = new Codewords(gridOf(panel), ports, entryCount(counts), entryOf, hasHalfBeams);
  const widebandBits = counts.slice(0, -1).reduce((bits, count) => bits + bitsFor(count), 0);
  return { codewords, firstReported: 0, groupSize: counts[counts.length - 1], widebandBits };
}

const tables = new BoundedCache<Table>(({ codewords }) => codewords.bytes);

export function tableOf(layout: Layout): Table {
  return tables.get(layout.name, () => buildTable(layout));
}
