// A log as a table: one report a row, under a header that names the fields.

import { findDecimalMark, parseTable, splitRows, type Table } from '../../../worker/entry/formats.ts';
import { InputError } from '../../../worker/entry/messages.ts';
import type { Body, Scheme } from '../../../worker/entry/operations.ts';
import { checkHeader } from '../transports/answer-columns.ts';
import { cellValue, put } from '../transports/answer-table.ts';
import { LOG_FIELD, placesOf, type RawLog, requireDistinctPlaces, soleField, unusedNames } from './log.ts';

/** How tools write a cell that holds nothing, as where a lower rank has fewer indices. */
const NO_VALUE = /^(?:|nan|#?n\/?a|null|none|-)$/i;
const BIT_STRING = /^[01]{2,}$/;
const LEADING_LINES = 100;

/** Lists with spaces in them can outvote the delimiter, so a line of names that has one settles it. */
function withDelimiterStated(text: string, scheme: Scheme): string {
  const lines = text.split('\n', LEADING_LINES);
  const header = lines.find((line) => placesOf(line.split(/\s*[\t;,]\s*/), scheme).filter(Boolean).length > 1);
  const delimiter = /[\t;,]/.exec(header ?? '')?.[0];
  return delimiter && splitRows(text, LOG_FIELD).delimiter === ' ' ? `sep=${delimiter}\n${text}` : text;
}

/** The header is the first line that names the most fields. The general reader would take a row of lists for one. */
function tableOf(text: string, scheme: Scheme): Table {
  const general = parseTable(text, LOG_FIELD);
  const named = (cells: readonly string[]): number => placesOf(cells, scheme).filter(Boolean).length;
  const { delimiter, rows: lines } = splitRows(text, LOG_FIELD);
  const counts = lines.slice(0, LEADING_LINES).map(({ cells }) => named(cells));
  const most = Math.max(0, ...counts);
  if (most <= named(general.header ?? [])) return general;
  const [{ cells: header }, ...rows] = lines.slice(counts.indexOf(most));
  return { ...general, header, rows, warnings: [], decimalMark: findDecimalMark(rows, delimiter) };
}

/** Without a header, a line is one report's bits, or the numbers of the feedback's one field. */
function impliedHeader({ rows }: Table, scheme: Scheme): string[] {
  if (scheme.operations?.unpack && rows.every(({ cells }) => cells.length <= 2 && BIT_STRING.test(cells[0]))) {
    return ['part1', 'part2'];
  }
  const field = soleField(scheme);
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  if (width === 1) return [field];
  if (scheme.feedback.safeParse({ [field]: [0] }).success)
    return Array.from({ length: width }, (_, k) => `${field}_${k}`);
  const names = Object.keys(scheme.feedback.shape).join(', ');
  throw new InputError(LOG_FIELD, `The log has ${width} columns and no header. Add a line that names them: ${names}.`);
}

export function readTableLog(text: string, scheme: Scheme): RawLog {
  const table = tableOf(withDelimiterStated(text, scheme), scheme);
  if (table.rows.length === 0) return { rows: [] };
  const header = table.header ?? impliedHeader(table, scheme);
  checkHeader(header);
  const places = placesOf(header, scheme);
  requireDistinctPlaces(header, places);
  const rows = table.rows.map((row) => {
    if (row.cells.slice(header.length).some(Boolean)) {
      const message = `Line ${row.line} has more cells than the header. Quote a list, or give each entry a column.`;
      throw new InputError(LOG_FIELD, message);
    }
    let fields: unknown = {};
    for (const [column, place] of places.entries()) {
      const cell = row.cells[column] ?? '';
      if (!place || NO_VALUE.test(cell)) continue;
      // A string of bits keeps its leading zeros.
      fields = put(fields, place, String(place[0]).startsWith('part') ? cell : cellValue(table, row, column, true));
    }
    return fields as Body;
  });
  return { rows, ignored: unusedNames(header, scheme), warnings: table.warnings };
}
