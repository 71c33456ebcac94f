// Arrays in brackets: MATLAB's `[1 2; 3 4]`, a Python list, and what NumPy, PyTorch and TensorFlow print.

import type { ComplexArray } from '../../math/complex-array.ts';
import { InputError } from '../../messages/input-error.ts';
import { quoted } from '../../messages/wording.ts';
import { closeUpComplex, parseComplex } from '../core/number.ts';
import { MAX_AXES, readJsonArray } from '../json/json-array.ts';

type Entries = (string | Entries)[];

const OPENING =
  /^\s*(?:Out\[\d+\]:\s*)?(?:<tf\.\w+[^[]{0,200}numpy=\s*|[\w.]+\s*[=:]\s*)?(?:[\w.]+\(\s*)?(?=\[\s*(?:[[\](\d+\-.'"]|(?:nan|inf|[ij]|np\.\w+)\b))/i;
const CLOSING = /^(?:,\s*(?:dtype|shape|device|requires_grad)=[^;]*|\)>?)?\s*;?$/;
const TOKEN = /[[\],;\n]|\([^()\n]{0,200}\)|[^\s[\],;]+/g;
/** NumPy wraps its lines at this width. */
const LINE_WIDTH = 75;

export function isBracketText(text: string): boolean {
  return OPENING.test(text.slice(0, 1000));
}

export function readBracketText(text: string): ComplexArray {
  const body = text
    .slice(OPENING.exec(text.slice(0, 1000))?.[0].length)
    .replace(/[%#].*/g, '')
    .replace(/\bnp\.(?:complex|float|int)\d+\(([^()]{0,200})\)/g, '$1');
  const end = body.lastIndexOf(']') + 1;
  const after = body.slice(end).trim();
  if (end === 0) throw refusal('The bracket does not close. Paste the whole array.');
  if (!CLOSING.test(after.slice(0, 1000)))
    throw refusal(`${quoted(after)} follows the array. Give plain numbers, with nothing after them.`);
  const isFlat = body.lastIndexOf('[') === 0;
  // MATLAB continues a row after three dots.
  const joined = isFlat && !isWrappedList(body) ? body.slice(0, end).replace(/\.\.\. *\n/g, ' ') : body.slice(0, end);
  const entries = nest(closeUpComplex(joined).match(TOKEN) ?? [], isFlat && !isWrappedList(body));
  return readJsonArray(entries, 'channel').array;
}

/** In one pair of brackets a line end starts a row, unless it is Python's or NumPy's wrapping of a long list. */
function isWrappedList(body: string): boolean {
  if (body.includes(';')) return false;
  const [first, second = ''] = body.split('\n', 2);
  const nextEntry = /^ +(\S+(?: +[+-]\S+j)?)/.exec(second)?.[1];
  const isFull =
    nextEntry !== undefined && first.length <= LINE_WIDTH && first.length + nextEntry.length + 4 > LINE_WIDTH;
  return (
    first.trimEnd().endsWith(',') ||
    (first.trim() === '[' && second.trimEnd().endsWith(',')) ||
    (isFull && !/\di/.test(first))
  );
}

function nest(tokens: readonly string[], linesAreRows: boolean): Entries {
  const open: Entries[][] = [];
  let result: Entries | undefined;
  let previous = '';
  for (const token of tokens) {
    const rows = open.at(-1);
    if (token === '\n' && !linesAreRows) continue;
    if (result || (token === ',' && '[,;'.includes(previous))) {
      throw refusal(`The array has a stray ${quoted(token)}. Match the brackets, and leave no entry out.`);
    }
    previous = token;
    if (token === '[') {
      if (open.push([[]]) > MAX_AXES) throw refusal(`The array has more than ${MAX_AXES} axes. Merge the batch axes.`);
    } else if (token === ']') {
      const filled = (open.pop() ?? []).filter((row) => row.length > 0);
      const entries = filled.length === 1 ? filled[0] : filled;
      if (open.length === 0) result = entries;
      else open.at(-1)?.at(-1)?.push(entries);
    } else if (token === ';' || token === '\n') {
      if (open.length > 1 || rows?.at(-1)?.some(Array.isArray))
        throw refusal('Write the rows as [1 2; 3 4], in one pair of brackets.');
      rows?.push([]);
    } else if (token !== ',') rows?.at(-1)?.push(entryOf(token));
  }
  if (!result) throw refusal('A bracket does not close. Paste the whole array.');
  return result;
}

function entryOf(token: string): string {
  if (token === '...') {
    throw refusal('The print leaves entries out (...). Save the array with numpy.save, or print it with tolist().');
  }
  const unquoted = token.replace(/^(['"])(.*)\1$/, '$2');
  return unquoted !== token && parseComplex(unquoted) ? unquoted : token;
}

function refusal(message: string): InputError {
  return new InputError('channel', message);
}
