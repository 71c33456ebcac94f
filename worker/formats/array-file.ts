// Reads one array from a file of any format: opens it, chooses the variable, and checks the numbers.

import { type ComplexArray, describeShape, subscriptsOf } from '../math/complex-array.ts';
import { InputError } from '../messages/input-error.ts';
import { excerpt } from '../messages/wording.ts';
import { Budget } from './core/budget.ts';
import type { FileOptions } from './core/file-options.ts';
import { areFinite } from './core/finite.ts';
import { joinPairs } from './core/pairs.ts';
import { type ArrayReading, MAX_AXES } from './json/json-array.ts';
import { type OpenFile, openFile } from './open-file.ts';
import { chooseVariable, summariseVariables, type VariableSummary } from './variables/choose-variable.ts';
import { asNumbers } from './variables/stack.ts';

export type { FileOptions };

export interface ArrayFile extends ArrayReading, Omit<OpenFile, 'root'> {
  /** In a file that names its arrays: the path of the one that was read, and all that there are. */
  variable?: string;
  variables?: VariableSummary[];
}

/** Reads an array from a file in any format of docs/reference/files.md, row-major and in the shape that its writer saw. */
export function readArrayFile(bytes: Uint8Array, options: FileOptions = {}): ArrayFile {
  const budget = new Budget(options.maxElements);
  return readOpenFile(openFile(bytes, options, budget), options, budget);
}

export function readOpenFile(file: OpenFile, options: FileOptions, budget: Budget): ArrayFile {
  const { root, ...about } = file;
  const { pagesLast, columnsAre } = about;
  if ((options.rxPorts || options.txPorts) && columnsAre !== 'ports') {
    const field = options.rxPorts ? 'rxPorts' : 'txPorts';
    throw new InputError(field, 'Ports choose among S-parameters, and the file has none. Leave them out.');
  }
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
  const array = options.complex === 'pairs' && !numbers.complex ? joinPairs(read, 'channel') : read;
  const names = path && { variable: path, variables: summariseVariables(root) };
  return { ...about, ...names, array, warnings: [...file.warnings, ...warnings] };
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
  if (areFinite(re) && areFinite(im)) return;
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
