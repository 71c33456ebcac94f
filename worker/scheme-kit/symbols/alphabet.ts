import { z } from 'zod';
import { type ComplexArray, describeShape, zeroArray } from '../../math/complex-array.ts';
import type { Matrix } from '../../math/matrix.ts';
import { InputError } from '../../messages/input-error.ts';
import { complexField, requireIndex } from '../fields.ts';

/** What one transmitted point is made of: the sum of one symbol from each row of `sets`, which is indexed by label. */
export interface Alphabet {
  readonly sets: Matrix;
  /** Between two points. */
  readonly minDistance: number;
  /** Writes the labels of the nearest point. */
  slice(re: number, im: number, labels: number[]): void;
}

/** Complex entries in one answer: about 12 MB of JSON. */
const MAX_ANSWER_ENTRIES = 2 ** 18;

export const labelsField = z.array(z.int().min(0));

export const messageFields = {
  symbols: complexField('The symbols: a list, one block after another, or a matrix with one block a row').optional(),
  labels: labelsField.min(1).optional().describe("In place of symbols: each symbol's label, as one list"),
};

export interface Message {
  readonly symbols?: ComplexArray;
  readonly labels?: readonly number[];
}

export function messageLength({ symbols, labels }: Message): number {
  return symbols?.re.length ?? labels?.length ?? 0;
}

export function requireBlocksFit(blocks: number, entriesPerBlock: number, field: string): void {
  const most = Math.floor(MAX_ANSWER_ENTRIES / entriesPerBlock);
  if (blocks <= most) return;
  throw new InputError(
    field,
    `${blocks} blocks make too large an answer. Send at most ${most} at a time.`,
    'too-large',
  );
}

export function symbolsOf({ sets }: Alphabet, labels: readonly number[]): ComplexArray {
  const symbols = zeroArray([labels.length]);
  for (const [k, label] of labels.entries()) {
    requireIndex(label, sets.cols, `labels[${k}]`);
    symbols.re[k] = sets.re[(k % sets.rows) * sets.cols + label];
    symbols.im[k] = sets.im[(k % sets.rows) * sets.cols + label];
  }
  return symbols;
}

/** The transmitted points: the sum of each group of symbols. */
export function pointsOf({ sets }: Alphabet, symbols: ComplexArray): ComplexArray {
  const points = zeroArray([symbols.re.length / sets.rows]);
  for (let k = 0; k < symbols.re.length; k++) {
    points.re[Math.floor(k / sets.rows)] += symbols.re[k];
    points.im[Math.floor(k / sets.rows)] += symbols.im[k];
  }
  return points;
}

/** Symbols must fill whole blocks. A matrix of them is read by rows, so each row must be one block. */
export function requireWholeBlocks({ shape, re }: ComplexArray, perBlock: number, field: string): void {
  const isList = shape.filter((length) => length > 1).length <= 1;
  if (isList ? re.length % perBlock === 0 : shape.length === 2 && shape[1] === perBlock) return;
  const wanted = `A block takes ${perBlock}: send a multiple of that as a list, or one block a row`;
  throw new InputError(field, `${field} is ${describeShape(shape)}. ${wanted}.`);
}

export function readMessage({ symbols, labels }: Message, alphabet: Alphabet, perBlock: number): ComplexArray {
  if (symbols && labels) throw new InputError('labels', 'symbols and labels say the same thing. Send only one.');
  const read = labels ? symbolsOf(alphabet, labels) : symbols;
  if (!read) throw new InputError('symbols', 'symbols is missing. Send the symbols, or their labels as labels.');
  requireWholeBlocks(read, perBlock, labels ? 'labels' : 'symbols');
  return read;
}
