// The steps that every POST shares: wait for the body, then compute without waiting.

import type { Context } from 'hono';
import { InputError } from '../messages/input-error.ts';
import type { Limits } from '../operations/limits.ts';
import { computing } from './memory.ts';
import { readBody } from './read-body.ts';
import type { Received } from './read-request.ts';
import { settingsOf } from './settings.ts';

/** `answer` cannot wait, so one request at a time has its parsed body and its working storage. */
export async function answering(
  c: Context,
  answer: (received: Received, limits: Limits) => Response,
): Promise<Response> {
  const { limits } = settingsOf(c.env);
  const { url, headers } = c.req.raw;
  const received: Received = { url, headers, bytes: await readBody(c.req.raw, limits) };
  try {
    return computing(() => answer(received, limits));
  } catch (error) {
    if (!(error instanceof InputError) || !received.doubt || error.message.includes('--data-binary')) throw error;
    throw new InputError(error.field, `${error.message} ${received.doubt}`, error.kind, error.maximum);
  }
}
