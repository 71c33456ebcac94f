// The indices of a report: their fields, and the checks of their shapes and ranges.
import { z } from 'zod';
import { InputError } from '../../messages/input-error.ts';
import { required } from '../../scheme-kit/fields.ts';
import { requireInTable } from '../3gpp/standard.ts';
import { indexField } from '../3gpp/type1-standard.ts';

/** Lists of whole numbers, up to three deep. `readArray` checks the shape, which depends on the setting. */
export type IndexArray = (number | (number | number[])[])[];

export interface Axis {
  readonly length: number;
  /** What one entry stands for, such as `layer`. */
  readonly name: string;
}

const error = 'It must hold whole numbers from 0 up.';
export const indexArrayField: z.ZodType<IndexArray> = z.array(
  z.union([indexField, z.array(z.union([indexField, z.array(indexField)], { error }))], { error }),
);

/** An index that has only the value 0 is not sent, so it may be left out. */
export function readIndex(value: number | undefined, count: number, name: string, setting: string): number {
  const field = `feedback.${name}`;
  return requireInTable(
    count === 1 ? (value ?? 0) : required(value, field, `${setting} need it`),
    count,
    field,
    setting,
  );
}

/** The entries in row-major order, each from `least` to `most`. */
export function readArray(value: IndexArray, axes: readonly Axis[], name: string, most: number, least = 0): number[] {
  const entries: number[] = [];
  // MATLAB has no axes of length one in front of a row or a matrix.
  const nesting = Array.isArray(value[0]) ? (Array.isArray(value[0][0]) ? 3 : 2) : 1;
  const missing = axes.slice(0, -nesting);
  const path: number[] = [];
  const fieldHere = (): string => `feedback.${name}${path.map((at) => `[${at}]`).join('')}`;
  function wrongShape(found: string): InputError {
    const shape = `${axes.map((axis) => `[${axis.name}]`).join('')}, here ${axes.map(({ length }) => length).join(' × ')}`;
    return new InputError(fieldHere(), `feedback.${name} must be ${shape}, but ${fieldHere()} is ${found}.`);
  }
  function read(part: IndexArray | number, depth: number): void {
    if (typeof part === 'number') {
      if (depth < axes.length) throw wrongShape('a number');
      if (part < least || part > most) {
        throw illegal(
          fieldHere(),
          part,
          least === most ? `it can only be ${most}` : `it runs from ${least} to ${most}`,
        );
      }
      entries.push(part);
      return;
    }
    if (part.length !== axes[depth]?.length) throw wrongShape(`a list of ${part.length}`);
    for (let at = 0; at < part.length; at++) {
      path.push(at);
      read(part[at], depth + 1);
      path.pop();
    }
  }
  read(value, missing.every(({ length }) => length === 1) ? missing.length : 0);
  return entries;
}

/** The refusal of an entry that breaks a rule of the standard. */
export function illegal(field: string, value: number, rule: string): InputError {
  return new InputError(field, `${field} is ${value}, which is outside the standard: ${rule}.`);
}

export function inRows<T>(entries: readonly T[], length: number): T[][] {
  const rows: T[][] = [];
  for (let first = 0; first < entries.length; first += length) rows.push(entries.slice(first, first + length));
  return rows;
}
