// From bytes to text, and to JSON where they are that.

import { InputError } from '../../messages/input-error.ts';
import { foreignAdvice } from '../core/foreign.ts';
import { requireJsonFits } from '../json/json-size.ts';
import { explainBrokenJson } from '../json/json-syntax.ts';

const SAMPLE_BYTES = 512;
/** A JavaScript string holds little more. */
const MOST_TEXT_BYTES = 500e6;
const CONTROL = /[^\P{Cc}\t\n\r\f\x80-\x9f]/u;
/** Braces that open with a number or a comment, and hold no name in quotes. */
const C_INITIALISER = /^[\s{]*(?:[-+.\d(/]|[\w:]+[(<{])[^"]*$/;
const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: false });

/** The one place where bytes become text: UTF-8, UTF-16 with or without a byte-order mark, else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes.length > MOST_TEXT_BYTES) {
    throw new InputError(
      'channel',
      `The file is more than ${MOST_TEXT_BYTES / 1e6} MB of text. Split it, or save it as .npy.`,
      'too-large',
    );
  }
  const wide = utf16Encoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return utf8.decode(bytes);
  } catch {
    // Digits and separators are the same in every legacy code page, so a wrong guess changes titles only.
    return new TextDecoder('windows-1252').decode(bytes).replace(/^ï»¿/, '');
  }
}

/** By its start. A few samples may lack control characters, but then they are neither UTF-8 nor like numbers. */
export function looksBinary(bytes: Uint8Array): boolean {
  const head = bytes.subarray(0, 8 * SAMPLE_BYTES);
  const text = decodeText(head).replaceAll('\x1a', '');
  if (CONTROL.test(text)) return true;
  const isUtf8 = !utf16Encoding(bytes) && !new TextDecoder().decode(head, { stream: true }).includes('\uFFFD');
  return (
    !isUtf8 && text.replace(/[\s!-~]/g, '').length > text.length / 4 && !/\d[\s.,;+-]+\d[\s\d.,;ij+-]/.test(`${text}\n`)
  );
}

/** Text with `\n` line ends and ASCII minus signs, and without the fences and invisible marks that pasting brings. */
export function decodeLines(bytes: Uint8Array, field: string, charge?: (text: string) => void): string {
  const decoded = decodeText(bytes);
  charge?.(decoded);
  const text = decoded
    .replace(/\r\n?|[\f\u0085\u2028\u2029]/g, '\n')
    .replace(/[\u200B\uFEFF]/g, '')
    .replace(/^```.*/gm, '')
    .replaceAll('−', '-')
    .replaceAll('\x1a', '');
  if (CONTROL.test(text)) {
    throw new InputError(field, `The file is not text. ${foreignAdvice(bytes) ?? 'Save it as CSV or JSON.'}`);
  }
  return text;
}

/** The parsed value if the content is JSON, and undefined if it is another format, such as `[1 2; 3 4]`. */
export function readJsonDocument(bytes: Uint8Array, mostParsedBytes = Number.POSITIVE_INFINITY): unknown {
  const opening = firstVisibleByte(bytes);
  if (opening !== '{' && opening !== '[') return undefined;
  // Raw samples may start with a bracket by chance, but hardly with a name after it.
  if (!/^[\s[{]*"\w/.test(decodeText(bytes.subarray(0, 32))) && looksBinary(bytes)) return undefined;
  const text = decodeText(bytes).trimEnd();
  requireJsonFits(text, mostParsedBytes);
  try {
    return JSON.parse(text);
  } catch {
    // A list without objects may be a matrix as MATLAB, NumPy or Python prints it, which the text reader takes.
    if (opening === '[' && !text.includes('{')) return undefined;
    if (C_INITIALISER.test(text.slice(0, 1000))) return undefined;
    throw new InputError('body', explainBrokenJson(text));
  }
}

function utf16Encoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows in the zero high bytes of its digits and separators.
  const length = Math.min(bytes.length, SAMPLE_BYTES);
  let evenZeros = 0;
  let oddZeros = 0;
  for (let index = 0; index + 1 < length; index += 2) {
    if (bytes[index] === 0) evenZeros++;
    if (bytes[index + 1] === 0) oddZeros++;
  }
  if (oddZeros > length / 8 && oddZeros > 8 * evenZeros) return 'utf-16le';
  return evenZeros > length / 8 && evenZeros > 8 * oddZeros ? 'utf-16be' : undefined;
}

/** Skips white space, byte-order marks and UTF-16's zero bytes. */
function firstVisibleByte(bytes: Uint8Array): string | undefined {
  let index = bytes[0] === 0xef && bytes[1] === 0xbb ? 3 : bytes[0] + bytes[1] === 0xff + 0xfe ? 2 : 0;
  while (index < bytes.length && bytes[index] <= 0x20) index++;
  return index < bytes.length ? String.fromCharCode(bytes[index]) : undefined;
}
