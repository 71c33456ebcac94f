// Where and why JSON is broken.

import { quoted } from '../../messages/wording.ts';

type Expectation = 'value' | 'key' | 'colon' | 'separator';

const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** What the text at the fault looks like, and the advice for it. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/^$/, 'It ends too early: close every bracket, and check that all of it was sent.'],
  [/^-?(?:nan|inf)/i, "Python's json.dumps writes NaN and Infinity, which JSON lacks: remove the non-finite values."],
  [/^['‘’“”]/, 'Use straight double quotes; in Python, write json.dumps(body) in place of str(body).'],
  [/^(?:True|False|None)/, 'Write true, false and null; in Python, use json.dumps(body).'],
  [/^(?:\(|[ij]\b|[+-][\d.]+[ij])/, 'Write a complex number as a string, "1-2j", or the array as {"re": …, "im": …}.'],
  [/^[\]}]/, 'Remove the comma before it, or match the brackets.'],
  [/^\/[/*]/, 'JSON has no comments.'],
  [/^[A-Za-z_]/, 'Names and text need double quotes; a Windows shell may have removed them.'],
];

/** Says where and why text is not JSON. Engines word this differently, and often leave the position out. */
export function explainBrokenJson(text: string): string {
  const offset = faultOffset(text);
  const before = text.slice(0, offset);
  const column = offset - before.lastIndexOf('\n');
  let line = 1;
  for (let index = before.indexOf('\n'); index >= 0; index = before.indexOf('\n', index + 1)) line++;
  const rest = text.slice(offset, offset + 20).split(/[\r\n]/)[0];
  const advice = ADVICE.find(([pattern]) => pattern.test(rest))?.[1] ?? 'Check the commas, quotes and brackets there.';
  return `The JSON is broken at line ${line}, column ${column}${rest ? `, at ${quoted(rest)}` : ''}. ${advice}`;
}

function faultOffset(text: string): number {
  const closers: string[] = [];
  let expected: Expectation = 'value';
  let mayClose = false;
  let offset = 0;
  while (offset < text.length) {
    const character = text[offset];
    let end = offset + 1;
    if (' \t\r\n'.includes(character)) {
      offset = end;
      continue;
    }
    if (mayClose && character === closers.at(-1)) {
      closers.pop();
      expected = 'separator';
    } else if (expected === 'separator') {
      if (character !== ',' || closers.length === 0) return offset;
      expected = closers.at(-1) === '}' ? 'key' : 'value';
    } else if (expected === 'colon') {
      if (character !== ':') return offset;
      expected = 'value';
    } else if (expected === 'value' && '[{'.includes(character)) {
      closers.push(character === '[' ? ']' : '}');
      expected = character === '[' ? 'value' : 'key';
    } else {
      end = character === '"' ? stringEnd(text, offset) : expected === 'key' ? -1 : matchEnd(SCALAR, text, offset);
      if (end < 0) return offset;
      expected = expected === 'key' ? 'colon' : 'separator';
    }
    mayClose = expected === 'separator' || '[{'.includes(character);
    offset = end;
  }
  return offset;
}

function stringEnd(text: string, start: number): number {
  let offset = start + 1;
  while (offset > 0 && offset < text.length && text[offset] >= ' ') {
    if (text[offset] === '"') return offset + 1;
    offset = text[offset] === '\\' ? matchEnd(ESCAPE, text, offset) : offset + 1;
  }
  return -1;
}

function matchEnd(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : -1;
}
