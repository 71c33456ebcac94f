import { z } from 'zod';
import { isRecord, readJsonArray } from '../../../worker/entry/formats.ts';
import type { Precision } from '../../../worker/entry/grading.ts';
import { InputError } from '../../../worker/entry/messages.ts';
import { type Body, findScheme } from '../../../worker/entry/operations.ts';
import { channelSize } from '../runner/capabilities.ts';
import type { Case } from '../vectors/format.ts';

export type Parameter = string | number | boolean;

/** Row-major numbers under a path such as `feedback.index`. A null is NaN. */
export interface Field {
  readonly path: readonly string[];
  readonly kind: 'integer' | 'real' | 'complex';
  readonly shape: readonly number[];
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** A case as plain arrays. The parameters are its request's scalars, and its sizes. */
export interface FlatCase {
  readonly testCase: Case;
  readonly parameters: Readonly<Record<string, Parameter>>;
  readonly inputs: readonly Field[];
  readonly expected: readonly Field[];
}

/** Whole numbers of an answer that no scheme's schema describes. */
const COUNTS = ['acceptable', 'feedbackBits', 'size', 'columns'];

function isParameter(value: unknown): value is Parameter {
  return ['string', 'number', 'boolean'].includes(typeof value);
}

export function parametersOf(request: Body): Record<string, Parameter> {
  const entries = Object.entries({ ...channelSize(request), ...request });
  return Object.fromEntries(entries.filter((entry): entry is [string, Parameter] => isParameter(entry[1])));
}

/** The schema of the entries: inside optional, default, list, and the first choice of a union. */
function innermost(schema: z.core.$ZodType | undefined): z.core.$ZodType | undefined {
  if (schema instanceof z.ZodArray) return innermost(schema.element);
  if (schema instanceof z.ZodUnion) return innermost(schema.options[0]);
  const definition = schema?._zod.def;
  return definition && 'innerType' in definition ? innermost(definition.innerType as z.core.$ZodType) : schema;
}

/** The schema tells what is whole. The values cannot: a list of phases may happen to be all zeros. */
function isWhole(schema: z.core.$ZodType | undefined): boolean {
  if (!(schema instanceof z.ZodNumber)) return schema instanceof z.ZodBoolean;
  return schema.format?.includes('int') || schema.meta()?.type === 'integer';
}

function fieldsIn(value: unknown, path: readonly string[], described: z.core.$ZodType | undefined): Field[] {
  const schema = innermost(described);
  if (typeof value === 'string' && /^[01]+$/.test(value)) {
    const re = Float64Array.from(value, Number);
    return [{ path, kind: 'integer', shape: [re.length], re, im: new Float64Array(re.length) }];
  }
  if (typeof value === 'string' || value === undefined || (Array.isArray(value) && value.length === 0)) return [];
  if (isRecord(value) && !('re' in value)) {
    const shape = schema instanceof z.ZodObject ? schema.shape : {};
    return Object.entries(value).flatMap(([name, item]) => fieldsIn(item, [...path, name], shape[name]));
  }
  const kind = isRecord(value) ? 'complex' : isWhole(schema) || COUNTS.includes(path.join()) ? 'integer' : 'real';
  const scalar = value === null ? Number.NaN : typeof value === 'boolean' ? Number(value) : undefined;
  if (scalar !== undefined) return [{ path, kind, shape: [], re: Float64Array.of(scalar), im: Float64Array.of(0) }];
  const flat = Array.isArray(value) && value.some((item) => item === null) ? value : undefined;
  if (!flat) return [{ path, kind, ...readJsonArray(isRecord(value) ? value : { re: value }, path.join('.')).array }];
  const re = Float64Array.from(flat, (item) => item ?? Number.NaN);
  return [{ path, kind, shape: [re.length], re, im: new Float64Array(re.length) }];
}

function answerAt({ expected }: Case, precision: Precision): Body {
  const { acceptableAt, ...answer } = expected;
  return { ...answer, acceptable: (precision !== 'double' && acceptableAt?.[precision]) || answer.acceptable };
}

/** The case as arrays, with the answer at `precision` if one is given; or the reason why it has no such form. */
export function flatten(testCase: Case, precision?: Precision): FlatCase | string {
  const { parameters, feedback, details, operations } = findScheme(testCase.scheme);
  const own = operations?.[testCase.operation];
  const arrays = Object.entries(testCase.request).filter(([, value]) => !isParameter(value));
  try {
    return {
      testCase,
      parameters: parametersOf(testCase.request),
      inputs: fieldsIn(Object.fromEntries(arrays), [], own?.request ?? z.object({ ...parameters.shape, feedback })),
      expected: precision
        ? fieldsIn(answerAt(testCase, precision), [], own?.response ?? z.object({ ...details.shape, feedback }))
        : [],
    };
  } catch (error) {
    if (error instanceof InputError) return `${error.field} is not a rectangular array of numbers.`;
    throw error;
  }
}
