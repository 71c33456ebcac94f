import type { z } from 'zod';
import { readArrayFile } from '../formats/array-file.ts';
import { isRecord } from '../formats/json/json-array.ts';
import { requireJsonFits } from '../formats/json/json-size.ts';
import { readJsonDocument } from '../formats/text/text.ts';
import { InputError } from '../input-error.ts';
import { didYouMean } from '../nearest-name.ts';
import type { Body, Context } from '../operations/context.ts';
import type { Limits } from '../operations/limits.ts';
import { parseTypedValue } from '../operations/read-fields.ts';
import { fileOptionsOf } from '../operations/reading-fields.ts';
import { excerpt, quoted } from '../wording.ts';

export interface ParsedRequest {
  readonly body: Body;
  readonly context: Context;
}

function readQuery(url: string): Record<string, unknown> {
  const fields: Record<string, unknown> = Object.create(null);
  if (!url.includes('?')) return fields;
  for (const [name, text] of new URL(url).searchParams) {
    requireJsonFits(text, Number.POSITIVE_INFINITY, excerpt(name));
    if (name in fields) throw new InputError(excerpt(name), `The query gives ${quoted(name)} twice. Give it once.`);
    fields[name] = name === 'variable' ? text : parseTypedValue(text);
  }
  return fields;
}

function merge(query: Body, document: Body): Body {
  for (const name in query) {
    if (!Object.hasOwn(document, name) || JSON.stringify(document[name]) === JSON.stringify(query[name])) continue;
    throw new InputError(excerpt(name), `The query and the body disagree on ${quoted(name)}. Give it once.`);
  }
  return { ...query, ...document };
}

/** A JSON file of named arrays, such as {"H": …}, has none of a request's fields, nor a misspelt `channel`. */
function isArrayFile(document: Body, requestFields: readonly z.ZodObject[]): boolean {
  if (document.channel !== undefined) return false;
  const isField = (name: string): boolean =>
    requestFields.some(({ shape }) => Object.hasOwn(shape, name)) || didYouMean(name, ['channel']) !== '';
  return !Object.keys(document).some(isField) && Object.values(document).some((value) => typeof value === 'object');
}

/** Undefined if the body is to be read as a channel file. */
function readDocument(
  bytes: Uint8Array,
  query: Body,
  limits: Limits,
  channelRequest?: readonly z.ZodObject[],
): Body | undefined {
  const document = readJsonDocument(bytes, limits.parsedBytes);
  if (!isRecord(document)) return undefined;
  return channelRequest && (query.variable !== undefined || isArrayFile(document, channelRequest))
    ? undefined
    : document;
}

/**
 * The query's and the body's fields together. The body is told by its content: a JSON object or, on a route that gives
 * its `channelRequest` fields, a channel file.
 */
export function parseRequest(
  url: string,
  bytes: Uint8Array,
  limits: Limits,
  channelRequest?: readonly z.ZodObject[],
): ParsedRequest {
  const query = readQuery(url);
  if (bytes.length === 0) return { body: query, context: { limits } };
  const document = readDocument(bytes, query, limits, channelRequest);
  if (document) return { body: merge(query, document), context: { limits } };
  if (!channelRequest)
    throw new InputError('body', 'The body must be a JSON object. Only a channel can be sent as a file.');
  const file = readArrayFile(bytes, fileOptionsOf(query, limits.elements));
  return { body: query, context: { limits, file } };
}
