import type { Field, FlatCase, Parameter } from './fields.ts';
import type { CaseSet } from './sets.ts';

export const EXPORT_FORMAT_VERSION = 1;

/** What an export says of itself: its format's version, the vectors' version, the precision and the seed. */
export type Stamp = Readonly<Record<string, string | number>>;

export interface Vectors {
  readonly stamp: Stamp;
  readonly cases: readonly FlatCase[];
  readonly sets: readonly CaseSet[];
}

export interface ExportedCodebook {
  readonly stamp: Stamp;
  readonly scheme: string;
  readonly parameters: Readonly<Record<string, Parameter>>;
  /** [index][Nt][Ns] */
  readonly codewords: Field;
}

export type Content = string | Uint8Array;

export interface Format {
  readonly extension: string;
  /** Whether inputs are 16-bit Q3.12. */
  readonly isFixedPoint?: boolean;
  /** Everything in one file. */
  file?(vectors: Vectors): Content;
  /** The files of a folder, by name, where that is not just the one file. */
  folder?(vectors: Vectors): Record<string, Content>;
  codebook(codebook: ExportedCodebook): Content;
}

/** For a comment: `bits 4, combiner mrc`. */
export function describeValues(values: Readonly<Record<string, Parameter>>): string {
  return Object.entries(values)
    .map(([name, value]) => `${name} ${value}`)
    .join(', ');
}

/** The values in rows of `length`. */
export function inRows<Value>(values: readonly Value[], length: number): Value[][] {
  return Array.from({ length: Math.ceil(values.length / length) }, (_, row) =>
    values.slice(row * length, (row + 1) * length),
  );
}
