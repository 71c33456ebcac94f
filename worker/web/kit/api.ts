import type { Fields } from './answers.ts';
import { queryOf } from './query.ts';
import { askForToken, authorization } from './token.ts';

/** An RFC 9457 problem document, or a failure to reach the server. */
export class Problem extends Error {
  readonly field: string;
  readonly status?: number;

  constructor(detail: string, field = '', status?: number) {
    super(detail);
    this.field = field;
    this.status = status;
  }
}

/** The fields are the JSON body, or the query string where a file is the body. */
export interface Call {
  readonly path: string;
  readonly fields: Fields;
  readonly file?: Uint8Array<ArrayBuffer>;
}

async function send<Answer>(url: string, init: RequestInit): Promise<Answer> {
  const headers = authorization();
  const response = await fetch(url, { ...init, headers }).catch(() => undefined);
  const body = await response?.json().catch(() => undefined);
  init.signal?.throwIfAborted();
  if (!response) throw new Problem('The server cannot be reached. Check that it is still running.');
  if (response.status === 401) {
    await askForToken(headers);
    return send(url, init);
  }
  if (response.ok && body !== undefined) return body;
  const detail = body?.detail ?? `The server answered ${response.status}, with no explanation.`;
  throw new Problem(detail, body?.field, response.status);
}

export function get<Answer>(path: string): Promise<Answer> {
  return send(path, {});
}

export function post<Answer>({ path, fields, file }: Call, signal: AbortSignal): Promise<Answer> {
  return send(file ? path + queryOf(fields) : path, { method: 'POST', body: file ?? JSON.stringify(fields), signal });
}

/** For `catch`, where a refusal is an outcome to show. */
export function asProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  throw error;
}

/** The server advises a smaller batch or a binary file, which is no help where the page sent one channel as JSON. */
export function explainOnChannel({ status, field, message }: Problem, command: string): string {
  if (status !== 413 || !/(^|\.)(body|channel)$/.test(field)) return message;
  return `This is too much for one request to the server. The command "beamcheck ${command}" has no such limit.`;
}

export async function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, milliseconds));
  signal.throwIfAborted();
}

/** Runs one task at a time. A new one aborts the last, so that a late answer never overwrites a newer one. */
export class Latest {
  private controller = new AbortController();

  cancel(): void {
    this.controller.abort();
  }

  async run(task: (signal: AbortSignal) => Promise<void>): Promise<void> {
    this.cancel();
    this.controller = new AbortController();
    const { signal } = this.controller;
    try {
      await task(signal);
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  }
}
