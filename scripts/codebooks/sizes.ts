import type { CodebookFamily } from '../../worker/scheme-kit/stored-codebooks.ts';

/** What the codebooks of one file share: the family, and codewords of nt × columns. */
export interface Shape {
  readonly family: CodebookFamily;
  readonly nt: number;
  readonly columns: number;
}

export interface Size extends Shape {
  readonly bits: number;
}

export function holdsLines({ family, columns }: Shape): boolean {
  return family === 'grassmannian' && columns === 1;
}

type Row = readonly [family: CodebookFamily, nt: number, mostColumns: number, mostBits: number];

const STORED: readonly Row[] = [
  ['grassmannian', 2, 1, 7],
  ['grassmannian', 3, 2, 7],
  ['grassmannian', 4, 3, 7],
  ['grassmannian', 5, 1, 6],
  ['grassmannian', 6, 1, 6],
  ['grassmannian', 7, 1, 6],
  ['grassmannian', 8, 4, 7],
  ['stiefel', 2, 2, 7],
  ['stiefel', 3, 3, 7],
  ['stiefel', 4, 4, 7],
  ['stiefel', 8, 2, 7],
];

const oneTo = (last: number): number[] => Array.from({ length: last }, (_, k) => k + 1);

/** Every size that the repository stores. */
export function plannedSizes(): Size[] {
  return STORED.flatMap(([family, nt, mostColumns, mostBits]) =>
    oneTo(mostColumns).flatMap((columns) => oneTo(mostBits).map((bits) => ({ family, nt, columns, bits }))),
  );
}
