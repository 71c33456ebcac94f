// A log as JSON: a list of reports or of answers, one of them a line, the answer to a batch, or a list for each field.

import type { z } from 'zod';
import { explainBrokenJson, isRecord } from '../../../worker/entry/formats.ts';
import { InputError } from '../../../worker/entry/messages.ts';
import type { Body, Scheme } from '../../../worker/entry/operations.ts';
import { put } from '../transports/answer-table.ts';
import { parseLooseJson } from '../transports/reply-line.ts';
import { LOG_FIELD, placesOf, type RawLog, requireDistinctPlaces, soleField, statedSizes, unusedNames } from './log.ts';

const DEEPEST_GROUP = 4;

/** One document, or a list of those on each line. */
function parse(text: string): unknown {
  const whole = parseLooseJson(text);
  if (whole) return whole.value;
  const lines = text.split('\n');
  if (!parseLooseJson(lines[0])) throw new InputError(LOG_FIELD, explainBrokenJson(text));
  return lines.flatMap((line, at) => {
    const parsed = parseLooseJson(line);
    if (!parsed && line.trim()) throw new InputError(LOG_FIELD, `Line ${at + 1} of the log is not JSON.`);
    return parsed ? [parsed.value] : [];
  });
}

function holdsReport(record: Body, scheme: Scheme): boolean {
  return placesOf(Object.keys(record), scheme).some(
    (place) => place && /^(?:feedback|precoder|part1|ri)$/.test(String(place[0])),
  );
}

/** One level of names: those of the answer, of its feedback, and of groups such as `{"csi": {"pmi": {…}}}`. */
function flattened(item: Body, scheme: Scheme, depth = 0): Body {
  const { feedback, ...rest } = isRecord(item.response) ? item.response : item;
  if (isRecord(feedback)) return { ...rest, ...feedback };
  const fields = Object.entries(rest).flatMap(([name, value]): [string, unknown][] => {
    const group = isRecord(value) && depth < DEEPEST_GROUP ? flattened(value, scheme, depth + 1) : {};
    return holdsReport(group, scheme) ? Object.entries(group) : [[name, value]];
  });
  const names = fields.map(([name]) => name);
  if (new Set(names).size < names.length) requireDistinctPlaces(names, placesOf(names, scheme));
  return Object.fromEntries(fields);
}

function takesOneNumber(name: string, scheme: Scheme): boolean {
  const [[part, field] = []] = placesOf([name], scheme);
  const shape: Record<string, z.ZodType | undefined> = scheme.feedback.shape;
  const takes = (value: unknown): boolean => shape[field]?.safeParse(value).success === true;
  return part === 'feedback' && takes(1) && !takes([1]);
}

/** A list for each field, or a map from row numbers as pandas writes it, unless the whole is one report. */
function rowsOfColumns(document: Body, scheme: Scheme): Body[] | undefined {
  const fields = Object.entries(flattened(document, scheme));
  const places = placesOf(
    fields.map(([name]) => name),
    scheme,
  );
  const lists = fields
    .filter((_, at) => places[at])
    .map(([name, value]): [string, unknown] => [name, isRecord(value) && '0' in value ? Object.values(value) : value]);
  const columns = lists.filter((entry): entry is [string, unknown[]] => Array.isArray(entry[1]));
  // Beside single numbers, which hold for every report, only a list where a number belongs shows that there are several.
  const isOneReport =
    columns.length < lists.length
      ? !columns.some(([name]) => takesOneNumber(name, scheme))
      : scheme.feedback.safeParse(Object.fromEntries(lists)).success;
  if (isOneReport || columns.length === 0) return undefined;
  if (columns.some(([, values]) => values.length !== columns[0][1].length)) {
    const lengths = columns.map(([name, values]) => `${name} has ${values.length}`).join(', ');
    throw new InputError(LOG_FIELD, `The log's lists differ in length: ${lengths}.`);
  }
  return columns[0][1].map((_, row) =>
    Object.fromEntries(lists.map(([name, value]) => [name, Array.isArray(value) ? value[row] : value])),
  );
}

function itemsOf(document: unknown, scheme: Scheme): unknown[] {
  if (!isRecord(document)) return [document].flat();
  const list = [document.results, document.reports, document.feedback].find(Array.isArray);
  return list ?? rowsOfColumns(document, scheme) ?? [document.results ?? document];
}

/** A table that was turned into JSON has its numbers as text. */
function withNumbers(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withNumbers);
  return typeof value === 'string' && value.trim() && Number.isFinite(Number(value)) ? Number(value) : value;
}

/** Rows from records whose names are those of the user. Null is a value left out. */
export function readRecords(items: readonly unknown[], scheme: Scheme): RawLog {
  const nameOf = (item: unknown): string => (typeof item === 'string' ? 'part1' : soleField(scheme));
  const records = items.map((item) => (isRecord(item) ? flattened(item, scheme) : { [nameOf(item)]: item }));
  const names = [...new Set(records.flatMap(Object.keys))];
  const places = placesOf(names, scheme);
  requireDistinctPlaces(names, places);
  const rows = records.map((record) =>
    names.reduce<Body>((row, name, at) => {
      const [place, value] = [places[at], record[name]];
      return place && value !== undefined && value !== null
        ? (put(row, place, String(place[0]).startsWith('part') ? value : withNumbers(value)) as Body)
        : row;
    }, {}),
  );
  return { rows, ignored: unusedNames(names, scheme) };
}

export function readJsonLog(text: string, scheme: Scheme): RawLog {
  const document = parse(text.trim());
  return {
    ...readRecords(itemsOf(document, scheme), scheme),
    stated: statedSizes((name) => isRecord(document) && document[name]),
  };
}
