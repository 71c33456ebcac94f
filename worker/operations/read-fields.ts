import { z } from 'zod';
import { isRecord, readJsonArray } from '../formats/json/json-array.ts';
import { type ComplexArray, elementCount } from '../math/complex-array.ts';
import { InputError } from '../messages/input-error.ts';
import { didYouMean } from '../messages/nearest-name.ts';
import { excerpt, quoted } from '../messages/wording.ts';
import type { Fields } from '../scheme-kit/scheme.ts';
import type { Body, Reading } from './context.ts';
import { explainIssue } from './explain-issue.ts';
import { upToFirstFault } from './first-fault.ts';

interface FieldKind {
  readonly name: string;
  readonly isComplex: boolean;
  readonly isRadians: boolean;
  readonly isList: boolean;
  readonly isNullable: boolean;
  readonly isBoolean: boolean;
}

function kindOf(name: string, schema: z.core.$ZodType): FieldKind {
  const layers = [schema];
  for (let layer = schema; 'innerType' in layer._zod.def; layers.push(layer)) {
    layer = layer._zod.def.innerType as z.core.$ZodType;
  }
  return {
    name,
    isComplex: layers.some((layer) => z.globalRegistry.get(layer)?.complex === true),
    isRadians: layers.some((layer) => z.globalRegistry.get(layer)?.radians === true),
    isList: layers.some((layer) => layer instanceof z.ZodArray),
    isNullable: layers.some((layer) => layer instanceof z.ZodNullable),
    isBoolean: layers.some((layer) => layer instanceof z.ZodBoolean),
  };
}

const kindsBySchema = new WeakMap<z.ZodObject, FieldKind[]>();

export function fieldKinds(schema: z.ZodObject): readonly FieldKind[] {
  const kinds = kindsBySchema.get(schema) ?? Object.entries(schema.shape).map(([name, field]) => kindOf(name, field));
  kindsBySchema.set(schema, kinds);
  return kinds;
}

function isDecoded(value: unknown): value is ComplexArray {
  if (!isRecord(value) || !Array.isArray(value.shape) || !value.shape.every(Number.isInteger)) return false;
  const count = elementCount(value.shape);
  return [value.re, value.im].every((part) => part instanceof Float64Array && part.length === count);
}

/** A complex array in any spelling of JSON, or one that is already decoded. */
export function readComplex(value: unknown, field: string, reading: Reading): ComplexArray {
  if (isDecoded(value)) return value;
  const { array, warnings } = readJsonArray(value, field, { pairs: reading.pairs });
  reading.warnings.push(...warnings);
  return array;
}

/** Undoes what MATLAB's jsonencode does to a value: a list of one loses its brackets, and null is written []. */
function normalised(value: unknown, kind: FieldKind, field: string, reading: Reading): unknown {
  if (kind.isComplex) return readComplex(value, field, reading);
  if (kind.isList) return Array.isArray(value) || (value === null && kind.isNullable) ? value : [value];
  if (kind.isNullable && Array.isArray(value) && value.length === 0) return null;
  return kind.isBoolean && (value === 0 || value === 1) ? value === 1 : value;
}

/** A full turn, with room for the rounding of 16 bits. */
const LARGEST_PLAIN_ANGLE = 6.3;

function warnOfDegrees(angles: unknown, field: string, reading: Reading): void {
  const large = Array.isArray(angles) ? angles.find((angle) => Math.abs(angle) > LARGEST_PLAIN_ANGLE) : undefined;
  if (large === undefined) return;
  reading.warnings.push(`${field} holds ${large}, which was read as radians. If it is degrees, multiply by π/180.`);
}

/** The fields of `body` that the schema names, checked and with defaults filled in. Others are ignored. */
export function readFields<Output>(schema: Fields<Output>, body: Body, reading: Reading, prefix = ''): Output {
  const input: Record<string, unknown> = {};
  for (const kind of fieldKinds(schema)) {
    const value = body[kind.name];
    if (value === undefined) continue;
    input[kind.name] = upToFirstFault(normalised(value, kind, prefix + kind.name, reading), schema.shape[kind.name]);
  }
  const result = (schema as z.ZodType<Output>).safeParse(input);
  if (!result.success) throw explainIssue(result.error.issues[0], schema, input, prefix);
  for (const { name, isRadians } of fieldKinds(schema)) {
    if (isRadians) warnOfDegrees(input[name], prefix + name, reading);
  }
  return result.data;
}

/** Refuses a field that none of the schemas names. */
export function refuseUnknown(body: Body, schemas: readonly z.ZodObject[], prefix = ''): void {
  for (const name in body) {
    if (body[name] === undefined || schemas.some((schema) => Object.hasOwn(schema.shape, name))) continue;
    const known = [...new Set(schemas.flatMap((schema) => Object.keys(schema.shape)))];
    const message = `${quoted(prefix + name)} is unknown.${didYouMean(name, known)} The fields are ${known.join(', ')}.`;
    throw new InputError(prefix + excerpt(name), message);
  }
}

export function requireRecord(value: unknown, field: string, example: string): Body {
  if (isRecord(value)) return value;
  const problem = value === undefined ? 'is missing' : 'is not an object';
  throw new InputError(field, `${field} ${problem}. Send an object such as ${example}.`);
}

/** A value typed in a query string or on a command line: JSON, numbers between commas, or else the text itself. */
export function parseTypedValue(text: string): unknown {
  const numbers = text
    .split(',')
    .map((part) => (/^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(part) ? Number(part) : null));
  if (!numbers.includes(null)) return numbers.length === 1 ? numbers[0] : numbers;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Runs a reader of a nested request, and makes its errors point into the outer one. */
export function within<T>(prefix: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const kind = error.kind === 'not-found' ? 'invalid' : error.kind;
    throw new InputError(`${prefix}.${error.field}`, `In ${prefix}: ${error.message}`, kind);
  }
}
