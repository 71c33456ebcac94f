import { z } from 'zod';
import { describeShape } from '../math/complex-array.ts';
import { InputError } from '../messages/input-error.ts';
import type { Body, Reading } from '../operations/context.ts';
import { readComplex, readFields } from '../operations/read-fields.ts';
import { asMatrixWithRows } from '../scheme-kit/fields.ts';
import { checkEqual } from '../scheme-kit/judging/checks.ts';
import { Rejection } from '../scheme-kit/judging/rejection.ts';
import type { Fields, Precoder, TransmitterSize } from '../scheme-kit/scheme.ts';

/** Runs a step that reads the answer: what would be bad input in a request is a wrong answer here. */
export function onAnswer<T>(step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof InputError ? new Rejection(error.field, error.message) : error;
  }
}

/** An answer's arrays are read strictly as they are written. */
export function answerReading(): Reading {
  return { pairs: false, warnings: [] };
}

const partials = new WeakMap<z.ZodObject, z.ZodObject>();

/** Those of the schema's fields that the answer has. */
export function readPresent<Output>(schema: Fields<Output>, response: Body): Partial<Output> {
  const partial = partials.get(schema) ?? z.object(Object.fromEntries(Object.entries(schema.shape).map(optionalEntry)));
  partials.set(schema, partial);
  return readFields(partial, response, answerReading()) as Partial<Output>;
}

function optionalEntry([name, field]: [string, z.core.$ZodType]): [string, z.ZodType] {
  return [name, z.optional(field)];
}

/** Nt × Ns, or [subcarrier][Nt][Ns]. MATLAB drops a last axis of one, so it may be missing. */
export function readPrecoder(value: unknown, { nt, subcarriers }: TransmitterSize): Precoder {
  const array = readComplex(value, 'precoder', answerReading());
  const { shape, re, im } = array;
  const isStack =
    shape.length === 3 ||
    (subcarriers !== undefined && shape.length === 2 && shape[0] === subcarriers && shape[1] === nt);
  if (!isStack) return asMatrixWithRows(array, nt, 'precoder');
  if (shape[0] === subcarriers && shape[1] === nt) return { pages: subcarriers, rows: nt, cols: shape[2] ?? 1, re, im };
  const wanted = subcarriers === undefined ? `${nt} × Ns` : `${subcarriers} × ${nt} × Ns`;
  throw new InputError('precoder', `precoder must be ${wanted}, but it is ${describeShape(shape)}.`);
}

const headFields = z.object({ scheme: z.string(), nr: z.number(), nt: z.number(), subcarriers: z.number() });

/** Checks the fields that repeat the request. */
export function checkHead(id: string, size: Partial<TransmitterSize>, response: Body): void {
  const head = readPresent(headFields, response);
  checkEqual('scheme', id, head.scheme);
  for (const field of ['nr', 'nt', 'subcarriers'] as const) {
    if (size[field] !== undefined) checkEqual(field, size[field], head[field]);
  }
}
