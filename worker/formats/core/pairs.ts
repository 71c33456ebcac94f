import { InputError } from '../../input-error.ts';
import { type ComplexArray, describeShape, zeroArray } from '../../math/complex-array.ts';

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
  const joined = zeroArray(array.shape.slice(0, -1));
  for (let index = 0; index < joined.re.length; index++) {
    joined.re[index] = array.re[2 * index];
    joined.im[index] = array.re[2 * index + 1];
  }
  return joined;
}

/** Whether a real array of this shape could as well be (re, im) pairs. */
export function couldBePairs(shape: readonly number[]): boolean {
  return shape.length >= 2 && shape.at(-1) === 2;
}

export function pairsWarning(shape: readonly number[], field: string): string {
  return `${field} was read as real and ${describeShape(shape)}. If its last axis is (re, im), add "complex": "pairs".`;
}
