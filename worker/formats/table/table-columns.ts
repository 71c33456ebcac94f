// What a table's header says of its columns: which hold the channel, in what order, and which place its rows.

import { InputError } from '../../messages/input-error.ts';
import { quoted } from '../../messages/wording.ts';
import { isNumberCell } from '../core/decimal-mark.ts';
import type { ColumnKind, FileOptions } from '../core/file-options.ts';
import { findParts, wordsOf } from '../core/part-names.ts';
import { betweenPorts, pairPolarColumns, type ValueColumn } from './analyser-columns.ts';
import type { Table } from './table.ts';

export interface Columns {
  /** In row-major order of `shape`. */
  values: ValueColumn[];
  /** The shape that one row's values make. */
  shape: number[];
  /** The columns that give a row's subscripts, slowest first; undefined stands for an axis of one. */
  keys: (number | undefined)[];
  ignored: number[];
  columnsAre?: ColumnKind;
}

/** Names of columns that count something, in the order of the axes. */
const KEY_NAMES = [
  /^(?:batch|packet|frame|snapshot|sample|trial|realization|realisation|time|timestamp|t)$/,
  /^(?:subcarrier|sc|tone|frequency|freq|k)$/,
  /^(?:rx|receive|receiver|row)$/,
  /^(?:tx|transmit|transmitter|col|column)$/,
];
const COUNTER_NAME = /^(?:|index|idx|id|n|no|nr|number|antenna|ant)$/;
const FILLER_WORDS = /^(?:index|idx|id|no|number|antenna|ant|s|ms|us|hz|mhz|ghz)$/;

/** Tells the columns that hold the channel from those that count or label its rows. */
export function findColumns(table: Table, options: FileOptions, warnings: string[]): Columns {
  const names = table.header ?? table.rows[0].cells.map(() => '');
  checkCorner(table);
  const bare = names.map((name) =>
    wordsOf(name)
      .filter((word) => !FILLER_WORDS.test(word))
      .join(' '),
  );
  const keyColumns = KEY_NAMES.map((pattern) => bare.findIndex((name) => pattern.test(name)));
  const isCounter = (column: number): boolean =>
    keyColumns.includes(column) || (column === 0 && table.header !== undefined && COUNTER_NAME.test(bare[0]));
  const plain = names.flatMap((name, re): ValueColumn[] =>
    isCounter(re) || isLabels(table, re) || (re === 0 && hasRowNumbers(table)) ? [] : [{ name, re }],
  );
  const values = pairParts(names) ?? pairPolarColumns(table) ?? withoutExtras(table, plain);
  if (values.length === 0) throw new InputError('channel', 'No column holds the channel. Name it h, or re and im.');
  const ports = betweenPorts(values, options, warnings);
  const grid = ports ?? asGrid(values);
  const keys = grid ? [] : findKeys(keyColumns, values.length);
  const frequency = ports ? [keyColumns[1], bare.indexOf('f'), bare.indexOf('stimulus')] : [];
  const used = new Set([...values.flatMap(({ re, im }) => [re, im]), ...keys, ...frequency]);
  return {
    ...(grid ?? { values: inNumberOrder(values), shape: values.length === 1 ? [] : [values.length] }),
    columnsAre: ports ? 'ports' : kindOf(values, names),
    keys,
    ignored: [...names.keys()].filter((column) => !used.has(column)),
  };
}

function kindOf(values: readonly ValueColumn[], names: readonly string[]): ColumnKind | undefined {
  const areAll = (pattern: RegExp): boolean => values.every(({ name }) => pattern.test(wordsOf(name).join(' ')));
  if (values.length > 1 && areAll(/^(?:h |csi )?(?:rx|receiver?|recv)(?: ant| antenna)? (?:\d+|\p{L})$/u)) return 'rx';
  if (values.length > 1 && areAll(/\b(?:sc|sub|subcarrier|carrier|tone|freq|frequency|bin) \d|\d [kmg]? ?hz\b/))
    return 'subcarrier';
  const parts = findParts(names);
  return values.every(({ re, im }) => im !== undefined || parts[re]?.part === 're') ? 'parts' : undefined;
}

/** An empty corner stands above the rows' names. A larger one is a header or an index with several levels. */
function checkCorner({ header, rows: [first] }: Table): void {
  if (header?.[0] !== '') return;
  if (header[1] === '') {
    throw new InputError('channel', 'The first two columns have no names. Name them, as in packet,rx or rx,tx.');
  }
  if (first.cells[0] === '') {
    throw new InputError('channel', `Line ${first.line} looks like more of the header. Give each column one name.`);
  }
}

