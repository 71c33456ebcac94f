import { isRecord, PLAIN_REAL, type Stored } from '../../../worker/entry/formats.ts';
import { excerpt, quoted } from '../../../worker/entry/messages.ts';
import { elementCount } from '../../../worker/entry/numerics.ts';
import type { Body } from '../../../worker/entry/operations.ts';
import { findColumns, namesSnr } from './curve-columns.ts';
import { fromPercent, NAME_THE_COLUMNS, namesPercent, refuse, requireWidth, type Source } from './curve-source.ts';

/** What `beamcheck simulate --json` says about its link. */
const STATED_FIELDS = ['scheme', 'nr', 'nt', 'subcarriers', 'modulation'];

const MOST_ENTRIES = 100_000;

/** The vectors, matrices and structs of a .mat, .npy or .npz file, as JSON would hold them. */
export function storedAsJson(stored: Stored): unknown {
  if (stored.kind === 'other' || stored.kind === 'cells') return null;
  const count = elementCount(stored.shape);
  if (count > MOST_ENTRIES) return null;
  if (stored.kind === 'structs') {
    const records = stored.items().map((fields) => [...fields].map(([name, value]) => [name, storedAsJson(value)]));
    return count === 1 ? Object.fromEntries(records[0]) : records.map((entries) => Object.fromEntries(entries));
  }
  if (stored.complex || stored.shape.length > 2) return null;
  const values = [...stored.read().re];
  const [rows = 1, width = 1] = stored.shape;
  if (rows === 1 || width === 1) return count === 1 ? values[0] : values;
  return Array.from({ length: rows }, (_, row) => values.slice(row * width, (row + 1) * width));
}

function listsOfRecords(records: readonly Body[]): Body {
  const names = new Set(records.flatMap(Object.keys));
  return Object.fromEntries([...names].map((name) => [name, records.map((record) => record[name])]));
}

function listsOfRows(rows: readonly unknown[][], names?: readonly unknown[]): Body {
  const header = names?.map(String) ?? refuse(`The array has no names. Save a list for each, ${NAME_THE_COLUMNS}.`);
  for (const row of rows) requireWidth(header, row.length);
  return Object.fromEntries(header.map((name, column) => [name, rows.map((row) => row[column])]));
}

/** pandas' `to_json` writes a list as an object with the row numbers for names. */
function asList(value: unknown): unknown {
  const isNumbered = isRecord(value) && Object.keys(value).every((name) => /^\d+$/.test(name));
  return isNumbered ? Object.values(value) : value;
}

/** Lists by name, from records, rows or lists, at the top or `depth` levels down. */
function findLists(value: unknown, names: readonly string[] | undefined, depth: number): Body | undefined {
  const list = asList(value);
  if (Array.isArray(list)) {
    if (list.length > 0 && list.every(isRecord)) return listsOfRecords(list);
    return list.length > 0 && list.every(Array.isArray) ? listsOfRows(list, names) : undefined;
  }
  if (!isRecord(value)) return undefined;
  const { columns, data } = value;
  if (Array.isArray(columns) && Array.isArray(data) && data.every(Array.isArray)) return listsOfRows(data, columns);
  const own = Object.fromEntries(Object.entries(value).map(([name, each]) => [name, asList(each)]));
  const hasSnr = (lists: Body = {}): boolean => Object.keys(lists).some(namesSnr);
  const isNamed = (each: unknown): boolean => names !== undefined || isRecord([each].flat()[0]);
  const inner = (depth > 0 ? Object.values(own) : [])
    .filter(isNamed)
    .map((each) => findLists(each, names, depth - 1))
    .filter(hasSnr);
  // Settings may name the SNRs too, but the results have more beside them.
  const fullest = inner.sort((a = {}, b = {}) => Object.keys(b).length - Object.keys(a).length)[0];
  const hasRecords = Object.values(own).some((each) => Array.isArray(each) && isRecord(each[0]));
  return hasSnr(own) && !hasRecords ? own : (fullest ?? own);
}

/** A lone number holds for every point. `names` are for the columns of a bare matrix. */
export function listsSource(document: unknown, names?: readonly string[]): Source {
  const outer = isRecord(document) ? document : {};
  if (outer.coded === true) refuse('The curve is of a coded link, but targets are uncoded.');
  const { symbolsPerChannel } = outer;
  const found =
    findLists(document, names, 1) ??
    refuse('Give a list of points such as {"snrDb": 4, "errors": 120, "trials": 10000}.');
  const lists = symbolsPerChannel ? { symbolsPerChannel, ...found } : found;
  const header = Object.keys(lists);
  const columns = findColumns(header);
  const used = Object.values(columns).map((column) => lists[header[column]]);
  const lengths = new Set(used.flatMap((list) => (Array.isArray(list) ? list.length : [])));
  if (lengths.size > 1) refuse(`The lists have different lengths: ${[...lengths].join(', ')}. Give one entry an SNR.`);
  const [length = 1] = lengths;
  const rows = Array.from({ length }, (_, k) => ({
    place: `Point ${k + 1}`,
    cell(column: number): number {
      const name = header[column];
      const written: unknown = Array.isArray(lists[name]) ? lists[name][k] : lists[name];
      const value = typeof written === 'string' && PLAIN_REAL.test(written) ? Number(written) : written;
      if (typeof value === 'number' && Number.isFinite(value)) return namesPercent(name) ? fromPercent(value) : value;
      const shown = excerpt(typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'missing'));
      return refuse(`Point ${k + 1}: ${quoted(name)} is ${shown}. Give a number.`);
    },
  }));
  const stated = Object.fromEntries(Object.entries(outer).filter(([name]) => STATED_FIELDS.includes(name)));
  return { columns, rows, stated, warnings: [] };
}
