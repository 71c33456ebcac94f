// Paths into cells and structs, such as csi{3}.csi.

import { describeShape, elementCount } from '../../math/complex-array.ts';
import { InputError } from '../../messages/input-error.ts';
import { excerpt, quoted, shortList } from '../../messages/wording.ts';
import type { Stored, Variables } from '../core/stored.ts';

/** `.field`, MATLAB's `{3}`, `(3)`, `{2,1}`, `{10:19}` and `{:}`, or Python's `[2]`. */
const STEP = /\.([^.{([]+)|[{(]([^})]*)[})]|\[(\d+)\]/y;
const RANGE = /^(\d+|end)(?::(\d+|end))?$/;
const LONGEST_PATH = 256;

/** What a path such as `csi{3}.csi` leads to. A path that leads to several values gives them as a cell array. */
export function followPath(root: Stored, path: string): Stored {
  const top = root.kind === 'structs' ? root.items()[0] : undefined;
  // An HDF5 path may be given without its first slash.
  const exact = top?.get(path) ?? top?.get(`/${path}`);
  if (exact) return exact;
  const steps = /^[{([]/.test(path) ? path : `.${path}`;
  let values = [root];
  for (let offset = 0; offset < steps.length; ) {
    STEP.lastIndex = offset;
    const match = path.length <= LONGEST_PATH && STEP.exec(steps);
    if (!match) throw refusal(`${quoted(path)} is not a variable's path. Write it like H, data.H or csi{3}.csi.`);
    const [step, field, subscripts, fromZero] = match;
    const owner = excerpt(steps.slice(0, offset).replace(/^\./, '')) || 'The file';
    values = values.flatMap((value) =>
      field === undefined
        ? entriesOf(value, subscripts ?? String(Number(fromZero) + 1), owner)
        : fieldOf(value, field, owner),
    );
    offset += step.length;
  }
  return values.length === 1 ? values[0] : { kind: 'cells', shape: [values.length], items: () => values };
}

export function describeStored(stored: Stored): string {
  if (stored.kind === 'other') return stored.description;
  if (stored.kind === 'numbers') return describeShape(stored.shape);
  const count = elementCount(stored.shape);
  if (stored.kind === 'cells') return `${count} cells`;
  return count === 1 ? 'a struct' : `${count} structs`;
}

export function listVariables(variables: Iterable<readonly [string, Stored]>): string {
  return shortList([...variables].map(([name, stored]) => `${excerpt(name)} (${describeStored(stored)})`));
}

export function asStruct(fields: Variables): Stored {
  return { kind: 'structs', shape: [], items: () => [fields] };
}

/** The field of every struct in a struct array, or in a cell array of structs. */
function fieldOf(value: Stored, field: string, owner: string): Stored[] {
  const structs = (value.kind === 'cells' ? value.items() : [value]).flatMap((item) => {
    if (item.kind === 'structs') return item.items();
    throw refusal(`${owner} holds ${describeStored(item)}, not a struct with ${quoted(field)}. Leave that part out.`);
  });
  return structs.map((fields) => {
    const found = fields.get(field);
    if (found) return found;
    throw refusal(`${owner} has no ${quoted(field)}. It holds ${listVariables(fields) || 'nothing'}.`);
  });
}

function entriesOf(value: Stored, subscripts: string, owner: string): Stored[] {
  if (value.kind === 'numbers' || value.kind === 'other') {
    throw refusal(`${owner} is ${describeStored(value)}, and only cells and structs take an index. Leave it out.`);
  }
  const items = value.kind === 'cells' ? value.items() : value.items().map(asStruct);
  const ranges = subscripts.replaceAll(' ', '').split(',');
  const shape = ranges.length === 1 ? [items.length] : value.shape;
  if (ranges.length !== shape.length)
    throw refusal(`${owner} is ${describeShape(value.shape)}. Give one index, or one for each axis.`);
  const bounds = ranges.map((range, axis) => boundsOf(range, shape[axis], owner));
  return items.filter((_, offset) =>
    bounds.every(([first, last], axis) => {
      const subscript = (Math.floor(offset / elementCount(shape.slice(0, axis))) % shape[axis]) + 1;
      return subscript >= first && subscript <= last;
    }),
  );
}

function boundsOf(range: string, length: number, owner: string): [first: number, last: number] {
  const [, from, to = from] = RANGE.exec(range === ':' ? '1:end' : range) ?? [];
  const [first, last] = [from, to].map((bound) => (bound === 'end' ? length : Number(bound)));
  if (first >= 1 && first <= last && last <= length) return [first, last];
  throw refusal(
    `The index is outside ${owner}. Give {1} to {${length}}, a range such as {1:${length}}, or [0] to count from 0.`,
  );
}

function refusal(message: string): InputError {
  return new InputError('variable', message);
}
