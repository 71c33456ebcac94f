import type { z } from 'zod';
import { readArrayFile } from '../formats/array-file.ts';
import { isCapture } from '../formats/capture/pcap.ts';
import { isRecord } from '../formats/json/json-array.ts';
import { readJsonDocument } from '../formats/text/text.ts';
import { InputError } from '../messages/input-error.ts';
import { didYouMean } from '../messages/nearest-name.ts';
import { excerpt, quoted } from '../messages/wording.ts';
import type { Body, Context } from '../operations/context.ts';
import type { Limits } from '../operations/limits.ts';
import { fileOptionsOf } from '../operations/reading-fields.ts';
import { readMultipart, readPairs } from './form.ts';
import { readForm, typedField } from './form-fields.ts';

const FORM_TYPE = /^application\/x-www-form-urlencoded/i;
const LINE_ENDS = new TextEncoder().encode('\n\r');

const LINE_ENDS_ADVICE =
  'The body has no line end. curl -d strips them, and so joins all rows into one: send a file by --data-binary @FILE.';

export interface Received {
  readonly url: string;
  readonly headers: Headers;
  readonly bytes: Uint8Array;
  /** Set if the body may have been spoilt on its way, which could explain a refusal. */
  doubt?: string;
}

export interface ParsedRequest {
  readonly body: Body;
  readonly context: Context;
}

function readQuery(url: string): Record<string, unknown> {
  const fields: Record<string, unknown> = Object.create(null);
  if (!url.includes('?')) return fields;
  for (const [name, text] of new URL(url).searchParams) {
    if (name in fields) throw new InputError(excerpt(name), `The query gives ${quoted(name)} twice. Give it once.`);
    fields[name] = typedField(name, text);
  }
  return fields;
}

function merge(query: Body, document: Body, sources = 'The query and the body'): Body {
  for (const name in query) {
    if (!Object.hasOwn(document, name) || JSON.stringify(document[name]) === JSON.stringify(query[name])) continue;
    throw new InputError(excerpt(name), `${sources} disagree on ${quoted(name)}. Give it once.`);
  }
  return { ...query, ...document };
}

function hasField(name: string, requestFields: readonly z.ZodObject[]): boolean {
  return requestFields.some(({ shape }) => Object.hasOwn(shape, name));
}

/** A JSON file of named arrays, such as {"H": …}, has none of a request's fields, nor a misspelt `channel`. */
function isArrayFile(document: Body, requestFields: readonly z.ZodObject[]): boolean {
  if (document.channel !== undefined) return false;
  const isField = (name: string): boolean => hasField(name, requestFields) || didYouMean(name, ['channel']) !== '';
  return !Object.keys(document).some(isField) && Object.values(document).some((value) => typeof value === 'object');
}

/** Undefined if the body is to be read as a channel file. */
function readDocument(
  bytes: Uint8Array,
  query: Body,
  parsedBytes: number,
  channelRequest?: readonly z.ZodObject[],
): Body | undefined {
  const document = readJsonDocument(bytes, parsedBytes);
  if (!isRecord(document)) return undefined;
  return channelRequest && (query.variable !== undefined || isArrayFile(document, channelRequest))
    ? undefined
    : document;
}

/** Whether this may be a file that `curl -d` has joined into one line. */
function mayHaveLostLineEnds({ headers, bytes }: Received): boolean {
  const mayBeCurl = FORM_TYPE.test(headers.get('Content-Type') ?? '') || headers.get('User-Agent')?.startsWith('curl/');
  return Boolean(mayBeCurl) && !LINE_ENDS.some((end) => bytes.includes(end));
}

/**
 * The query's and the body's fields together. The body is told by its content: a JSON object, a form or, on a route
 * that gives its `channelRequest` fields, a channel file.
 */
export function parseRequest(
  received: Received,
  limits: Limits,
  channelRequest?: readonly z.ZodObject[],
): ParsedRequest {
  const { url, headers, bytes } = received;
  const parts = readMultipart(bytes) ?? (FORM_TYPE.test(headers.get('Content-Type') ?? '') && readPairs(bytes));
  const form =
    parts && readForm(parts, limits.parsedBytes, (name) => !channelRequest || hasField(name, channelRequest));
  const fields = form ? merge(readQuery(url), form.fields) : readQuery(url);
  const { content, parsedBytes } = form || { content: bytes, parsedBytes: limits.parsedBytes };
  if (content.length === 0) return { body: fields, context: { limits } };
  const document = readDocument(content, fields, parsedBytes, channelRequest);
  if (document)
    return { body: merge(fields, document, form ? 'The form and its file' : undefined), context: { limits } };
  if (!channelRequest) {
    const advice = isCapture(content) ? ' For a capture, run `beamcheck precoder wifi FILE`.' : '';
    throw new InputError('body', `The body must be a JSON object. Only a channel can be sent as a file.${advice}`);
  }
  if (!form && mayHaveLostLineEnds(received)) received.doubt = LINE_ENDS_ADVICE;
  const file = readArrayFile(content, fileOptionsOf(fields, limits.elements));
  if (file.format !== 'text') received.doubt = undefined;
  if (received.doubt) file.warnings.push(received.doubt);
  return { body: fields, context: { limits, file } };
}
