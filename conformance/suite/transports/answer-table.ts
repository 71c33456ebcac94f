import {
  complexCell,
  decodeLines,
  findDecimalMark,
  isRecord,
  parseLocalNumber,
  parseTable,
  readBracketText,
  splitRows,
  type Table,
  type TableRow,
  toComplexJson,
} from '../../../worker/entry/formats.ts';
import { InputError } from '../../../worker/entry/messages.ts';
import { SCHEMES, TEXT_FIELDS } from '../../../worker/entry/operations.ts';
import { checkHeader, columnPaths, ignoredColumns, type Step } from './answer-columns.ts';
import { messageOf, notFiniteReply, parseLooseJson, type ReplyLine } from './reply-line.ts';
import { type Reply, unanswered } from './transport.ts';

const SCALAR_FIELDS = ['index', 'feedbackBits', 'gain', 'size'];

export function put(tree: unknown, [step, ...rest]: readonly Step[], value: unknown): unknown {
  if (step === undefined) return value;
  if (typeof step === 'string') {
    const fields = isRecord(tree) ? tree : {};
    return { ...fields, [step]: put(fields[step], rest, value) };
  }
  const list: unknown[] = Array.isArray(tree) ? tree : [];
  while (list.length < step) list.push(null);
  list[step] = put(list[step], rest, value);
  return list;
}

/** An array as Python, NumPy or `mat2str` writes it, or else the text, which the grader then reports. */
function writtenArray(cell: string): unknown {
  const hasDecimalCommas = /\d,\d/.test(cell) && /[\dij] /.test(cell) && !/[.[]|, /.test(cell);
  const line = (hasDecimalCommas ? cell.replaceAll(',', '.') : cell).replaceAll('\n', ' ');
  try {
    const { re, im } = toComplexJson(readBracketText(line.includes('[') ? line : `[${line}]`));
    return /[ij]/i.test(line) ? { re, im } : re;
  } catch (error) {
    if (error instanceof InputError) return cell;
    throw error;
  }
}

/** A number, JSON, an array, or text, which a complex number stays. NaN and Infinity stay numbers. */
export function cellValue(table: Table, row: TableRow, column: number, mayBeList: boolean): unknown {
  const cell = row.cells[column];
  const numbers = cell
    .replace(/^\[(.*)\]$/, '$1')
    .trim()
    .split(/\s+/)
    .map((word) => parseLocalNumber(word, table.decimalMark));
  // Where a list is due, "1 200" is two numbers, and not one with its thousands apart.
  const isList = mayBeList && /^[\d ]+$/.test(cell) && numbers.length > 1;
  const whole = isList ? undefined : parseLocalNumber(cell, table.decimalMark);
  if (whole && !whole.every(Number.isFinite)) return whole[0] + whole[1];
  if (whole) {
    const [re, im] = complexCell(table, row, column);
    return im === 0 ? re : `${re}${im < 0 ? '' : '+'}${im}i`;
  }
  const json = parseLooseJson(cell);
  if (json) return json.notFinite ? Number.NaN : json.value;
  if (numbers.every((number) => number?.[1] === 0)) return numbers.map((number) => number?.[0]);
  return mayBeList ? writtenArray(cell) : cell;
}

function replyIn(
  table: Table,
  header: readonly string[],
  row: TableRow,
  paths: readonly (Step[] | undefined)[],
): Reply {
  let response: unknown;
  for (const [column, name] of header.entries()) {
    const cell = row.cells[column];
    const word = name.toLowerCase();
    if (!cell) continue;
    if (word === 'unsupported' || word === 'error') return { kind: word, message: messageOf(cell) };
    const path = paths[column];
    if (!path) continue;
    const field = String(path.at(-1));
    const isBitString = TEXT_FIELDS.has(field) && /^[01]+$/.test(cell);
    const value = isBitString ? cell : cellValue(table, row, column, !SCALAR_FIELDS.includes(field));
    if (typeof value === 'number' && !Number.isFinite(value)) return notFiniteReply(cell);
    response = put(response, path, value);
  }
  return response === undefined
    ? unanswered(`Line ${row.line} of the table holds no answer.`)
    : { kind: 'response', response };
}

/** The header is the last line with `id`, or else any, above the first case. Blanking titles keeps line numbers. */
function withoutTitles(text: string): string {
  const lines = text.split('\n');
  const firstCase = lines.findIndex((line) =>
    SCHEMES.some(({ id }) => line.includes(`${id}/`) && /\/\d+\b/.test(line)),
  );
  const above = lines.slice(0, firstCase);
  const named = above.findLastIndex((line) => /\bid\b/i.test(line));
  const header = named >= 0 ? named : above.findLastIndex((line) => /\p{L}/u.test(line));
  return lines.map((line, at) => (at < header && !/^"?sep=/i.test(line) ? '' : line)).join('\n');
}

function isId(name: string): boolean {
  return name.toLowerCase() === 'id';
}

function isCaseId(cell: string): boolean {
  return SCHEMES.some(({ id }) => cell.startsWith(`${id}/`));
}

/** The column `id`, or the one that holds ids under another name or none, as pandas' index does. */
function findIdColumn({ header = [], rows }: Table): number {
  const named = header.findIndex(isId);
  return named >= 0 || header.some(isCaseId) ? named : (rows[0]?.cells.findIndex(isCaseId) ?? -1);
}

/** A row of an id and lists holds no number, so the general reader may take it for the header. */
function tableOf(text: string): Table {
  const table = parseTable(text, 'answers');
  if (table.header?.some(isId)) return table;
  const { delimiter, rows: lines } = splitRows(text, 'answers');
  const [first, ...rows] = lines;
  return { ...table, header: first?.cells, rows, warnings: [], decimalMark: findDecimalMark(rows, delimiter) };
}

/** One case a row: a column `id`, and a column for each field or entry of the response. */
export function readAnswerTable(bytes: Uint8Array): { lines: ReplyLine[]; notes: string[] } {
  const table = tableOf(withoutTitles(decodeLines(bytes, 'answers')));
  const { header = [], rows } = table;
  const idColumn = findIdColumn(table);
  if (idColumn < 0) {
    const message =
      'The answers are neither reply lines, {"id": …, "response": …}, nor a table with a header such as id,index.';
    throw new InputError('answers', message);
  }
  checkHeader(header);
  const layouts = SCHEMES.map((scheme) => ({ prefix: `${scheme.id}/`, paths: columnPaths(header, scheme) }));
  const lines = rows.map((row): ReplyLine => {
    if (row.cells.slice(header.length).some(Boolean)) {
      const message = `Line ${row.line} has more cells than the header. Quote a list, or give each entry a column.`;
      throw new InputError('answers', message);
    }
    const id = row.cells[idColumn] ?? '';
    const paths = layouts.find(({ prefix }) => id.startsWith(prefix))?.paths;
    return { id, reply: paths ? replyIn(table, header, row, paths) : unanswered('The id names no scheme.') };
  });
  return { lines, notes: [...table.warnings, ...ignoredColumns(header.toSpliced(idColumn, 1))] };
}
