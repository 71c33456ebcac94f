import type { Field, FlatCase } from './fields.ts';

export const FRACTION_BITS = 12;
const ONE = 2 ** FRACTION_BITS;

export function toFixedPoint(value: number): number {
  return Math.round(value * ONE) + 0;
}

function every({ re, im }: Field, holds: (value: number) => boolean): boolean {
  return re.every(holds) && im.every(holds);
}

/** The least number of the width is left free, to stand for null. */
function fits(field: Field, fractionWidth: number): boolean {
  const [scale, width] = field.kind === 'integer' ? [1, 32] : [ONE, fractionWidth];
  return every(field, (value) => !(Math.abs(Math.round(value * scale)) >= 2 ** (width - 1)));
}

export function fitsQ12(field: Field): boolean {
  return fits(field, 16);
}

export function needsRounding({ inputs }: FlatCase): boolean {
  return inputs.some((field) => !every(field, (value) => Number.isInteger(value * ONE)));
}

/** Why the case cannot go into fixed point. Rounding an input is fair only under the tolerances of `fixed16`. */
export function fixedPointObstacle(flat: FlatCase, mayRound: boolean): string | undefined {
  const tooLarge = flat.inputs.find((field) => !fitsQ12(field)) ?? flat.expected.find((field) => !fits(field, 32));
  if (tooLarge) return `${tooLarge.path.join('.')} is too large for its fixed-point word.`;
  return !mayRound && needsRounding(flat)
    ? 'An input is not exact in Q3.12, and only fixed16 allows rounding.'
    : undefined;
}
