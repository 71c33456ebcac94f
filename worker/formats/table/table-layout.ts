// Finds a table's header and its data among titles, units and footers. Some headers could pass for data or for a title:
// column numbers, and a second line of names.

import { quoted } from '../../messages/wording.ts';
import { isNumberCell } from '../core/decimal-mark.ts';
import { findParts } from '../core/part-names.ts';
import { commonest, type Layout, type SplitText, type TableRow } from './table-rows.ts';

interface Body {
  width: number;
  /** Whether rows start with a word, such as a case's id, in place of a number. */
  hasLabels: boolean;
}

/** Titles and the header are looked for this far down. */
const LEADING_ROWS = 100;
const MISSING_VALUE = /^(?:#?n\/?a|null|none|\?|#[a-z/0]+[!?])$/i;
const UNIT = /^(?:[-–%]|[([].*[)\]]|dB[im]?|[kMG]?Hz|[mu]?V|deg|rad|lin|linear|a\.u\.)$/;
/** `i`, `I0` and `j2` are numbers, but beside other names they are names. */
const NAME_LIKE_NUMBER = /^[ij]\d*$/i;

/** Tells titles, the header and footers from the data. A row in doubt stays data, where a bad cell is reported. */
export function findLayout({ rows: lines, comments }: SplitText): Layout {
  const joined = joinHeaderLines(lines, LEADING_ROWS);
  const body = describeBody(joined.slice(0, 2 * LEADING_ROWS));
  const rows = joined.map((row, at) => (at < LEADING_ROWS ? withoutLabel(row, body) : row));
  const leading = rows.slice(0, leadingCount(rows.slice(0, LEADING_ROWS), body));
  const headerRow = pickHeader(leading, body);
  let start = headerRow ? rows.indexOf(headerRow) + 1 : 0;
  let end = rows.length;
  if (!body.hasLabels || !headerRow) {
    const isNumbered = (at: number): boolean => !headerRow && isNumberedHeader(rows[at], rows[at + 1]);
    while (start < leading.length && isTitle(filled(rows[start].cells), body) && !isNumbered(start)) start++;
    while (end > start + 1 && body.width > 1 && isFooter(filled(rows[end - 1].cells))) end--;
  }
  const above = comments.filter(({ line }) => line < (rows[start]?.line ?? Number.POSITIVE_INFINITY));
  const header = (headerRow ?? above.findLast(({ cells }) => cells.length === body.width && isNames(cells)))?.cells;
  // Analysers close their tables with END.
  const footers = rows.slice(end).filter(({ cells }) => cells[0] !== 'END');
  const doubtful = [...rows.slice(0, start).filter((row) => couldMatter(row, headerRow, body)), ...footers];
  const layout = {
    header,
    rows: rows.slice(start, end).filter(({ cells }) => !header?.every((name, column) => name === cells[column])),
    warnings: doubtful
      .slice(0, 3)
      .map(({ line, cells }) => `Line ${line}, ${quoted(filled(cells).join(' '))}, was skipped.`),
  };
  return headerRow ? layout : takeNumberedHeader(layout);
}

/** `cout << "H = " << H` puts a label before the first row. Only complex entries tell it from a line of settings. */
function withoutLabel(row: TableRow, { width }: Body): TableRow {
  const [first = '', ...others] = row.cells.slice(-width);
  const cells = [first.slice(Math.max(first.lastIndexOf('='), first.lastIndexOf(':')) + 1).trim(), ...others];
  const isLabelled = cells[0] !== first || /[=:]$/.test(row.cells.at(-width - 1) ?? '');
  const isComplex = (cell: string): boolean => /\d[ij]\)?$/.test(cell) && isNumberCell(cell);
  return isLabelled && cells.length === width && cells.every(isComplex) ? { ...row, cells } : row;
}

function filled(cells: readonly string[]): string[] {
  return cells.filter(Boolean);
}

function isValue(cell: string): boolean {
  return isNumberCell(cell) || MISSING_VALUE.test(cell);
}

function isNames(cells: readonly string[]): boolean {
  const values = cells.filter(isValue);
  return values.length < filled(cells).length && values.every((cell) => NAME_LIKE_NUMBER.test(cell));
}

function isUnits(cells: readonly string[]): boolean {
  return cells.filter((cell) => UNIT.test(cell)).length >= cells.length / 2;
}

