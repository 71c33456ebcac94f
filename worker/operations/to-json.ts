import { areFinite, overflow, requireFinite } from '../formats/core/finite.ts';
import { toComplexJson } from '../formats/json/json-array.ts';
import type { ComplexArray } from '../math/complex-array.ts';
import { asArray, type Matrix } from '../math/matrix.ts';

export function requireFiniteParts<T extends Matrix | ComplexArray>(array: T): T {
  if (areFinite(array.re) && areFinite(array.im)) return array;
  throw overflow();
}

function isComplex(value: object): value is Matrix | ComplexArray {
  return 're' in value && value.re instanceof Float64Array;
}

function convert(value: unknown): unknown {
  if (typeof value === 'number') return requireFinite(value);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(convert);
  if (value instanceof Float64Array) return Array.from(value, requireFinite);
  if (!isComplex(value)) return toJson(value);
  return toComplexJson(asArray(requireFiniteParts(value)));
}

/** The fields as plain JSON values, with complex arrays as `{re, im}`. No answer leaves with NaN or Infinity. */
export function toJson(fields: object): Record<string, unknown> {
  const json: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(fields)) if (value !== undefined) json[name] = convert(value);
  return json;
}
