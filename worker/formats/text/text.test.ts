import { expect, test } from 'vitest';
import { refusalOf } from '../testing/reading.ts';
import { decodeText, readJsonDocument } from './text.ts';

const JSON_TEXT = ' {"größe": [1]}';

test.each([
  ['UTF-8', Buffer.from(JSON_TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${JSON_TEXT}`)],
  ['UTF-16LE', Buffer.from(JSON_TEXT, 'utf16le')],
  ['UTF-16LE with a mark', Buffer.from(`\uFEFF${JSON_TEXT}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(JSON_TEXT, 'utf16le').swap16()],
  ['UTF-16BE with a mark', Buffer.from(`\uFEFF${JSON_TEXT}`, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(JSON_TEXT, 'latin1')],
])('decodes %s', (_, bytes) => {
  expect(decodeText(bytes)).toBe(JSON_TEXT);
  expect(readJsonDocument(bytes)).toEqual({ größe: [1] });
});

test.each(['', '1,2', '[1 2; 3 4]', '[[1.+0.j 2.+0.j]]', '\x93NUMPY'])('%j is another format', (text) => {
  expect(readJsonDocument(Buffer.from(text, 'latin1'))).toBeUndefined();
});

test.each([
  ['{"a": [1,\n NaN]}', /line 2, column 2.*Python/],
  ["{'a': 1}", /column 2.*double quotes/],
  ['{"a": [1, 2,]}', /column 13.*comma/],
  ['{"a": [1, 2', /column 12.*ends too early/],
  ['{"a": (1+2j)}', /column 7.*complex/],
  ['{"a": 1} {"a": 2}', /column 10/],
  ['{bits: 2}', /column 2.*double quotes/],
  [`{"a": ${'['.repeat(32)}`, /nested more than 32/],
])('explains %j', (text, message) => {
  const error = refusalOf(() => readJsonDocument(Buffer.from(text)));
  expect([error.field, error.message]).toEqual(['body', expect.stringMatching(message)]);
});

test('brackets inside strings are not nesting', () => {
  const value = { note: `\\"${'['.repeat(99)}` };
  expect(readJsonDocument(Buffer.from(JSON.stringify(value)))).toEqual(value);
});