function describeBody(sample: readonly TableRow[]): Body {
  const withValues = sample.filter(({ cells }) => !isNames(cells));
  const typical = withValues.length > 0 ? withValues : sample;
  const width = commonest(typical.map(({ cells }) => cells.length)).value;
  return { width, hasLabels: !typical.some(({ cells }) => cells.length === width && isValue(filled(cells)[0])) };
}

/** How many rows come before the first that is surely data. */
function leadingCount(rows: readonly TableRow[], { width, hasLabels }: Body): number {
  if (hasLabels) return rows.length;
  const startsAsData = (cells: string[]): boolean =>
    !isNames(cells) &&
    isValue(cells[0]) &&
    (2 * cells.filter(isValue).length >= cells.length || cells.length === width);
  const first = rows.findIndex(({ cells }) => startsAsData(filled(cells)));
  return Math.max(first, 0);
}

/** The fullest row of names that fits the table. Below a header, a row of words is data if rows start with labels. */
function pickHeader(leading: readonly TableRow[], { width, hasLabels }: Body): TableRow | undefined {
  const fitting = leading.filter(({ cells }) => {
    const names = filled(cells).length;
    const fits = cells.length >= width - 1 && (names <= width || hasLabels || namesChannel(filled(cells)));
    return fits && isNames(cells) && !isUnits(cells) && (names > 1 || width === 1 || (width === 2 && cells[0] === ''));
  });
  const exact = fitting.filter(({ cells }) => cells.length === width);
  const candidates = exact.length > 0 ? exact : fitting;
  const most = Math.max(...candidates.map(({ cells }) => filled(cells).length));
  return candidates.filter(({ cells }) => filled(cells).length === most).at(hasLabels ? 0 : -1);
}

/** Names that are surely a channel's columns, so that too many of them mean lost columns, and not a title. */
function namesChannel(names: readonly string[]): boolean {
  const numbered = names.filter((name) => /^\p{L}+\d+$/u.test(name));
  return namesParts(names)
    ? names.every((name) => /\d/.test(name) || findParts([name])[0] || name.length <= 2)
    : numbered.length === names.length;
}

function isTitle(entries: readonly string[], { width, hasLabels }: Body): boolean {
  if (hasLabels) return entries.length === 1 && width > 1;
  return entries.length !== width || entries.filter(isValue).length < Math.max(1, width / 2);
}

function isFooter(entries: readonly string[]): boolean {
  return entries.length === 1 && /^[\p{L}>*]/u.test(entries[0]) && !isValue(entries[0]);
}

/** A line may be data if it starts like a number or has a row of them. One of the table's width may also be its header. */
function couldMatter(row: TableRow, headerRow: TableRow | undefined, { width }: Body): boolean {
  const { cells } = row;
  if (/^[(+-]*\.?\d/.test(cells[0])) return true;
  const holdsRow = width > 1 && cells.filter(isNumberCell).length >= width;
  return row !== headerRow && (holdsRow || (filled(cells).length === width && !isUnits(cells)));
}

function countsFrom(first: number, cells: readonly string[]): boolean {
  return cells.length > 0 && cells.every((cell, position) => cell === String(first + position));
}

/** Column numbers beside an empty corner or the names of other columns: `,0,1,2` or `packet,rx,0,1,2`. */
function isNumberedHeader({ cells }: TableRow, next: TableRow | undefined): boolean {
  if (!next || next.cells.length !== cells.length || isNumberCell(cells[0])) return false;
  const numbers = cells.filter(isNumberCell);
  if (countsFrom(0, numbers)) return cells[0] === '' || isNumberCell(next.cells[0]);
  // Numbers from 1 are likelier to be data, so the rows must be numbered or named too.
  return cells[0] === '' && countsFrom(1, cells.slice(1)) && /^(?:[01]$|\p{L})/u.test(next.cells[0]);
}

/** pandas heads unnamed columns 0, 1, 2, …, which could also be a row of data. */
function takeNumberedHeader(layout: Layout): Layout {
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

function namesParts(cells: readonly string[]): boolean {
  const parts = findParts(cells).map((name) => name?.part);
  return (parts.includes('re') && parts.includes('im')) || (parts.includes('magnitude') && parts.includes('phase'));
}

/**
 * Makes one row of a header on two lines, `Real` and `Imag` above the columns' names or numbers, as merged cells and
 * pandas' MultiIndex are saved.
 */
function joinHeaderLines(rows: readonly TableRow[], within: number): readonly TableRow[] {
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
