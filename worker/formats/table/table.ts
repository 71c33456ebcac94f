// A table in text: its header, its rows and the numbers in its cells.

import { InputError } from '../../messages/input-error.ts';
import { excerpt, quoted } from '../../messages/wording.ts';
import { type DecimalMark, findDecimalMark, isNumberCell, parseLocalNumber } from '../core/decimal-mark.ts';
import type { ComplexNumber } from '../core/number.ts';
import { findLayout } from './table-layout.ts';
import type { Layout } from './table-rows.ts';
import { splitRows, type TableRow } from './table-rows.ts';

export type { TableRow };

/** A row may be shorter or longer than the header. A pandas index column and empty margins are already removed. */
export interface Table extends Layout {
  /** The field that errors name. */
  field: string;
  decimalMark: DecimalMark;
}

/** Reads a table as people and their tools write it, finding the delimiter, decimal mark and header. */
export function parseTable(text: string, field: string): Table {
  const split = splitRows(text, field);
  const layout = withoutIndex(withoutMargins(findLayout(split)));
  const couldBeOneColumn = ({ cells }: TableRow): boolean => /^-?\d+,\d+$/.test(cells.join());
  if (split.delimiter === ',' && !layout.header && layout.rows.length > 0 && layout.rows.every(couldBeOneColumn)) {
    layout.warnings.push('The commas were read as separating two columns. If they mark decimals, write points.');
  }
  return { ...layout, field, decimalMark: findDecimalMark(layout.rows, split.delimiter) };
}

/** A finite number under the table's decimal mark, or an error that names the line and the column. */
export function complexCell(table: Table, row: TableRow, column: number): ComplexNumber {
  const cell = row.cells[column] ?? '';
  const number = parseLocalNumber(cell, table.decimalMark);
  if (number && Number.isFinite(number[0]) && Number.isFinite(number[1])) return number;
  throw cellError(
    table,
    row,
    column,
    number ? `is ${quoted(cell)}, which is not finite. Replace it` : faultOf(cell, table),
  );
}

export function realCell(table: Table, row: TableRow, column: number): number {
  const [re, im] = complexCell(table, row, column);
  if (im === 0) return re;
  throw cellError(table, row, column, `is ${quoted(row.cells[column])}. Give a real number`);
}

function faultOf(cell: string, { decimalMark }: Table): string {
  if (cell === '') return 'is empty. Give a number';
  if (!isNumberCell(cell)) return `is ${quoted(cell)}, which is not a number. Write it like 0.5, 1e-3 or 1-2i`;
  if (decimalMark === 'unclear') {
    return `is ${quoted(cell)}, whose comma may mark decimals or thousands. Write a decimal point, or no separator`;
  }
  return `is ${quoted(cell)}, but the decimal mark of earlier cells is "${decimalMark}". Use one mark throughout`;
}

function cellError(table: Table, row: TableRow, column: number, fault: string): InputError {
  const name = table.header?.[column];
  return new InputError(table.field, `Line ${row.line}, column ${name ? excerpt(name) : column + 1} ${fault}.`);
}

/** Drops the columns that hold nothing, as a trailing delimiter or a sheet that starts at B2 leaves them. */
function withoutMargins(layout: Layout): Layout {
  const { header, rows } = layout;
  let first = Number.POSITIVE_INFINITY;
  let end = 0;
  for (const cells of [header ?? [], ...rows.map((row) => row.cells)]) {
    if (cells.length > 0) first = Math.min(first, cells.findIndex(Boolean));
    end = Math.max(end, cells.findLastIndex(Boolean) + 1);
  }
  for (const row of rows) if (first > 0 || row.cells.length > end) row.cells = row.cells.slice(first, end);
  return { ...layout, header: header?.slice(first, end) };
}

/**
 * pandas writes its row numbers under an empty name, once more for each round trip, and prints them under none, as R
 * writes its own from 1.
 */
function withoutIndex(layout: Layout): Layout {
  const { rows } = layout;
  if (!layout.header || rows.length === 0) return layout;
  const width = layout.header.length;
  const first = Number(rows[0].cells[0] === '1');
  const isRowName = (cell: string, index: number): boolean =>
    cell === String(first + index) || (/^\p{L}\w*$/u.test(cell) && !isNumberCell(cell));
  const lacksCorner = rows.every(({ cells }, index) => cells.length === width + 1 && isRowName(cells[0], index));
  const header = lacksCorner ? ['', ...layout.header] : layout.header;
  const isIndex = (column: number): boolean =>
    /^(?:Unnamed: [\d.]+)?$/.test(header[column]) && rows.every(({ cells }) => /^\d+$/.test(cells[column]));
  let count = 0;
  while (count < header.length - 1 && isIndex(count)) count++;
  if (count === 0) return { ...layout, header };
  const repeats = new Set(rows.map(({ cells }) => cells[0])).size < rows.length;
  // Several levels that repeat are subscripts, and not row numbers.
  if (repeats && count > 1) return { ...layout, header: header.map((name, column) => (column < count ? '' : name)) };
  for (const row of rows) row.cells.splice(0, count);
  const warnings = repeats ? ['The row numbers repeat, as if tables were joined. All were read as one.'] : [];
  return { rows, header: header.slice(count), warnings: [...layout.warnings, ...warnings] };
}
