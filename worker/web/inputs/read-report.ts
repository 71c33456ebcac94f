// Reads one report as people paste it: JSON, names with values, a header over a row, or only the numbers.

import Papa from 'papaparse';
import { isRecord } from '../../formats/json/json-array.ts';
import { explainBrokenJson } from '../../formats/json/json-syntax.ts';
import { InputError } from '../../input-error.ts';
import { didYouMean } from '../../nearest-name.ts';
import { parseTypedValue } from '../../operations/read-fields.ts';
import { quoted } from '../../wording.ts';
import type { Fields } from '../answers.ts';

type Entry = readonly [name: string, value: unknown];

/** A name, perhaps in quotes or inside a struct, before = or a colon. */
const NAMED = /(?<![\w.])["']?(?:\w+\.)*([a-z]\w*)["']?\s*[=:]/i;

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
    const spelt = given.toLowerCase().replace(/^rank$/, 'streams');
    const name = names.find((each) => each.toLowerCase() === spelt);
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

/** The answer for `verify`. `names` are the fields of the scheme's feedback. Throws an `InputError`. */
export function readReport(pasted: string, names: readonly string[]): Fields {
  // Python prints a dictionary in braces too, and that is no JSON.
  const text = pasted.replace(/^\s*\{(\s*'.*)\}\s*$/s, '$1').replaceAll('−', '-');
  if (!text.trim()) throw refusal('Paste a report, or start from the reference.');
  if (/^\s*\{/.test(text)) return jsonAnswer(text.trim(), names);
  if (NAMED.test(text)) return { feedback: feedbackOf(namedEntries(text), names) };
  if (/^\s*"?[a-z]/i.test(text)) return { feedback: feedbackOf(rowEntries(text), names) };
  const meant = names.filter((name) => name !== 'streams');
  if (meant.length !== 1) throw refusal(`Name the numbers, as in ${names[0]}=0. The fields are ${names.join(', ')}.`);
  return { feedback: { [meant[0]]: readValue(meant[0], text) } };
}
