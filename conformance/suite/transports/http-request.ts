import http from 'node:http';
import https from 'node:https';
import { MAX_REPLY_BYTES } from './reply-line.ts';

export interface HttpAnswer {
  readonly status: number;
  readonly headers: http.IncomingHttpHeaders;
  readonly body: Buffer;
}

export interface HttpFailure {
  /** Node's error code, or `TIMEOUT` or `FLOOD`. */
  readonly code: string;
  readonly message: string;
}

export interface HttpOptions {
  readonly agent: http.Agent;
  readonly headers: Readonly<Record<string, string>>;
  readonly timeoutSeconds: number;
}

/** A POST if there is a body, else a GET. It follows no redirect, so the headers go to no other host. */
export function httpRequest(
  url: URL,
  body: string | undefined,
  options: HttpOptions,
): Promise<HttpAnswer | HttpFailure> {
  const { agent, timeoutSeconds } = options;
  const headers = { ...(body !== undefined && { 'content-type': 'application/json' }), ...options.headers };
  return new Promise((resolve) => {
    const method = body === undefined ? 'GET' : 'POST';
    const request = (url.protocol === 'https:' ? https : http).request(url, { method, agent, headers });
    let isSettled = false;
    const settle = (outcome: HttpAnswer | HttpFailure): void => {
      if (isSettled) return;
      isSettled = true;
      clearTimeout(timer);
      resolve(outcome);
      if ('code' in outcome) request.destroy();
    };
    const fail = ({ code = '', message }: NodeJS.ErrnoException): void => settle({ code, message: message || code });
    const timeOut = (): void => settle({ code: 'TIMEOUT', message: `no answer within ${timeoutSeconds} s` });
    // If we were the slow one, the answer is in the socket, and is read before an immediate runs.
    const timer = setTimeout(() => setImmediate(timeOut), 1000 * timeoutSeconds);
    request.on('error', fail).on('response', (response) => {
      const chunks: Buffer[] = [];
      let bytes = 0;
      response.on('error', fail).on('data', (chunk: Buffer) => {
        chunks.push(chunk);
        bytes += chunk.length;
        if (bytes > MAX_REPLY_BYTES) settle({ code: 'FLOOD', message: 'it floods its output' });
      });
      response.on('end', () => {
        settle({ status: response.statusCode ?? 0, headers: response.headers, body: Buffer.concat(chunks) });
      });
    });
    request.end(body);
  });
}
