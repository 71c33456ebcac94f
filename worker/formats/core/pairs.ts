// Complex numbers in a real array: as pairs, interleaved, or in two planes.

import { type ComplexArray, describeShape, elementCount, zeroArray } from '../../math/complex-array.ts';
import { InputError } from '../../messages/input-error.ts';
import { hint } from './hint.ts';

export const COMPLEX_FORMS = ['pairs', 'interleaved', 'planes', 'halves', 'none'] as const;
export type ComplexForm = (typeof COMPLEX_FORMS)[number];

/** Reads a last axis of two as (re, im). */
export function joinPairs(array: ComplexArray, field: string): ComplexArray {
  if (array.shape.at(-1) !== 2) {
    throw new InputError(
      field,
      `"complex": "pairs" needs a last axis of two, (re, im), but ${field} is ${describeShape(array.shape)}. Leave the option out, or pair the parts.`,
    );
  }
  if (array.im.some((part) => part !== 0)) {
    throw new InputError(field, `${field} is complex already. Leave out "complex": "pairs".`);
  }
  return joinRuns(array, 1, array.shape.slice(0, -1));
}

/** Whether a real array of this shape could as well be (re, im) pairs. */
export function couldBePairs(shape: readonly number[]): boolean {
  return shape.length >= 2 && shape.at(-1) === 2;
}

export function pairsWarning(shape: readonly number[], field: string): string {
  return `${field} was read as real and ${describeShape(shape)}. If its last axis is (re, im), add "complex": "pairs".`;
}

export function axesOfTwo(shape: readonly number[]): number[] {
  return [...shape.keys()].filter((axis) => shape[axis] === 2);
}

/** Reads the two planes of an axis of two as re and im. */
export function joinPlanes(array: ComplexArray, axis: number): ComplexArray {
  return joinRuns(array, elementCount(array.shape.slice(axis + 1)), array.shape.toSpliced(axis, 1));
}

/** Reads the last axis as re, im, re, im, …, or as all re and then all im. */
export function joinLastAxis(array: ComplexArray, form: 'interleaved' | 'planes' | 'halves'): ComplexArray {
  const half = (array.shape.at(-1) ?? 1) / 2;
  if (Number.isInteger(half)) return joinRuns(array, form === 'interleaved' ? 1 : half, array.shape.with(-1, half));
  const needs = `${form === 'planes' ? 'a single axis of two, or ' : ''}a last axis of even length`;
  throw new InputError(
    'complex',
    `The option ${hint({ complex: form })} needs ${needs}, but channel is ${describeShape(array.shape)}.`,
  );
}

/** The entries are `run` real parts, then `run` imaginary parts, and so on. */
function joinRuns({ re: parts }: ComplexArray, run: number, shape: readonly number[]): ComplexArray {
  const joined = zeroArray(shape);
  for (let start = 0; start < joined.re.length; start += run) {
    for (let index = start; index < start + run; index++) {
      joined.re[index] = parts[start + index];
      joined.im[index] = parts[start + run + index];
    }
  }
  return joined;
}
