// Complex arrays to and from JSON.

import { type ComplexArray, describeShape, subscriptsOf, zeroArray } from '../../math/complex-array.ts';
import { InputError } from '../../messages/input-error.ts';
import { excerpt, quoted } from '../../messages/wording.ts';
import { parseComplex } from '../core/number.ts';
import { couldBePairs, joinPairs, pairsWarning } from '../core/pairs.ts';

export interface ArrayReading {
  array: ComplexArray;
  warnings: string[];
}

export type Nested = number | Nested[];

export interface ComplexJson {
  re: Nested;
  im: Nested;
}

export const MAX_AXES = 8;

/** Reads `{re, im}` (`im` optional), a scalar, or a bare nested array of numbers or of strings such as "1-2i". */
export function readJsonArray(
  value: unknown,
  field: string,
  options: { pairs?: boolean; unpaired?: boolean } = {},
): ArrayReading {
  if (isRecord(value)) return { array: readParts(value, field), warnings: [] };
  const array = zeroArray(verifiedShape(value, field));
  const hasStrings = fill(value, array.shape, field, array.re, array.im);
  if (options.pairs) return { array: joinPairs(array, field), warnings: [] };
  if (hasStrings || options.unpaired || !couldBePairs(array.shape)) return { array, warnings: [] };
  if (array.shape.length === 2) return { array, warnings: [pairsWarning(array.shape, field)] };
  throw new InputError(
    field,
    `${field} is ambiguous: it is either real and ${describeShape(array.shape)}, or complex and ${describeShape(array.shape.slice(0, -1))} with (re, im) as its last axis. Send {"re": …} for the first, or add "complex": "pairs" for the second.`,
  );
}

export function toComplexJson(array: ComplexArray): ComplexJson {
  return { re: nest(array.re, array.shape, 0, 0), im: nest(array.im, array.shape, 0, 0) };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function nest(values: Float64Array, shape: readonly number[], axis: number, position: number): Nested {
  // Adding 0 turns -0 into 0.
  if (axis === shape.length) return values[position] + 0;
  const length = shape[axis];
  // A list that grows by push takes room for 17 entries, however few it gets.
  const items = new Array<Nested>(length);
  for (let index = 0; index < length; index++) items[index] = nest(values, shape, axis + 1, position * length + index);
  return items;
}

function readParts(parts: Record<string, unknown>, field: string): ComplexArray {
  for (const key in parts) {
    if (key === 're' || key === 'im') continue;
    throw new InputError(
      `${field}.${excerpt(key)}`,
      `${field} has the unknown key ${quoted(key)}. A complex array is {"re": […], "im": […]}.`,
    );
  }
  if (parts.re === undefined) {
    throw new InputError(`${field}.re`, `${field}.re is missing. A complex array is {"re": […], "im": […]}.`);
  }
  const array = zeroArray(verifiedShape(parts.re, `${field}.re`));
  fill(parts.re, array.shape, `${field}.re`, array.re);
  if (parts.im === undefined) return array;
  const shape = verifiedShape(parts.im, `${field}.im`);
  if (shape.length !== array.shape.length || shape.some((length, axis) => length !== array.shape[axis])) {
    throw new InputError(
      `${field}.im`,
      `${field}.im is ${describeShape(shape)} but ${field}.re is ${describeShape(array.shape)}. Give both the same shape.`,
    );
  }
  fill(parts.im, shape, `${field}.im`, array.im);
  return array;
}

/** The first entries suggest a shape; every list is checked against it before anything is allocated. */
function verifiedShape(value: unknown, field: string): number[] {
  const shape: number[] = [];
  for (let first = value; Array.isArray(first); first = first[0]) {
    if (first.length === 0) {
      const path = field + '[0]'.repeat(shape.length);
      throw new InputError(path, `${path} is empty. Give at least one number.`);
    }
    if (shape.push(first.length) > MAX_AXES) {
      throw new InputError(field, `${field} has more than ${MAX_AXES} axes. Merge the batch axes into one.`);
    }
  }
  if (shape.length > 0) checkLists(value, shape, 0, 0, field);
  return shape;
}

function checkLists(value: unknown, shape: number[], axis: number, position: number, field: string): void {
  const length = shape[axis];
  if (!Array.isArray(value) || value.length !== length) {
    const path = pathOf(field, position, shape.slice(0, axis));
    throw new InputError(
      path,
      `${path} is ${describeValue(value)} but ${field}${'[0]'.repeat(axis)} is a list of ${length}. Give every row the same length.`,
    );
  }
  if (axis + 1 === shape.length) return;
  for (let index = 0; index < length; index++)
    checkLists(value[index], shape, axis + 1, position * length + index, field);
}

/** Copies the entries and tells whether any was a string. Without `im`, the entries must be numbers. */
function fill(value: unknown, shape: readonly number[], field: string, re: Float64Array, im?: Float64Array): boolean {
  let offset = 0;
  let hasStrings = false;
  const visit = (item: unknown, axis: number): void => {
    if (axis < shape.length) {
      for (const child of item as unknown[]) visit(child, axis + 1);
    } else if (typeof item === 'number' && Number.isFinite(item)) {
      re[offset++] = item;
    } else {
      const number = im && typeof item === 'string' ? parseComplex(item) : undefined;
      if (!im || !number?.every(Number.isFinite)) throw badEntry(item, pathOf(field, offset, shape), im !== undefined);
      re[offset] = number[0];
      im[offset++] = number[1];
      hasStrings = true;
    }
  };
  visit(value, 0);
  return hasStrings;
}

function badEntry(item: unknown, path: string, allowsStrings: boolean): InputError {
  const wanted = allowsStrings ? 'a finite number, or a string such as "1-2i"' : 'a finite number';
  const cause = item === null ? " (MATLAB's jsonencode writes NaN and Inf as null)" : '';
  const layout = isRecord(item) ? ' A complex array is {"re": […], "im": […]}, with the lists inside.' : '';
  return new InputError(path, `${path} is ${describeValue(item)}${cause}. It must be ${wanted}.${layout}`);
}

function pathOf(field: string, offset: number, shape: readonly number[]): string {
  return subscriptsOf(offset, shape).reduce((path, index) => `${path}[${index}]`, field);
}

function describeValue(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'string') return `the text ${quoted(value)}`;
  if (typeof value === 'number' && !Number.isFinite(value)) return 'not finite';
  if (value === undefined) return 'missing';
  return isRecord(value) ? 'an object' : String(value);
}
