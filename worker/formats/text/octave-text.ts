// What Octave's `save` writes by default: for each value `# name:`, `# type:`, further keywords, and then the data.

import { type ComplexArray, elementCount, zeroArray } from '../../math/complex-array.ts';
import { InputError } from '../../messages/input-error.ts';
import { excerpt, quoted } from '../../messages/wording.ts';
import { fromColumnMajor } from '../core/binary.ts';
import { parseComplex } from '../core/number.ts';
import { LOGICAL, OBJECT, SPARSE, type Stored, TEXT, type Variables } from '../core/stored.ts';

interface Entry {
  name: string;
  keywords: Map<string, string>;
  /** The size that follows `# ndims:`, which also says that the data is column-major. */
  dimensions?: number[];
  data: string[];
}

const KEYWORD = /^[#%] (\w+): ?(.*)$/;
const NUMERIC_TYPE = /^(?:float |u?int\d+ )?(?:complex )?(?:scalar|matrix|diagonal matrix)$/;
const MAX_NESTING = 32;

export function isOctaveText(text: string): boolean {
  return /^[#%] name: .*\n[#%] type: /m.test(text.slice(0, 1000));
}

export function openOctaveText(text: string): Variables {
  const pending = splitEntries(text).reverse();
  const variables: Variables = new Map();
  while (pending.length > 0) variables.set(...takeValue(pending, 0));
  return variables;
}

function splitEntries(text: string): Entry[] {
  const entries: Entry[] = [];
  for (const line of text.split('\n')) {
    const [, keyword, value] = KEYWORD.exec(line) ?? [];
    const entry = entries.at(-1);
    if (keyword === 'name') entries.push({ name: value.trim(), keywords: new Map(), data: [] });
    else if (!entry || !line.trim()) continue;
    else if (keyword) entry.keywords.set(keyword, value.trim());
    else if (entry.keywords.has('ndims') && !entry.dimensions) entry.dimensions = line.trim().split(/\s+/).map(Number);
    else if (!/^[#%]/.test(line)) entry.data.push(line);
  }
  return entries;
}

/** Takes the next value off the end of `pending`, and after it the values inside it. */
function takeValue(pending: Entry[], depth: number): [string, Stored] {
  const entry = pending.pop();
  if (!entry) throw broken('a cell array or struct has fewer entries than its size says');
  if (depth > MAX_NESTING) throw broken(`it is nested more than ${MAX_NESTING} deep`);
  const type = (entry.keywords.get('type') ?? '').replace(/^global /, '');
  const take = (count: number): [string, Stored][] => {
    const values: [string, Stored][] = [];
    while (values.length < count) values.push(takeValue(pending, depth + 1));
    return values;
  };
  if (NUMERIC_TYPE.test(type)) return [entry.name, openNumbers(entry, type)];
  if (type === 'cell') {
    const cells = take(elementCount(shapeOf(entry))).map(([, value]) => value);
    return [entry.name, { kind: 'cells', shape: shapeOf(entry), items: () => cells }];
  }
  const fields = /struct|class|handle/.test(type) ? take(Number(entry.keywords.get('length') ?? 0)) : [];
  if (type === 'scalar struct') return [entry.name, { kind: 'structs', shape: [1, 1], items: () => [new Map(fields)] }];
  return [entry.name, type === 'struct' ? openStructArray(shapeOf(entry), fields) : unreadable(type)];
}

function unreadable(type: string): Stored {
  if (type.includes('sparse')) return SPARSE;
  if (type.includes('string')) return TEXT;
  if (type.includes('bool')) return LOGICAL;
  return type.includes('range') ? { kind: 'other', description: 'a range', advice: 'Save it with -v7.' } : OBJECT;
}

/** A struct array is saved field by field, each as a cell array. */
function openStructArray(shape: number[], fields: [string, Stored][]): Stored {
  const columns = fields.map(([name, cells]): [string, Stored[]] => {
    if (cells.kind === 'cells' && cells.items().length === elementCount(shape)) return [name, cells.items()];
    throw broken(`the field ${excerpt(name)} does not match the size of its struct array`);
  });
  const structs = (columns[0]?.[1] ?? []).map((_, index) => new Map(columns.map(([name, all]) => [name, all[index]])));
  return { kind: 'structs', shape, items: () => structs };
}

function shapeOf({ name, keywords, dimensions }: Entry): number[] {
  const shape = dimensions ?? ['rows', 'columns'].map((keyword) => Number(keywords.get(keyword) ?? 1));
  if (shape.every((length) => Number.isSafeInteger(length) && length >= 0)) return shape;
  throw broken(`the size of ${excerpt(name)} is impossible`);
}

function openNumbers(entry: Entry, type: string): Stored {
  const shape = shapeOf(entry);
  const isDiagonal = type.includes('diagonal');
  const read = (): ComplexArray => {
    const tokens = entry.data.flatMap((line) => line.trim().split(/\s+/));
    if (tokens.length !== (isDiagonal ? Math.min(shape[0], shape[1]) : elementCount(shape))) {
      throw broken(`${excerpt(entry.name)} is ${shape.join(' × ')} but has ${tokens.length} entries`);
    }
    const array = zeroArray(shape);
    tokens.forEach((token, index) => {
      const offset = isDiagonal ? index * (shape[1] + 1) : index;
      const [re, im = '0'] = /^\((.*),(.*)\)$/.exec(token.slice(0, 100))?.slice(1) ?? [token];
      array.re[offset] = realOf(re);
      array.im[offset] = realOf(im);
    });
    return entry.dimensions ? fromColumnMajor(shape, array.re, array.im) : array;
  };
  return { kind: 'numbers', shape, complex: type.includes('complex'), read };
}

function realOf(token: string): number {
  const number = parseComplex(token === 'NA' ? 'NaN' : token);
  if (number?.[1] !== 0) throw broken(`${quoted(token)} is not a number`);
  return number[0];
}

function broken(cause: string): InputError {
  return new InputError('channel', `The Octave file cannot be read: ${cause}. Save it again, with save -v7.`);
}
