import grassmannian2x1 from '../../vectors/codebooks/grassmannian-2x1.json' with { type: 'json' };
import grassmannian3x1 from '../../vectors/codebooks/grassmannian-3x1.json' with { type: 'json' };
import grassmannian3x2 from '../../vectors/codebooks/grassmannian-3x2.json' with { type: 'json' };
import grassmannian4x1 from '../../vectors/codebooks/grassmannian-4x1.json' with { type: 'json' };
import grassmannian4x2 from '../../vectors/codebooks/grassmannian-4x2.json' with { type: 'json' };
import grassmannian4x3 from '../../vectors/codebooks/grassmannian-4x3.json' with { type: 'json' };
import grassmannian5x1 from '../../vectors/codebooks/grassmannian-5x1.json' with { type: 'json' };
import grassmannian6x1 from '../../vectors/codebooks/grassmannian-6x1.json' with { type: 'json' };
import grassmannian7x1 from '../../vectors/codebooks/grassmannian-7x1.json' with { type: 'json' };
import grassmannian8x1 from '../../vectors/codebooks/grassmannian-8x1.json' with { type: 'json' };
import grassmannian8x2 from '../../vectors/codebooks/grassmannian-8x2.json' with { type: 'json' };
import grassmannian8x3 from '../../vectors/codebooks/grassmannian-8x3.json' with { type: 'json' };
import grassmannian8x4 from '../../vectors/codebooks/grassmannian-8x4.json' with { type: 'json' };
import stiefel2x1 from '../../vectors/codebooks/stiefel-2x1.json' with { type: 'json' };
import stiefel2x2 from '../../vectors/codebooks/stiefel-2x2.json' with { type: 'json' };
import stiefel3x1 from '../../vectors/codebooks/stiefel-3x1.json' with { type: 'json' };
import stiefel3x2 from '../../vectors/codebooks/stiefel-3x2.json' with { type: 'json' };
import stiefel3x3 from '../../vectors/codebooks/stiefel-3x3.json' with { type: 'json' };
import stiefel4x1 from '../../vectors/codebooks/stiefel-4x1.json' with { type: 'json' };
import stiefel4x2 from '../../vectors/codebooks/stiefel-4x2.json' with { type: 'json' };
import stiefel4x3 from '../../vectors/codebooks/stiefel-4x3.json' with { type: 'json' };
import stiefel4x4 from '../../vectors/codebooks/stiefel-4x4.json' with { type: 'json' };
import stiefel8x1 from '../../vectors/codebooks/stiefel-8x1.json' with { type: 'json' };
import stiefel8x2 from '../../vectors/codebooks/stiefel-8x2.json' with { type: 'json' };
import type { Stack } from '../math/matrix.ts';
import { InputError } from '../messages/input-error.ts';

export type CodebookFamily = 'grassmannian' | 'stiefel';

export interface StoredSize {
  readonly nt: number;
  readonly columns: number;
  readonly bits: readonly number[];
}

export interface CodebookRecord {
  readonly bits: number;
  readonly minDistance: number;
  readonly coherence?: number;
  /** Each part is [index][Nt][columns]. */
  readonly codewords: { readonly re: number[][][]; readonly im: number[][][] };
}

/** A file of vectors/codebooks; see docs/reference/codebooks.md. */
export interface CodebookFile {
  readonly formatVersion: number;
  readonly family: string;
  readonly nt: number;
  readonly columns: number;
  readonly codebooks: readonly CodebookRecord[];
}

const FILES: readonly CodebookFile[] = [
  grassmannian2x1,
  grassmannian3x1,
  grassmannian3x2,
  grassmannian4x1,
  grassmannian4x2,
  grassmannian4x3,
  grassmannian5x1,
  grassmannian6x1,
  grassmannian7x1,
  grassmannian8x1,
  grassmannian8x2,
  grassmannian8x3,
  grassmannian8x4,
  stiefel2x1,
  stiefel2x2,
  stiefel3x1,
  stiefel3x2,
  stiefel3x3,
  stiefel4x1,
  stiefel4x2,
  stiefel4x3,
  stiefel4x4,
  stiefel8x1,
  stiefel8x2,
];

const converted = new Map<CodebookRecord, Stack>();

export function storedSizes(family: CodebookFamily): StoredSize[] {
  return FILES.filter((file) => file.family === family).map(({ nt, columns, codebooks }) => ({
    nt,
    columns,
    bits: codebooks.map(({ bits }) => bits),
  }));
}

/**
 * The 2^bits codewords, each nt × columns with orthonormal columns. Every caller gets the same stack: do not write to it.
 * Throws InputError naming the field at fault (`nt`, fields.columns or fields.bits) and the stored sizes that would work.
 */
export function storedCodebook(
  family: CodebookFamily,
  nt: number,
  columns: number,
  bits: number,
  fields = { columns: 'streams', bits: 'bits' },
): Stack {
  const file = FILES.find((file) => file.family === family && file.nt === nt && file.columns === columns);
  const record = file?.codebooks.find((record) => record.bits === bits);
  if (!record) throw missingSize(family, nt, columns, bits, fields);
  const stack = converted.get(record) ?? toStack(record, nt, columns);
  converted.set(record, stack);
  return stack;
}

function toStack({ codewords: { re, im } }: CodebookRecord, rows: number, cols: number): Stack {
  return { pages: re.length, rows, cols, re: Float64Array.from(re.flat(2)), im: Float64Array.from(im.flat(2)) };
}

function missingSize(
  family: CodebookFamily,
  nt: number,
  columns: number,
  bits: number,
  fields: { columns: string; bits: string },
): InputError {
  const refusal = (field: string, wanted: string, stored: readonly number[]): InputError => {
    const choices = [...new Set(stored)].join(', ');
    return new InputError(field, `No ${family} codebook is stored for ${wanted}. Use one of ${field} = ${choices}.`);
  };
  const sizes = storedSizes(family);
  const sameNt = sizes.filter((size) => size.nt === nt);
  const sameShape = sameNt.find((size) => size.columns === columns);
  const shape = `${nt} transmit antennas with ${fields.columns} = ${columns}`;
  if (sameShape) return refusal(fields.bits, `${shape} and ${fields.bits} = ${bits}`, sameShape.bits);
  if (sameNt.length > 0)
    return refusal(
      fields.columns,
      shape,
      sameNt.map((size) => size.columns),
    );
  const sameColumns = sizes.filter((size) => size.columns === columns);
  return refusal(
    'nt',
    `${nt} transmit antennas`,
    (sameColumns.length > 0 ? sameColumns : sizes).map((size) => size.nt),
  );
}
