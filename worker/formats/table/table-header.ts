import { isNumberCell } from '../core/decimal-mark.ts';
import { findParts } from '../core/part-names.ts';
import type { Layout, TableRow } from './table-rows.ts';

// Headers that could pass for data or for a title: column numbers, and a second line of names.

function countsFrom(first: number, cells: readonly string[]): boolean {
  return cells.length > 0 && cells.every((cell, position) => cell === String(first + position));
}

/** Column numbers beside an empty corner or the names of other columns: `,0,1,2` or `packet,rx,0,1,2`. */
export function isNumberedHeader({ cells }: TableRow, next: TableRow | undefined): boolean {
  if (!next || next.cells.length !== cells.length || isNumberCell(cells[0])) return false;
  const numbers = cells.filter(isNumberCell);
  if (countsFrom(0, numbers)) return cells[0] === '' || isNumberCell(next.cells[0]);
  // Numbers from 1 are likelier to be data, so the rows must be numbered or named too.
  return cells[0] === '' && countsFrom(1, cells.slice(1)) && /^(?:[01]$|\p{L})/u.test(next.cells[0]);
}

/** pandas heads unnamed columns 0, 1, 2, …, which could also be a row of data. */
export function takeNumberedHeader(layout: Layout): Layout {
  const [first, ...rest] = layout.rows;
  if (rest.length === 0) return layout;
  const names = first.cells;
  const taken = { ...layout, header: names, rows: rest };
  if (isNumberedHeader(first, rest[0])) return taken;
  const pandasStyle = names.length > 2 ? /[.,j]/ : /j\)?$/;
  const isHeader = rest.every(({ cells }) => cells.every((cell) => pandasStyle.test(cell)));
  const warned = (result: Layout, warning: string): Layout => ({
    ...result,
    warnings: [...layout.warnings, `Line ${first.line} was read as ${warning}`],
  });
  if (countsFrom(1, names) && isHeader) return warned(layout, 'data. If it numbers the columns, remove it.');
  if (!countsFrom(0, names)) return layout;
  if (rest.every(({ cells }) => cells.length === names.length + 1)) return rest[0].cells[0] === '0' ? taken : layout;
  return isHeader
    ? warned(taken, "pandas' column numbers. If it is data, write its 0 as 0.0.")
    : warned(layout, "data. If it is pandas' column numbers, save with header=False.");
}

export function namesParts(cells: readonly string[]): boolean {
  const parts = findParts(cells).map((name) => name?.part);
  return (parts.includes('re') && parts.includes('im')) || (parts.includes('magnitude') && parts.includes('phase'));
}

/**
 * Makes one row of a header on two lines, `Real` and `Imag` above the columns' names or numbers, as merged cells and
 * pandas' MultiIndex are saved.
 */
export function joinHeaderLines(rows: readonly TableRow[], within: number): readonly TableRow[] {
  const at = rows.slice(0, within).findIndex(({ cells }) => namesParts(cells));
  const [upper, lower] = [rows[at], rows[at + 1]];
  if (!upper || !lower || upper.cells.length > lower.cells.length) return rows;
  let group = '';
  const groups = lower.cells.map((name, column) => {
    group = upper.cells[column] || group;
    return name && group;
  });
  const [first, second, ...others] = [...new Set(groups.filter(Boolean))].map((name) =>
    lower.cells.filter((_, column) => groups[column] === name),
  );
  if (!second || others.length > 0 || first.length < 2 || first.join() !== second.join()) return rows;
  const isNumbered = lower.cells[0] === '' && (countsFrom(0, first) || countsFrom(1, first));
  if (!isNumbered && first.some((cell) => isNumberCell(cell) || /^\P{L}*$/u.test(cell))) return rows;
  const cells = lower.cells.map((name, column) => `${groups[column]} ${name}`.trim());
  return rows.toSpliced(at, 2, { line: lower.line, cells });
}
