// What JSON would take in memory, weighed before it is parsed.

import { InputError } from '../../messages/input-error.ts';

const MAX_NESTING = 32;

// Bytes of V8's heap, measured in Node, whose pointers are twice as wide as a Worker's.
const LIST_BYTES = 56;
const OBJECT_BYTES = 64;
const STRING_BYTES = 32;
/** A name that no other object has needs a hidden class of its own. */
const NAME_BYTES = 80;
/** Its place in a list, and the complex double that it is decoded to. */
const VALUE_BYTES = 24;

const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from(
  '"\\,:[]{}',
  (character) => character.charCodeAt(0),
);

/** Refuses JSON that is nested too deep, or small as text but large once parsed, such as millions of `[]`. */
export function requireJsonFits(text: string, mostBytes: number, field = 'body'): void {
  // One character beyond Latin-1 doubles the whole text, and parsing copies every string.
  const width = /[^\0-\xff]/.test(text) ? 2 : 1;
  let bytes = width * text.length;
  let depth = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === COMMA) bytes += VALUE_BYTES;
    else if (code === COLON) bytes += NAME_BYTES;
    else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--;
    else if (code === QUOTE) {
      const start = index;
      index = closingQuote(text, start);
      bytes += STRING_BYTES + width * (index - start);
    } else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      bytes += code === OPEN_LIST ? LIST_BYTES : OBJECT_BYTES;
      if (++depth > MAX_NESTING) {
        throw new InputError(field, `The JSON is nested more than ${MAX_NESTING} deep. Flatten it.`);
      }
    }
  }
  if (bytes <= mostBytes) return;
  const message = `The JSON would take ${bytes} bytes of memory, and ${mostBytes} are allowed. Split it into ${Math.ceil(bytes / mostBytes)} requests, or send the channels as .npy.`;
  throw new InputError(field, message, 'too-large');
}

function closingQuote(text: string, opening: number): number {
  let index = opening + 1;
  while (index < text.length && text.charCodeAt(index) !== QUOTE) index += text.charCodeAt(index) === BACKSLASH ? 2 : 1;
  return index;
}