/** Rows are placed by their keys if a tx column says where each value goes, or if each row is one receive antenna's. */
function findKeys([batch, subcarrier, rx, tx]: number[], valueCount: number): Columns['keys'] {
  const leading = [batch, subcarrier].filter((column) => column >= 0);
  const receive = rx >= 0 ? rx : undefined;
  if (valueCount === 1) return tx >= 0 ? [...leading, receive, tx] : [];
  return tx < 0 && leading.length > 0 ? [...leading, receive] : [];
}

/** A column of words, or of dates, and never a column of mistyped numbers. */
export function isLabels({ header, rows }: Table, column: number): boolean {
  if (!header && (column > 0 || rows.length < 2)) return false;
  return rows.every(({ cells }) => /^\p{L}|^\d{4}-\d\d-\d\d/u.test(cells[column]) && !isNumberCell(cells[column]));
}

/** Whether a table without a header starts with pandas' index: 0, 1, 2, … beside numbers that are never written so. */
function hasRowNumbers({ header, rows }: Table): boolean {
  const fits = (cell: string, row: number, column: number): boolean =>
    column === 0 ? cell === String(row) : /j\)?$/.test(cell);
  return (
    !header &&
    rows.length > 1 &&
    rows.every(({ cells }, row) => cells.length > 1 && cells.every((cell, column) => fits(cell, row, column))) &&
    rows.some(({ cells }) => cells.some((cell) => cell.startsWith('(')))
  );
}

/** Beside a numbered family such as tx0, tx1, a real column with a name of another kind, such as rssi, is no antenna. */
function withoutExtras({ rows }: Table, values: ValueColumn[]): ValueColumn[] {
  const numbered = values.filter(({ name }) => /\d/.test(name));
  const stemOf = (name: string): string => wordsOf(name.replace(/\d/g, ' ')).join();
  const stem = stemOf(numbered[0]?.name ?? '');
  if (numbered.length < 2 || numbered.some(({ name }) => stemOf(name) !== stem)) return values;
  return values.filter(({ name, re }) => stemOf(name) === stem || rows.some(({ cells }) => /[ij]/i.test(cells[re])));
}

/** Matches each real part with the imaginary part of the same name; undefined if the header names no parts. */
function pairParts(names: readonly string[]): ValueColumn[] | undefined {
  const parts = findParts(names);
  if (!parts.some((name) => name?.part === 'im')) return undefined;
  const waiting = new Map<string, number[]>();
  for (let column = parts.length - 1; column >= 0; column--) {
    const name = parts[column];
    if (name?.part === 'im')
      waiting
        .set(name.stem, waiting.get(name.stem) ?? [])
        .get(name.stem)
        ?.push(column);
  }
  const values = parts.flatMap((name, re) =>
    name?.part === 're' ? { name: name.stem, re, im: waiting.get(name.stem)?.pop() } : [],
  );
  const lone = values.find(({ im }) => im === undefined)?.re ?? [...waiting.values()].flat()[0];
  if (lone === undefined) return values;
  throw new InputError(
    'channel',
    `The column ${quoted(names[lone])} has no partner. Name the parts alike, as in h1_re and h1_im.`,
  );
}

/** Names that differ only in a number go by it, since tools sort tx10 before tx2. */
function inNumberOrder(values: ValueColumn[]): ValueColumn[] {
  const numbered = values.map((value) => ({ value, parts: value.name.split(/(\d+)/) }));
  const [before, , after] = numbered[0].parts;
  if (!numbered.every(({ parts }) => parts.length === 3 && parts[0] === before && parts[2] === after)) return values;
  return numbered.sort((a, b) => Number(a.parts[1]) - Number(b.parts[1])).map(({ value }) => value);
}

/** Columns named h11, h12, h21, h22 or rx0_tx0, …, in any order, make each row a matrix. */
function asGrid(values: readonly ValueColumn[]): Pick<Columns, 'values' | 'shape'> | undefined {
  const placed = values.flatMap((value) => {
    const name = wordsOf(value.name).join(' ');
    const match = /^h (\d+) (\d+)$/.exec(name) ?? /^h (\d)(\d)$/.exec(name);
    const [rx, tx] = match?.slice(1) ?? [/\brx (\d+)/.exec(name)?.[1], /\btx (\d+)/.exec(name)?.[1]];
    return rx === undefined || tx === undefined ? [] : { value, rx: Number(rx), tx: Number(tx) };
  });
  const shape = [new Set(placed.map(({ rx }) => rx)).size, new Set(placed.map(({ tx }) => tx)).size];
  const distinct = new Set(placed.map(({ rx, tx }) => `${rx} ${tx}`)).size;
  if (values.length < 2 || distinct !== values.length || shape[0] * shape[1] !== distinct) return undefined;
  return { values: placed.sort((a, b) => a.rx - b.rx || a.tx - b.tx).map(({ value }) => value), shape };
}
