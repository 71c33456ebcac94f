import { InputError } from '../input-error.ts';
import { type ComplexArray, describeShape, subscriptsOf } from '../math/complex-array.ts';
import { excerpt } from '../wording.ts';
import { Budget } from './core/budget.ts';
import { couldBePairs, joinPairs, pairsWarning } from './core/pairs.ts';
import { type ArrayReading, MAX_AXES } from './json/json-array.ts';
import { type OpenFile, openFile } from './open-file.ts';
import { chooseVariable } from './variables/choose-variable.ts';
import { asNumbers } from './variables/stack.ts';

export interface FileOptions {
  /** A name, or a path into cells and structs such as `csi{3}.csi`. */
  variable?: string;
  /** Reads a real array's last axis of two as (re, im). */
  pairs?: boolean;
  /** Checked before allocating or inflating. */
  maxElements?: number;
}

export interface ArrayFile extends ArrayReading, Pick<OpenFile, 'format' | 'pagesLast'> {
  /** The path of the array that was read, in a file that names its arrays. */
  variable?: string;
}

/** Reads an array from a file in any format of docs/files.md, row-major and in the shape that its writer saw. */
export function readArrayFile(bytes: Uint8Array, options: FileOptions = {}): ArrayFile {
  const budget = new Budget(options.maxElements);
  return readOpenFile(openFile(bytes, options.pairs ?? false, budget), options, budget);
}

export function readOpenFile(file: OpenFile, options: FileOptions, budget: Budget): ArrayFile {
  const { format, root, pagesLast } = file;
  if (options.variable && root.kind === 'numbers') {
    throw new InputError('variable', 'The file is one array without a name. Leave "variable" out.');
  }
  const { path, stored, warnings } = chooseVariable(root, options.variable);
  const name = excerpt(path) || 'channel';
  const numbers = asNumbers(stored, { path, pagesLast });
  checkShape(numbers.shape, name);
  budget.checkShape(numbers.shape);
  const read = numbers.read();
  checkFinite(read, name, pagesLast);
  const array = options.pairs && !numbers.complex ? joinPairs(read, 'channel') : read;
  if (!options.pairs && !numbers.complex && couldBePairs(read.shape)) warnings.push(pairsWarning(read.shape, name));
  return { array, warnings: [...file.warnings, ...warnings], format, pagesLast, ...(path && { variable: path }) };
}

function checkShape(shape: readonly number[], name: string): void {
  if (shape.length > MAX_AXES) {
    throw new InputError('channel', `${name} has more than ${MAX_AXES} axes. Merge the batch axes into one.`);
  }
  if (shape.includes(0)) {
    throw new InputError('channel', `${name} is empty (${describeShape(shape)}). Give at least one number.`);
  }
}

function checkFinite({ shape, re, im }: ComplexArray, name: string, countsFromOne: boolean): void {
  for (let offset = 0; offset < re.length; offset++) {
    if (Number.isFinite(re[offset]) && Number.isFinite(im[offset])) continue;
    const subscripts = subscriptsOf(offset, shape);
    const position = countsFromOne
      ? `(${subscripts.map((index) => index + 1).join(',')})`
      : `[${subscripts.join(', ')}]`;
    const value = Number.isFinite(re[offset]) ? im[offset] : re[offset];
    throw new InputError(
      'channel',
      `${name}${position} is ${value}. Remove or replace the values that are not finite.`,
    );
  }
}
