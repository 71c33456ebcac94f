import { z } from 'zod';
import { COMBINERS } from '../link/combiner.ts';
import { type ComplexArray, describeShape } from '../math/complex-array.ts';
import type { Matrix } from '../math/matrix.ts';
import { InputError } from '../messages/input-error.ts';

/**
 * A complex array in any accepted spelling. The request reader sees the mark and decodes the value before zod does,
 * because zod is many times slower on large arrays.
 */
export function complexField(description: string): z.ZodType<ComplexArray> {
  return z.custom<ComplexArray>((value) => value !== undefined).meta({ description, complex: true });
}

/** A list of angles. The request reader sees the mark, and warns of values that look like degrees. */
export function radiansField(angle: z.ZodNumber = z.number()): z.ZodArray<z.ZodNumber> {
  return z.array(angle).meta({ radians: true });
}

export const combinerField = z.enum(COMBINERS).describe('Receive combining: maximum ratio, equal gain or selection');

export const snrDbField = z.number().min(-100).max(100).describe('Es/N0 in dB');

export const streamsField = z.int().min(1).max(64).describe('Ns, the number of columns of the precoder');

export const indexFeedback = z.object({ index: z.int().min(0).describe('The codeword, counted from 0') });
export type IndexFeedback = z.infer<typeof indexFeedback>;

export const receiveWeightsField = complexField('The combiner z, a list of Nr with unit norm').optional();

/** The array as a matrix of `rows` rows. A flat list is one column, or one row if the matrix has only one. */
export function asMatrixWithRows(array: ComplexArray, rows: number, field: string, cols?: number): Matrix {
  const { shape, re, im } = array;
  const [actualRows, actualCols] = shape.length === 2 ? shape : rows === 1 ? [1, re.length] : [re.length, 1];
  if (shape.length > 2 || actualRows !== rows || actualCols !== (cols ?? actualCols)) {
    const wanted = cols === undefined ? `have ${rows} rows` : `be ${rows} × ${cols}`;
    throw new InputError(field, `${field} must ${wanted}, but it is ${describeShape(shape)}.`);
  }
  return { rows, cols: actualCols, re, im };
}

export function requireLength(list: readonly unknown[], length: number, field: string, what: string): void {
  if (list.length !== length) {
    const entries = length === 1 ? '1 entry' : `${length} entries`;
    throw new InputError(field, `${field} must have ${entries}, ${what}, but it has ${list.length}.`);
  }
}

export function requireIndex(index: number, count: number, field: string): void {
  if (!Number.isInteger(index) || index < 0 || index >= count) {
    throw new InputError(field, `${field} is ${index}, but it must be a whole number from 0 to ${count - 1}.`);
  }
}

/** Each stream needs an antenna at both ends. */
export function requireStreamsFit(streams: number, size: { nt: number; nr?: number }, field = 'streams'): void {
  const most = Math.min(size.nt, size.nr ?? size.nt);
  if (streams > most) {
    const antennas = size.nt === most ? `Nt = ${size.nt}` : `Nr = ${size.nr}`;
    throw new InputError(field, `${streams} streams need as many antennas, but ${antennas}. Use at most ${most}.`);
  }
}

/** For a parameter that only one side needs, or that only some settings need. */
export function required<T>(value: T | undefined, field: string, reason: string): T {
  if (value === undefined) throw new InputError(field, `${field} is missing: ${reason}.`);
  return value;
}

export function requireSomethingToQuantise(bits: number, nt: number): void {
  if (nt === 1 && bits > 0) {
    throw new InputError('bits', 'With Nt = 1 there is nothing to quantise. Use 0 bits, or check which axis is Nt.');
  }
}
