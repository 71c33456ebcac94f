// What MATLAB and Octave display: `H =`, pages `H(:,:,2) =`, a common factor `1.0e+03 *` and blocks of columns.

import { type ComplexArray, describeShape, elementCount, zeroArray } from '../../math/complex-array.ts';
import { InputError } from '../../messages/input-error.ts';
import { excerpt, quoted } from '../../messages/wording.ts';
import { type ComplexNumber, closeUpComplex, parseComplex } from '../core/number.ts';
import { type Stored, storedArray, type Variables } from '../core/stored.ts';
import { MAX_AXES } from '../json/json-array.ts';

interface Line {
  number: number;
  text: string;
}

interface Page {
  /** The subscripts after `:,:`, from 1. */
  subscripts: number[];
  lines: Line[];
}

const HEADING = /^([A-Za-z][\w.]*)?(?:\(:,:((?:,\d+)+)\))? =(?: +(.*))?$/;
const COLUMNS = /^Columns? (\d+)(?: (?:through|and|to) (\d+))?:?$/;
const SCALE = /^(?:Common scale factor is )?([\d.]+(?:e[+-]?\d+)?) +\*$/;
const CLASS_NOTE = /^(?:\d+(?:[×x]\d+)+ [a-z\d ]+|Diagonal Matrix|Permutation Matrix)$/;
const SIGN =
  /^[ \t]*(?:(?:[A-Za-z][\w.]*(?:\(:,:[,\d]+\))?|\(:,:[,\d]+\)) =[ \t]*$|Columns? \d+(?: (?:through|and|to) \d+)?:?[ \t]*$|[\d.]+e[+-]\d+ +\*[ \t]*$)/m;
const STARTS_WITH_NUMBER = /^(?:[-+.\d]|NaN|Inf)/;
const ONE_LINE = /^\s*[A-Za-z]\w* = +[-\d].*\n*$/;

export function isPromptText(text: string): boolean {
  return SIGN.test(text) || (text.length < 1000 && ONE_LINE.test(text));
}

export function openPromptText(text: string): Variables {
  const shown = [...splitPages(closeUpComplex(text).split('\n'))].filter(([, pages]) =>
    pages.some(({ lines }) => lines.some((line) => STARTS_WITH_NUMBER.test(line.text))),
  );
  return new Map(shown.map(([name, pages]): [string, Stored] => [name || 'ans', storedArray(joinPages(pages))]));
}

function splitPages(lines: readonly string[]): Map<string, Page[]> {
  // What stands before any heading has no name.
  let name = '';
  let pages: Page[] = [{ subscripts: [], lines: [] }];
  const pagesByName = new Map([[name, pages]]);
  lines.forEach((raw, index) => {
    const line = { number: index + 1, text: raw.trim() };
    if (!line.text || CLASS_NOTE.test(line.text)) return;
    const [heading, title, subscripts, value] = HEADING.exec(line.text) ?? [];
    if (!heading) {
      pages[pages.length - 1].lines.push(line);
      return;
    }
    // Octave heads the pages of H with `ans`, and MATLAB those of an integer array with no name.
    if (!subscripts || (title && title !== name && (title !== 'ans' || !name))) {
      name = title ?? 'ans';
      if (pagesByName.has(name)) throw refusal(`Line ${line.number} shows ${excerpt(name)} again. Paste one array.`);
      pages = [];
      pagesByName.set(name, pages);
    }
    pages.push({
      subscripts: subscripts?.slice(1).split(',').map(Number) ?? [],
      lines: value ? [{ ...line, text: value }] : [],
    });
  });
  return pagesByName;
}

function joinPages(all: readonly Page[]): ComplexArray {
  const pages = all.filter(({ lines }) => lines.length > 0);
  const matrices = pages.map(({ lines }) => readPage(lines));
  const outer = pages.length === 1 ? [] : pages[pages.length - 1].subscripts;
  const [rows, columns] = [matrices[0].length, matrices[0][0]?.length ?? 0];
  // Pages are shown with the first subscript fastest.
  const inOrder = pages.every(({ subscripts }, page) =>
    outer.every(
      (length, axis) => subscripts[axis] === (Math.floor(page / elementCount(outer.slice(0, axis))) % length) + 1,
    ),
  );
  if (!inOrder || outer.length > MAX_AXES || elementCount(outer) !== pages.length) {
    throw refusal('Some pages are missing or out of order. Paste the whole array.');
  }
  if (matrices.some((matrix) => matrix.length !== rows || matrix.some((row) => row.length !== columns))) {
    throw refusal(`Not every page is ${describeShape([rows, columns])}. Paste the whole array.`);
  }
  const array = zeroArray([rows, columns, ...outer]);
  matrices.forEach((matrix, page) => {
    const start = outer.reduce((offset, length, axis) => offset * length + pages[page].subscripts[axis] - 1, 0);
    matrix.flat().forEach(([re, im], entry) => {
      array.re[entry * pages.length + start] = re;
      array.im[entry * pages.length + start] = im;
    });
  });
  return array;
}

function readPage(lines: readonly Line[]): ComplexNumber[][] {
  const blocks: { heading?: Line; first: number; width?: number; rows: ComplexNumber[][] }[] = [];
  let scale = 1;
  for (const line of lines) {
    const factor = SCALE.exec(line.text);
    const columns = COLUMNS.exec(line.text);
    if (factor) scale = Number(factor[1]);
    else if (columns) {
      const [first, last] = [Number(columns[1]), Number(columns[2] ?? columns[1])];
      blocks.push({ heading: line, first, width: last - first + 1, rows: [] });
    } else {
      if (blocks.length === 0) blocks.push({ first: 1, rows: [] });
      const block = blocks[blocks.length - 1];
      const row = readRow(line, scale);
      block.width ??= row.length;
      if (row.length !== block.width)
        throw refusal(`Line ${line.number} has ${row.length} entries, not ${block.width}. Paste whole rows.`);
      block.rows.push(row);
    }
  }
  let next = 1;
  for (const { heading, first, width = 0, rows } of blocks) {
    if (first !== next || rows.length !== blocks[0].rows.length) {
      throw refusal(`The columns at line ${heading?.number} do not continue those before. Paste the whole array.`);
    }
    next += width;
  }
  return (blocks[0]?.rows ?? []).map((_, row) => blocks.flatMap(({ rows }) => rows[row]));
}

function readRow({ number, text }: Line, scale: number): ComplexNumber[] {
  return text.split(/\s+/).map((token) => {
    const entry = parseComplex(token);
    if (entry) return [entry[0] * scale, entry[1] * scale];
    throw refusal(`Line ${number} has ${quoted(token)}, which is not a number. Paste only the array.`);
  });
}

function refusal(message: string): InputError {
  return new InputError('channel', message);
}
