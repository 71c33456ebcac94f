// Reads one report as people paste it: JSON, names with values, a header over a row, or only the numbers.

import Papa from 'papaparse';
import { isRecord } from '../../formats/json/json-array.ts';
import { explainBrokenJson } from '../../formats/json/json-syntax.ts';
import { InputError } from '../../messages/input-error.ts';
import { didYouMean } from '../../messages/nearest-name.ts';
import { quoted } from '../../messages/wording.ts';
import { parseTypedValue } from '../../operations/read-fields.ts';
import type { Fields } from '../kit/answers.ts';

type Entry = readonly [name: string, value: unknown];

/** A name, perhaps in quotes or inside a struct, before = or a colon. */
const NAMED = /(?<![\w.])["']?(?:\w+\.)*([a-z]\w*)["']?\s*[=:]/i;

/** What radios call the fields of a report. */
const ALIASES = new Map([
  ['rank', 'streams'],
  ['layers', 'streams'],
  ['tpmi', 'index'],
  ['pmi', 'index'],
]);

function refusal(message: string): InputError {
  return new InputError('response', message);
}

/** JSON, or numbers between spaces or commas, in brackets or not. */
function readValue(name: string, text: string): unknown {
  const trimmed = text.trim().replace(/[\s,;]+$/, '');
  const value = parseTypedValue(trimmed.replace(/(?<=\d)\s+(?=[-+]?[\d.])/g, ','));
  if (typeof value !== 'string' || /^".*"$/.test(trimmed)) return value;
  throw refusal(`${name} is ${quoted(trimmed)}. Give a number, or a list such as [1, 0, 3].`);
}

function namedEntries(text: string): Entry[] {
  const [before, ...pieces] = text.split(NAMED);
  if (before.trim()) throw refusal(`${quoted(before.trim())} stands before the first name. Remove it.`);
  return pieces.flatMap((name, at): Entry[] => (at % 2 ? [] : [[name, readValue(name, pieces[at + 1])]]));
}

/** The header alone tells the delimiter, since a cell may hold a list. */
function rowEntries(text: string): Entry[] {
  const delimiter = /^.*?([\t;,])/.exec(text.trim())?.[1];
  const lines = delimiter ? text : text.replace(/^ +| +$/gm, '').replace(/ +/g, ' ');
  const options = {
    delimiter: delimiter ?? ' ',
    skipEmptyLines: 'greedy',
    transform: (cell: string) => cell.trim(),
  } as const;
  const [names, cells, ...further] = Papa.parse<string[]>(lines, options).data;
  if (further.length > 0) throw refusal('Paste one report. The command `beamcheck verify` judges a log of many.');
  if (cells?.length !== names.length) throw refusal('Under the names, give one row with a value for each.');
  return names.flatMap((name, at): Entry[] => (cells[at] ? [[name, readValue(name, cells[at])]] : []));
}

/** The server passes over a field that it does not know, and a misspelt index would then count as 0. */
function feedbackOf(entries: readonly Entry[], names: readonly string[]): Fields {
  const feedback: Record<string, unknown> = {};
  for (const [given, value] of entries) {
    const spelt = given.toLowerCase().replaceAll('_', '');
    const name =
      names.find((each) => each.toLowerCase() === spelt) ?? names.find((each) => each === ALIASES.get(spelt));
    if (spelt === 'ri' && names.includes('streams')) {
      throw refusal('Some radios count RI from 0 and some from 1. Give the number of layers instead, as in rank=2.');
    }
    if (!name) {
      throw refusal(`A report has no ${quoted(given)}.${didYouMean(given, names)} Its fields are ${names.join(', ')}.`);
    }
    if (name in feedback) throw refusal(`The report gives ${name} twice. Paste one report.`);
    feedback[name] = value;
  }
  return feedback;
}

function jsonAnswer(text: string, names: readonly string[]): Fields {
  let answer: Fields;
  try {
    answer = JSON.parse(text);
  } catch {
    throw refusal(explainBrokenJson(text));
  }
  if (isRecord(answer.feedback) || 'precoder' in answer) return answer;
  return { feedback: feedbackOf(Object.entries(answer), names) };
}

/** Takes off what Python, MATLAB and the standard's notation add to a report. */
function tidied(pasted: string): string {
  return pasted
    .replace(/^\s*\{(\s*'.*)\}\s*$/s, '$1')
    .replace(/\bnp\.\w+\(([^()]*)\)/g, '$1')
    .replace(/^\s*(?:\w+ =\s*)?(?:struct with fields|scalar structure containing the fields):/, '')
    .replace(/\b(i[12]),(\d)(?=\s*[=:])/gi, '$1$2')
    .replaceAll('−', '-');
}

/** The answer for `verify`. `names` are the fields of the scheme's feedback. Throws an `InputError`. */
export function readReport(pasted: string, names: readonly string[]): Fields {
  const text = tidied(pasted);
  if (!text.trim()) throw refusal('Paste a report, or start from the reference.');
  if (/^\s*\{/.test(text)) return jsonAnswer(text.trim(), names);
  // The command prints a report as "i11 4, i2 [0 1]".
  const named = NAMED.test(text) ? text : text.replace(/\b([a-z]\w*) +(?=[-\d[])/gi, '$1=');
  if (NAMED.test(named)) return { feedback: feedbackOf(namedEntries(named), names) };
  if (/^\s*"?[a-z]/i.test(text)) return { feedback: feedbackOf(rowEntries(text), names) };
  const meant = names.filter((name) => name !== 'streams');
  if (meant.length !== 1) throw refusal(`Name the numbers, as in ${names[0]}=0. The fields are ${names.join(', ')}.`);
  return { feedback: { [meant[0]]: readValue(meant[0], text) } };
}
