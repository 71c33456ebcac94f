import type { Context } from 'hono';
import { HTTPException } from 'hono/http-exception';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { InputError, type InputErrorKind } from '../messages/input-error.ts';

const STATUS_OF_KIND = { invalid: 400, 'not-found': 404, 'too-large': 413 } as const satisfies Record<
  InputErrorKind,
  number
>;

const TITLES: Readonly<Record<number, string>> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  404: 'Not Found',
  405: 'Method Not Allowed',
  408: 'Request Timeout',
  413: 'Content Too Large',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
  503: 'Service Unavailable',
};

/** `channel.re[1]` as the JSON Pointer `#/channel/re/1`. */
function pointerTo(field: string): string {
  const steps = field === 'body' ? [] : field.split(/[.[\]]+/).filter(Boolean);
  return `#${steps.map((step) => `/${step.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('')}`;
}

/** An RFC 9457 problem document. */
export function problem(
  c: Context,
  status: ContentfulStatusCode,
  detail: string,
  field?: string,
  maximum?: number,
): Response {
  const where = field === undefined ? {} : { field, pointer: pointerTo(field) };
  const document = { type: 'about:blank', title: TITLES[status], status, detail, ...where, maximum };
  return c.json(document, status, { 'Content-Type': 'application/problem+json' });
}

export function problemFor(error: Error, c: Context): Response {
  if (error instanceof InputError)
    return problem(c, STATUS_OF_KIND[error.kind], error.message, error.field, error.maximum);
  if (error instanceof HTTPException) {
    if (error.status === 503) c.header('Retry-After', '1');
    return problem(c, error.status, error.message);
  }
  console.error(error);
  return problem(c, 500, 'beamcheck has a fault. Please report the request that caused it.');
}
