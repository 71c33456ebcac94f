// A table as the array of a channel.

import { describeShape, elementCount, zeroArray } from '../../math/complex-array.ts';
import { InputError } from '../../messages/input-error.ts';
import { excerpt, quoted, shortList } from '../../messages/wording.ts';
import { isNumberCell } from '../core/decimal-mark.ts';
import type { ColumnKind, FileOptions } from '../core/file-options.ts';
import type { ComplexNumber } from '../core/number.ts';
import { fromPolar } from '../core/ports.ts';
import type { ArrayReading } from '../json/json-array.ts';
import { unitOf, type ValueColumn } from './analyser-columns.ts';
import { complexCell, realCell, type Table, type TableRow } from './table.ts';
import { type Columns, findColumns, isLabels } from './table-columns.ts';
import { commonest } from './table-rows.ts';

export interface TableArray extends ArrayReading {
  /** Whether the imaginary parts have columns of their own. */
  hasParts: boolean;
  columnsAre?: ColumnKind;
  hasNamedAxes: boolean;
}

/** Where each row of the table goes, and the shape that the rows make. */
interface Placement {
  shape: number[];
  positions: number[];
}

/** A table as an array: a matrix as it stands, one column as a list, or entries placed by their rx and tx columns. */
export function tableToArray(table: Table, options: FileOptions): TableArray {
  checkWidths(table);
  const warnings = [...table.warnings];
  const columns = findColumns(table, options, warnings);
  const { values, keys, columnsAre } = columns;
  const rows =
    keys.length > 0 ? placeByKeys(table, keys) : { shape: [table.rows.length], positions: [...table.rows.keys()] };
  const array = zeroArray([...rows.shape, ...columns.shape]);
  table.rows.forEach((row, index) => {
    values.forEach((value, position) => {
      const offset = rows.positions[index] * values.length + position;
      [array.re[offset], array.im[offset]] = entryIn(table, row, value);
    });
  });
  warnings.push(...columnWarnings(table, columns), ...blockWarnings(table, columns));
  const hasNamedAxes = keys.length > 0 || columns.shape.length === 2;
  return { array, warnings, hasParts: values[0].im !== undefined, columnsAre, hasNamedAxes };
}

function entryIn(table: Table, row: TableRow, { re, im, polar }: ValueColumn): ComplexNumber {
  if (im === undefined) return complexCell(table, row, re);
  const parts = [realCell(table, row, re), realCell(table, row, im)] as const;
  return polar ? fromPolar(...parts, polar) : parts;
}

function checkWidths({ header, rows }: Table): void {
  if (!rows.some(({ cells }) => cells.some(isNumberCell))) {
    throw new InputError(
      'channel',
      'The file holds no numbers. Give a row for each receive antenna, such as 1+2i,3-4i.',
    );
  }
  const width = header?.length ?? commonest(rows.map(({ cells }) => cells.length).reverse()).value;
  if (header?.at(-1) && rows.every(({ cells }) => cells.length <= width && !cells[width - 1])) {
    throw new InputError(
      'channel',
      `The header names ${quoted(header[width - 1])}, but no row has that column. Copy the whole table, or remove the name.`,
    );
  }
  const odd = rows.find(({ cells }) => cells.length !== width);
  if (!odd) return;
  throw new InputError(
    'channel',
    `Line ${odd.line} has a length of ${odd.cells.length}, but ${header ? 'the header has' : 'other rows have'} ${width} entries. Give every row the same length.`,
  );
}

/** A key's numbers, or the rank of its labels: `rx2` comes before `rx10`, and ISO dates go by time. */
function subscriptsIn(table: Table, column: number): number[] {
  if (!isLabels(table, column)) return table.rows.map((row) => realCell(table, row, column));
  const labels = table.rows.map(({ cells }) => cells[column]);
  const isDated = /^\d/.test(labels[0]);
  const sorted = [...new Set(labels)].sort(new Intl.Collator('en', { numeric: !isDated }).compare);
  const ranks = new Map(sorted.map((label, rank) => [label, rank]));
  return labels.map((label) => ranks.get(label) ?? 0);
}

/** Every combination of the keys must come exactly once. */
function placeByKeys(table: Table, keys: Columns['keys']): Placement {
  const positions = table.rows.map(() => 0);
  const shape = keys.map((column) => {
    if (column === undefined) return 1;
    const subscripts = subscriptsIn(table, column);
    const ranks = new Map([...new Set(subscripts)].sort((a, b) => a - b).map((subscript, rank) => [subscript, rank]));
    subscripts.forEach((subscript, row) => {
      positions[row] = positions[row] * ranks.size + (ranks.get(subscript) ?? 0);
    });
    return ranks.size;
  });
  if (elementCount(shape) === positions.length && new Set(positions).size === positions.length)
    return { shape, positions };
  const names = keys.flatMap((column) => (column === undefined ? [] : excerpt(table.header?.[column] ?? '')));
  throw new InputError(
    'channel',
    `The columns ${names.join(', ')} span ${describeShape(shape)}, but the ${positions.length} rows do not give each entry once. Add the missing rows, or a column named batch that tells repeated ones apart.`,
  );
}

function columnWarnings({ header }: Table, { values, ignored }: Columns): string[] {
  const names = ignored.map((column) => excerpt(header?.[column] || `column ${column + 1}`));
  const withUnit = values.map(({ re, polar }) => (polar ? '' : (header?.[re] ?? ''))).find(unitOf);
  return [
    ...(names.length > 0 ? [`Not read as part of the channel: ${shortList(names)}.`] : []),
    ...(withUnit
      ? [
          `The column ${quoted(withUnit)} is in ${unitOf(withUnit)}, but was read as it stands. Give each entry a magnitude and a phase, as in h1(dB) and h1(deg).`,
        ]
      : []),
  ];
}

/** Equal blocks between empty lines may be separate channels, as a loop over `savetxt` writes them. */
function blockWarnings({ rows }: Table, { keys }: Columns): string[] {
  const starts = [...rows.keys()].filter((index) => index === 0 || rows[index].line > rows[index - 1].line + 1);
  const height = rows.length / starts.length;
  const areBlocks = starts.length > 1 && height > 1 && starts.every((start, block) => start === block * height);
  if (!areBlocks || keys.length > 0) return [];
  return [`The ${starts.length} blocks of ${height} rows were read as one matrix. Save a batch as .npy or .mat.`];
}
