// One numeric field of every result of a batch. Results may differ in size, and NaN fills what one lacks.
import { elementCount } from '../math/complex-array.ts';
import { overflow } from './core/finite.ts';
import type { NumericArray, NumericData } from './core/numeric-array.ts';

/** Row-major, with the results along the first axis. */
export interface PaddedColumn extends NumericArray {
  readonly re: Float64Array;
  readonly im?: Float64Array;
}

/** The same field of consecutive results. `lengths` says how much of the last axis each of them uses. */
export interface ColumnBlock extends NumericArray {
  readonly lengths?: Int32Array;
}

/** A column of this shape, with the numbers of the smaller one that it replaces. */
export function paddedColumn(shape: readonly number[], isComplex: boolean, smaller?: PaddedColumn): PaddedColumn {
  const part = (): Float64Array => new Float64Array(elementCount(shape)).fill(Number.NaN);
  const column = { shape, re: part(), ...(isComplex && { im: part() }) };
  if (smaller) writeBlock(column, 0, smaller, true);
  return column;
}

/** Copies the block in, from result `first` on. Unless it `isPadded` itself, all its numbers must be finite. */
export function writeBlock(column: PaddedColumn, first: number, block: ColumnBlock, isPadded = false): void {
  writePart(column.re, column.shape, first, block.re, block, isPadded);
  if (column.im && block.im) writePart(column.im, column.shape, first, block.im, block, isPadded);
}

function writePart(
  target: Float64Array,
  targetShape: readonly number[],
  first: number,
  source: NumericData,
  { shape, lengths }: ColumnBlock,
  isPadded: boolean,
): void {
  const [size, targetSize] = [elementCount(shape) / shape[0], target.length / targetShape[0]];
  if (size === targetSize && !lengths) {
    target.set(source.subarray(0, shape[0] * size), first * size);
    if (!isPadded) tidy(target, first * size, shape[0] * size);
    return;
  }
  // Each run along the last axis starts at the same place in every result.
  const last = targetShape.length - 1;
  let starts = [0];
  for (let axis = 1; axis < last; axis++) {
    const steps = Array.from({ length: shape[axis] ?? 1 }, (_, index) => index);
    starts = starts.flatMap((start) => steps.map((index) => start * targetShape[axis] + index));
  }
  const run = size / starts.length;
  for (let row = 0, from = 0; row < shape[0]; row++) {
    for (let k = 0; k < starts.length; k++, from += run) {
      const to = (first + row) * targetSize + starts[k] * targetShape[last];
      const length = lengths ? lengths[row] : run;
      for (let at = 0; at < length; at++) target[to + at] = source[from + at];
      if (!isPadded) tidy(target, to, length);
    }
  }
}

/** `requireFinite`, in place. */
function tidy(values: Float64Array, start: number, length: number): void {
  for (let k = start; k < start + length; k++) {
    if (values[k] - values[k] !== 0) throw overflow();
    values[k] += 0;
  }
}

/** Replaces a complex column's padding by 0. */
export function padWithZeros(re: Float64Array, im: Float64Array): void {
  for (let k = 0; k < re.length; k++) if (Number.isNaN(re[k])) re[k] = im[k] = 0;
}
