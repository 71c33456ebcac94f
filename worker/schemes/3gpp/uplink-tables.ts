import { type Entry, entryOf } from './codewords.ts';
import { indexedTable, type Table } from './standard.ts';

/** The values of the higher-layer parameter codebookSubset. */
export const SUBSETS = ['fullyAndPartialAndNonCoherent', 'partialAndNonCoherent', 'nonCoherent'] as const;
export type Subset = (typeof SUBSETS)[number];

/** Matrices that share the factor 1/√`energy`. An entry that leaves ports silent has less than unit norm. */
function over(energy: number, texts: readonly string[]): Entry[] {
  return texts.map((text) => entryOf(text, energy));
}

/** TS 38.211 Table 6.3.1.5-1: one layer, two ports. */
const ONE_LAYER_TWO_PORTS = over(2, ['1 0', '0 1', '1 1', '1 -1', '1 j', '1 -j']);

/** TS 38.211 Table 6.3.1.5-3: one layer, four ports. */
const ONE_LAYER = [
  over(4, ['1 0 0 0', '0 1 0 0', '0 0 1 0', '0 0 0 1']),
  over(4, ['1 0 1 0', '1 0 -1 0', '1 0 j 0', '1 0 -j 0']),
  over(4, ['0 1 0 1', '0 1 0 -1', '0 1 0 j', '0 1 0 -j']),
  over(4, ['1 1 1 1', '1 1 j j', '1 1 -1 -1', '1 1 -j -j']),
  over(4, ['1 j 1 j', '1 j j -1', '1 j -1 -j', '1 j -j 1']),
  over(4, ['1 -1 1 -1', '1 -1 j -j', '1 -1 -1 1', '1 -1 -j j']),
  over(4, ['1 -j 1 -j', '1 -j j 1', '1 -j -1 j', '1 -j -j -1']),
].flat();

/** TS 38.211 Table 6.3.1.5-2: the same with transform precoding. It differs from TPMI 12 on. */
const ONE_LAYER_TRANSFORMED = [
  ONE_LAYER.slice(0, 12),
  over(4, ['1 1 1 -1', '1 1 j j', '1 1 -1 1', '1 1 -j -j']),
  over(4, ['1 j 1 j', '1 j j 1', '1 j -1 -j', '1 j -j -1']),
  over(4, ['1 -1 1 1', '1 -1 j -j', '1 -1 -1 -1', '1 -1 -j j']),
  over(4, ['1 -j 1 -j', '1 -j j -1', '1 -j -1 j', '1 -j -j 1']),
].flat();

/** TS 38.211 Table 6.3.1.5-4: two layers, two ports. */
const TWO_LAYERS_TWO_PORTS = [over(2, ['1 0 | 0 1']), over(4, ['1 1 | 1 -1', '1 j | 1 -j'])].flat();

/** TS 38.211 Table 6.3.1.5-5: two layers, four ports. */
const TWO_LAYERS = [
  over(4, ['1 0 0 0 | 0 1 0 0', '1 0 0 0 | 0 0 1 0', '1 0 0 0 | 0 0 0 1']),
  over(4, ['0 1 0 0 | 0 0 1 0', '0 1 0 0 | 0 0 0 1', '0 0 1 0 | 0 0 0 1']),
  over(4, ['1 0 1 0 | 0 1 0 -j', '1 0 1 0 | 0 1 0 j', '1 0 -j 0 | 0 1 0 1', '1 0 -j 0 | 0 1 0 -1']),
  over(4, ['1 0 -1 0 | 0 1 0 -j', '1 0 -1 0 | 0 1 0 j', '1 0 j 0 | 0 1 0 1', '1 0 j 0 | 0 1 0 -1']),
  over(8, ['1 1 1 1 | 1 1 -1 -1', '1 1 j j | 1 1 -j -j', '1 j 1 j | 1 j -1 -j', '1 j j -1 | 1 j -j 1']),
  over(8, ['1 -1 1 -1 | 1 -1 -1 1', '1 -1 j -j | 1 -1 -j j', '1 -j 1 -j | 1 -j -1 j', '1 -j j 1 | 1 -j -j -1']),
].flat();

/** TS 38.211 Table 6.3.1.5-6: three layers, four ports. */
const THREE_LAYERS = [
  over(4, ['1 0 0 0 | 0 1 0 0 | 0 0 1 0', '1 0 1 0 | 0 1 0 0 | 0 0 0 1', '1 0 -1 0 | 0 1 0 0 | 0 0 0 1']),
  over(12, [
    '1 1 1 1 | 1 -1 1 -1 | 1 1 -1 -1',
    '1 1 j j | 1 -1 j -j | 1 1 -j -j',
    '1 -1 1 -1 | 1 1 1 1 | 1 -1 -1 1',
    '1 -1 j -j | 1 1 j j | 1 -1 -j j',
  ]),
].flat();

/** TS 38.211 Table 6.3.1.5-7: four layers, four ports. */
const FOUR_LAYERS = [
  over(4, ['1 0 0 0 | 0 1 0 0 | 0 0 1 0 | 0 0 0 1']),
  over(8, ['1 0 1 0 | 1 0 -1 0 | 0 1 0 1 | 0 1 0 -1', '1 0 j 0 | 1 0 -j 0 | 0 1 0 j | 0 1 0 -j']),
  over(16, ['1 1 1 1 | 1 -1 1 -1 | 1 1 -1 -1 | 1 -1 -1 1', '1 1 j j | 1 -1 j -j | 1 1 -j -j | 1 -1 -j j']),
].flat();

/**
 * TS 38.212 Tables 7.3.1.1.2-2 to -5: each subset is the first so many TPMIs. Two ports are coherent or not, so there
 * the partial subset keeps all.
 */
function bySubset(matrices: readonly Entry[], partial: number, nonCoherent: number): Record<Subset, Table> {
  const first = (count: number): Table => indexedTable(matrices.slice(0, count));
  return {
    fullyAndPartialAndNonCoherent: first(matrices.length),
    partialAndNonCoherent: first(partial),
    nonCoherent: first(nonCoherent),
  };
}

const TWO_PORTS = [bySubset(ONE_LAYER_TWO_PORTS, 6, 2), bySubset(TWO_LAYERS_TWO_PORTS, 3, 1)];
const FOUR_PORTS = [
  bySubset(ONE_LAYER, 12, 4),
  bySubset(TWO_LAYERS, 14, 6),
  bySubset(THREE_LAYERS, 3, 1),
  bySubset(FOUR_LAYERS, 3, 1),
];
const FOUR_PORTS_TRANSFORMED = [bySubset(ONE_LAYER_TRANSFORMED, 12, 4)];

/** One table a rank. Transform precoding carries only one layer. */
export function uplinkTables(ports: number, subset: Subset, transformPrecoding: boolean): Table[] {
  const plain = ports === 2 ? TWO_PORTS : FOUR_PORTS;
  const transformed = ports === 2 ? [TWO_PORTS[0]] : FOUR_PORTS_TRANSFORMED;
  return (transformPrecoding ? transformed : plain).map((tables) => tables[subset]);
}
