// Cells, struct arrays and separate parts as one array.

import { type ComplexArray, describeShape, elementCount, permuteAxes, zeroArray } from '../../math/complex-array.ts';
import { InputError } from '../../messages/input-error.ts';
import { excerpt, shortList } from '../../messages/wording.ts';
import { findParts } from '../core/part-names.ts';
import type { Stored, StoredNumbers, Variables } from '../core/stored.ts';
import { MAX_AXES } from '../json/json-array.ts';
import { asStruct, describeStored } from './variable-path.ts';

export interface StackOptions {
  /** The path of the value, or empty for a file that is one array. */
  path: string;
  /** Whether cells become the last axes, as MATLAB's `cat` makes them, or the first, as `numpy.stack` does. */
  pagesLast: boolean;
}

/** A struct's fields without the text and the scalars beside its arrays. */
function mainFields(all: Variables): Variables {
  const numeric = [...all].filter(([, stored]) => stored.kind !== 'other' || stored.advice !== undefined);
  const arrays = numeric.filter(([, stored]) => stored.kind !== 'numbers' || elementCount(stored.shape) > 1);
  return new Map(arrays.length > 0 ? arrays : numeric);
}

/** A struct whose only arrays are a real and an imaginary part: `re` and `im`, `H_real` and `H_imag`, `I` and `Q`. */
export function partsOfStruct(all: Variables): [re: StoredNumbers, im: StoredNumbers] | undefined {
  const fields = mainFields(all);
  if (fields.size !== 2) return undefined;
  const names = findParts([...fields.keys()]);
  const [re, im] = ['re', 'im'].map((part) => [...fields.values()][names.findIndex((name) => name?.part === part)]);
  if (re?.kind !== 'numbers' || im?.kind !== 'numbers' || names[0]?.stem !== names[1]?.stem) return undefined;
  return re.shape.join() === im.shape.join() ? [re, im] : undefined;
}

/** Describes a value as one array: cells and struct arrays of equal shapes are stacked. Nothing is read yet. */
export function asNumbers(stored: Stored, options: StackOptions, depth: number = 0): StoredNumbers {
  const name = excerpt(options.path) || 'The file';
  if (stored.kind === 'numbers') return stored;
  if (stored.kind === 'other' || depth > 2 * MAX_AXES) {
    const advice = (stored.kind === 'other' && stored.advice) || 'Give an array of numbers.';
    throw new InputError('channel', `${name} ${depth > 0 ? 'holds' : 'is'} ${describeStored(stored)}. ${advice}`);
  }
  if (stored.kind === 'structs' && stored.items().length === 1) {
    const parts = partsOfStruct(stored.items()[0]);
    if (parts) return joinParts(parts, name);
    throw new InputError('variable', `${name} holds a struct. Name its field in "variable", as in ${name}.H.`);
  }
  const items = stored.kind === 'cells' ? stored.items() : stored.items().map(asStruct);
  if (items.length === 0) throw new InputError('channel', `${name} is empty. Give at least one number.`);
  const pages = items.map((item) => asNumbers(item, options, depth + 1));
  if (pages.length === 1 && options.pagesLast) return pages[0];
  if (pages.some(({ shape }) => shape.join() !== pages[0].shape.join())) throw ragged(pages, name);
  const outer = options.pagesLast ? stored.shape.filter((length) => length !== 1) : [pages.length];
  return {
    kind: 'numbers',
    shape: options.pagesLast ? [...pages[0].shape, ...outer] : [...outer, ...pages[0].shape],
    complex: pages.some(({ complex }) => complex),
    read: () => stack(pages, outer, options.pagesLast, name),
  };
}

function joinParts([re, im]: [StoredNumbers, StoredNumbers], name: string): StoredNumbers {
  const read = (): ComplexArray => {
    const [real, imaginary] = [re.read(), im.read()];
    if ([real, imaginary].some((part) => part.im.some(Boolean) || part.re.length !== real.re.length)) {
      throw new InputError('channel', `The parts of ${name} are complex themselves. Choose one with "variable".`);
    }
    return { shape: real.shape, re: real.re, im: imaginary.re };
  };
  return { kind: 'numbers', shape: re.shape, complex: true, read };
}

function stack(pages: readonly StoredNumbers[], outer: number[], pagesLast: boolean, name: string): ComplexArray {
  const first = pages[0].read();
  const stacked = zeroArray([...outer.toReversed(), ...first.shape]);
  pages.forEach((page, index) => {
    const { shape, re, im } = index === 0 ? first : page.read();
    if (shape.join() !== first.shape.join()) {
      throw new InputError('channel', `${name} mixes pairs with {"re", "im"}. Write every entry alike.`);
    }
    stacked.re.set(re, index * elementCount(shape));
    stacked.im.set(im, index * elementCount(shape));
  });
  if (!pagesLast) return stacked;
  // Cells are counted column-major, so their axes were stacked in reverse.
  const pageAxes = first.shape.map((_, axis) => outer.length + axis);
  return permuteAxes(stacked, [...pageAxes, ...outer.map((_, axis) => outer.length - 1 - axis)]);
}

function ragged(pages: readonly StoredNumbers[], name: string): InputError {
  const runs: { first: number; last: number; shape: string }[] = [];
  pages.forEach((page, index) => {
    const shape = describeShape(page.shape);
    const run = runs.at(-1);
    if (run?.shape === shape) run.last++;
    else runs.push({ first: index + 1, last: index + 1, shape });
  });
  const ranges = runs.map(({ first, last }) => (first === last ? `{${first}}` : `{${first}:${last}}`));
  return new InputError(
    'variable',
    `The entries of ${name} differ in shape: ${shortList(runs.map(({ shape }, run) => `${ranges[run]} ${shape}`))}. Choose entries of one shape by their index in "variable", which takes paths such as H{3} and csi{1:10}.csi.`,
  );
}
