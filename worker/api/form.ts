// Splits a form into its parts: multipart (RFC 7578), as `curl -F` sends, or name=value pairs, as `webwrite` does.
// Request.formData() would copy the body, wait, and turn a binary part without a file name into text.

import { InputError } from '../messages/input-error.ts';
import { excerpt, quoted } from '../messages/wording.ts';

export interface FormPart {
  readonly name: string;
  /** A view of the body. */
  readonly content: Uint8Array;
  readonly isFile: boolean;
}

const MOST_PARTS = 100;
const HEAD_BYTES = 2048;
const [AMPERSAND, EQUALS, PERCENT, PLUS, SPACE, DASH] = Array.from('&=%+ -', (mark) => mark.charCodeAt(0));

const encoder = new TextEncoder();
const decoder = new TextDecoder();

function headOf(bytes: Uint8Array): string {
  return decoder.decode(bytes.subarray(0, HEAD_BYTES));
}

function find(bytes: Uint8Array, wanted: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(wanted[0], from); at >= 0; at = bytes.indexOf(wanted[0], at + 1)) {
    if (wanted.every((byte, offset) => bytes[at + offset] === byte)) return at;
  }
  return -1;
}

function add(parts: FormPart[], part: FormPart): void {
  if (parts.push(part) <= MOST_PARTS) return;
  throw new InputError('body', `The form has more than ${MOST_PARTS} fields. Send the channel as one file.`);
}

function brokenForm(cause: string): InputError {
  return new InputError('body', `The body is a multipart form, but ${cause}. Send the file itself as the body.`);
}

function readPart(bytes: Uint8Array): FormPart {
  const headEnd = find(bytes.subarray(0, HEAD_BYTES), encoder.encode('\r\n\r\n'), 0);
  const head = headOf(bytes.subarray(0, Math.max(0, headEnd)));
  const disposition = /^content-disposition:(.*)/im.exec(head)?.[1] ?? '';
  const name = /;\s*name=(?:"([^"]*)"|([^;\s]+))/i.exec(disposition);
  if (!name) throw brokenForm('a part has no name');
  if (/^content-transfer-encoding:\s*(base64|quoted-printable)/im.test(head)) throw brokenForm('a part is encoded');
  const isFile = /;\s*filename\*?=/i.test(disposition);
  return { name: name[1] ?? name[2], content: bytes.subarray(headEnd + 4), isFile };
}

/** Undefined unless the body opens as one. Its first line gives the boundary, which clients often drop from the header. */
export function readMultipart(bytes: Uint8Array): FormPart[] | undefined {
  if (bytes[0] !== DASH && bytes[2] !== DASH) return undefined;
  const opening = /^(?:\r\n)?(--[ -~]{1,200})(?=\r\n(?:.+\r\n)*?content-disposition:\s*form-data)/i.exec(headOf(bytes));
  if (!opening) return undefined;
  const delimiter = encoder.encode(`\r\n${opening[1]}`);
  const parts: FormPart[] = [];
  for (let start = opening[0].length; bytes[start] !== DASH; ) {
    const end = find(bytes, delimiter, start);
    if (end < 0) throw brokenForm('it breaks off before its last boundary');
    add(parts, readPart(bytes.subarray(start, end)));
    start = end + delimiter.length;
  }
  // A browser sends an empty part for a file that was not chosen.
  return parts.filter(({ content, isFile }) => content.length > 0 || !isFile);
}

function escapeAt(bytes: Uint8Array, at: number): number | undefined {
  const digits = bytes[at] === PERCENT ? String.fromCharCode(bytes[at + 1], bytes[at + 2]) : '';
  return /^[\da-f]{2}$/i.test(digits) ? Number.parseInt(digits, 16) : undefined;
}

/**
 * Decodes in place. An encoder writes a space as +, but someone who types `-d 'channel=[1+2i 3]'` means a plus. What an
 * encoder would have escaped tells the two apart.
 */
function decodeValue(name: string, bytes: Uint8Array): Uint8Array {
  if (!bytes.some((_, at) => escapeAt(bytes, at) !== undefined)) {
    const text = decoder.decode(bytes);
    if (/[^\w.~*+-]/.test(text)) return bytes;
    if (/\+[\d.e-]*[ij]|\de\+/i.test(text)) {
      const message = `In a form + stands for a space, so ${quoted(name)} is ambiguous. Write a plus as %2B.`;
      throw new InputError(excerpt(name), message);
    }
  }
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const escaped = escapeAt(bytes, at);
    bytes[length++] = escaped ?? (bytes[at] === PLUS ? SPACE : bytes[at]);
    if (escaped !== undefined) at += 2;
  }
  return bytes.subarray(0, length);
}

/**
 * Undefined unless the body is name=value pairs. The form's content type does not tell, since curl and Python give it
 * to any body, and `H=[1 2]` is a channel file.
 */
export function readPairs(bytes: Uint8Array): FormPart[] | undefined {
  const isForm = /^[a-z][\w.%[\]-]*=(?:[^&\n]*&[a-z][\w.%[\]-]*=|[\w.%~*+,-]*&?\s*$)|^(?:channel|file)=.*\s*$/i;
  if (!isForm.test(headOf(bytes))) return undefined;
  const parts: FormPart[] = [];
  for (let start = 0; start < bytes.length; ) {
    const next = bytes.indexOf(AMPERSAND, start);
    const pair = bytes.subarray(start, next < 0 ? bytes.length : next);
    const nameEnd = pair.includes(EQUALS) ? pair.indexOf(EQUALS) : pair.length;
    const name = headOf(pair.subarray(0, nameEnd));
    if (name.trim()) add(parts, { name, content: decodeValue(name, pair.subarray(nameEnd + 1)), isFile: false });
    start += pair.length + 1;
  }
  return parts;
}
