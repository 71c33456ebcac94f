import { isRecord } from '../../../worker/entry/formats.ts';
import { excerpt } from '../../../worker/entry/messages.ts';
import { type Reply, unanswered } from './transport.ts';

/** No reply is longer. */
export const MAX_REPLY_BYTES = 64 * 2 ** 20;
const MAX_NESTING = 32;
const LONGEST_MESSAGE = 500;

/** NaN and Infinity as Python, C, Windows and MATLAB print them. */
const NOT_FINITE = /^[-+]?(?:nan(?:\(\w*\))?|inf(?:inity)?|1\.#(?:inf|ind|qnan)\d*)$/i;
const REPLY_KEYS = ['response', 'unsupported', 'error'] as const;

export interface LooseJson {
  readonly value: unknown;
  /** The first NaN or Infinity, which `value` holds as null. */
  readonly notFinite?: string;
}

/** Applies `edit` to the stretches between strings. A pattern for strings would overflow the stack on a long one. */
function editOutsideStrings(text: string, edit: (stretch: string) => string): string {
  const parts: string[] = [];
  let start = 0;
  for (let open = text.indexOf('"'); open >= 0; open = text.indexOf('"', start)) {
    let close = open + 1;
    while (close < text.length && text[close] !== '"') close += text[close] === '\\' ? 2 : 1;
    parts.push(edit(text.slice(start, open)), text.slice(open, close + 1));
    start = close + 1;
  }
  return parts.join('') + edit(text.slice(start));
}

function isShallow(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return true;
  return levels > 0 && Object.values(value).every((item) => isShallow(item, levels - 1));
}

function parseStrictly(text: string): LooseJson | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isShallow(value, MAX_NESTING) ? { value } : undefined;
  } catch {
    return undefined;
  }
}

/** JSON, or what would be JSON but for NaN or Infinity; otherwise undefined. */
export function parseLooseJson(text: string): LooseJson | undefined {
  const strict = parseStrictly(text);
  if (strict) return strict;
  let notFinite: string | undefined;
  const mend = (word: string): string => {
    if (!NOT_FINITE.test(word)) return word;
    notFinite ??= word;
    return 'null';
  };
  const mended = parseStrictly(editOutsideStrings(text, (stretch) => stretch.replace(/[^\s,:[\]{}]+/g, mend)));
  return mended && { value: mended.value, notFinite };
}

export function notFiniteReply(word: string): Reply {
  const message = `The answer holds ${excerpt(word)}, which is not finite. Look for a division by zero or an overflow.`;
  return { kind: 'not-finite', message };
}

export function responseReply({ value, notFinite }: LooseJson): Reply {
  return notFinite === undefined ? { kind: 'response', response: value } : notFiniteReply(notFinite);
}

/** An implementation's own words, on one line. */
export function messageOf(value: unknown): string {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return excerpt(text.replace(/\s+/g, ' ').trim(), LONGEST_MESSAGE);
}

function replyIn(fields: Record<string, unknown>, notFinite: string | undefined): Reply {
  // A struct with all three fields is written with null, false, "" or [] in those that are not set.
  const isSet = (key: string): boolean => Boolean(fields[key]) && JSON.stringify(fields[key]) !== '[]';
  const keys = REPLY_KEYS.filter((key) => key in fields);
  const [key, another] = keys.length > 1 ? keys.filter(isSet) : keys;
  if (!key || another) return unanswered('A reply must have exactly one of "response", "unsupported" and "error".');
  if (key === 'response') return responseReply({ value: fields.response, notFinite });
  return { kind: key, message: messageOf(fields[key]) };
}

export interface ReplyLine {
  /** Undefined if the line has none. */
  readonly id?: string;
  readonly reply: Reply;
}

/** A reply, however faulty, or undefined for other text, such as debug output or an echo of the request. */
export function parseReplyLine(line: string): ReplyLine | undefined {
  // Debug text that lacks a line end runs into the reply.
  const start = line.search(/\{\s*["']/);
  if (start < 0) return undefined;
  const text = line.slice(start).trimEnd();
  const json = parseLooseJson(text);
  if (!json || !isRecord(json.value)) {
    const id = /["']id["']\s*:\s*["']([^"']{1,300})["']/.exec(text)?.[1];
    if (id === undefined || !/["'](?:response|unsupported|error)["']/.test(text)) return undefined;
    return { id, reply: unanswered(`The reply is not one line of valid JSON: ${excerpt(text, 200)}`) };
  }
  const fields = json.value;
  const isEcho = 'operation' in fields && !REPLY_KEYS.some((key) => key in fields);
  // Without an id, only a response or a refusal to support marks a reply: loggers write "error" too.
  if (isEcho || !['id', 'response', 'unsupported'].some((key) => key in fields)) return undefined;
  const id = typeof fields.id === 'string' ? fields.id : JSON.stringify(fields.id);
  return { id, reply: replyIn(fields, json.notFinite) };
}
