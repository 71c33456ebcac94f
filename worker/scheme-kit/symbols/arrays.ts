import { z } from 'zod';
import { type ComplexArray, describeShape } from '../../math/complex-array.ts';
import type { Matrix } from '../../math/matrix.ts';
import { InputError } from '../../messages/input-error.ts';
import { asMatrixWithRows } from '../fields.ts';
import { brief, Rejection } from '../judging/rejection.ts';

const MAX_ANTENNAS = 64;

export const ntField = z.int().min(1).max(MAX_ANTENNAS).optional().describe('Nt, checked against the arrays');
export const nrField = z.int().min(1).max(MAX_ANTENNAS).optional().describe('Nr, checked against the arrays');

function requireAntennas(rows: number, field: string): void {
  if (rows <= MAX_ANTENNAS) return;
  throw new InputError(field, `${field} has ${rows} rows, but at most ${MAX_ANTENNAS} are supported.`, 'too-large');
}

/** A flat list is one column. */
export function asPrecoder(array: ComplexArray, nt = array.shape[0] ?? 1, columns?: number): Matrix {
  requireAntennas(nt, 'precoder');
  const F = asMatrixWithRows(array, nt, 'precoder', columns);
  if (F.cols <= F.rows) return F;
  const message = `precoder is ${F.rows} × ${F.cols}, with more columns than antennas. Its rows are the Nt antennas.`;
  throw new InputError('precoder', message);
}

/** Nr × Nt. A flat list is one row, or with one transmit antenna one column. */
export function asChannel({ shape, re, im }: ComplexArray, field: string, nt: number, nr?: number): Matrix {
  const [rows, cols] = shape.length === 2 ? shape : nt === 1 ? [re.length, 1] : [1, re.length];
  if (shape.length > 2 || cols !== nt || rows !== (nr ?? rows)) {
    const wanted = nr === undefined ? `have Nt = ${nt} columns` : `be ${nr} × ${nt}`;
    throw new InputError(field, `${field} must ${wanted}, but it is ${describeShape(shape)}.`);
  }
  requireAntennas(rows, field);
  return { rows, cols, re, im };
}

/** Passes an array that the answer leaves out. Axes of length one may be missing, as MATLAB writes them. */
export function checkArray(
  field: string,
  expected: ComplexArray,
  actual: ComplexArray | undefined,
  allowedAt: (position: number) => number,
): void {
  if (!actual) return;
  const axes = ({ shape }: ComplexArray): string => shape.filter((length) => length > 1).join();
  if (axes(actual) !== axes(expected)) {
    const reason = `${field} must be ${describeShape(expected.shape)}, but it is ${describeShape(actual.shape)}.`;
    throw new Rejection(field, reason, { expected: expected.shape, actual: actual.shape });
  }
  for (let k = 0; k < expected.re.length; k++) {
    const error = Math.hypot(actual.re[k] - expected.re[k], actual.im[k] - expected.im[k]);
    if (error <= allowedAt(k)) continue;
    const cols = expected.shape[1];
    const place = cols === undefined ? `[${k}]` : `[${Math.floor(k / cols)}][${k % cols}]`;
    const entry = ({ re, im }: ComplexArray): object => ({ re: re[k], im: im[k] });
    const reason = `${field}${place} is off by ${brief(error, 3)}.`;
    throw new Rejection(field, reason, { expected: entry(expected), actual: entry(actual) });
  }
}
