// What a form's parts mean: fields, as in the query string, and at most one part that stands for the body.

import { requireJsonFits } from '../formats/json/json-size.ts';
import { decodeText, readJsonDocument } from '../formats/text/text.ts';
import { InputError } from '../messages/input-error.ts';
import { excerpt, quoted } from '../messages/wording.ts';
import type { Body } from '../operations/context.ts';
import { parseTypedField } from '../operations/typed-fields.ts';
import type { FormPart } from './form.ts';

/** A longer value is JSON or a file. */
const LONGEST_TYPED_BYTES = 64 * 1024;

export interface Form {
  readonly fields: Body;
  readonly content: Uint8Array;
  /** What is left for `content` of the memory that parsing may take. */
  readonly parsedBytes: number;
}

export function typedField(name: string, text: string): unknown {
  requireJsonFits(text, Number.POSITIVE_INFINITY, excerpt(name));
  return parseTypedField(name, text);
}

/** `channel=1,2,3,4` is a flat list, as in the query string: MATLAB sends a matrix so, and `nr` and `nt` shape it. */
function isFlatList({ content, isFile }: FormPart): boolean {
  if (isFile || content.length > LONGEST_TYPED_BYTES) return false;
  return /^[-+\d.e]+(,[-+\d.e]+)+$/i.test(decodeText(content));
}

function fieldOf({ name, content, isFile }: FormPart, parsedBytes: number): unknown {
  if (!isFile && content.length <= LONGEST_TYPED_BYTES) return typedField(name, decodeText(content).trim());
  const document = readJsonDocument(content, parsedBytes);
  if (document !== undefined) return document;
  throw new InputError(excerpt(name), `Only the channel can be a file in a form. Give ${quoted(name)} as JSON.`);
}

/** The part for the body is named `channel` or `file`, or is a file whose name is no field. */
export function readForm(parts: readonly FormPart[], parsedBytes: number, isField: (name: string) => boolean): Form {
  const [body, another] = parts.filter((part) =>
    ['channel', 'file'].includes(part.name) ? !isFlatList(part) : part.isFile && !isField(part.name),
  );
  if (another) {
    const names = `${quoted(body.name)} and ${quoted(another.name)}`;
    throw new InputError('channel', `The form has two channels, ${names}. Send one, or stack them in one file.`);
  }
  const total = parts.reduce((sum, { content }) => sum + content.length, 1);
  const shareOf = (part?: FormPart): number => Math.floor((parsedBytes * (part?.content.length ?? 0)) / total);
  const fields: Record<string, unknown> = Object.create(null);
  for (const part of parts.filter((each) => each !== body)) {
    const { name } = part;
    if (name in fields) throw new InputError(excerpt(name), `The form gives ${quoted(name)} twice. Give it once.`);
    fields[name] = fieldOf(part, shareOf(part));
  }
  return { fields, content: body?.content ?? new Uint8Array(), parsedBytes: shareOf(body) };
}
