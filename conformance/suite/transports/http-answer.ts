// What an HTTP answer says, whether it comes from the server or from Cloudflare in front of it.

import type { IncomingHttpHeaders } from 'node:http';
import { decodeText, isRecord } from '../../../worker/entry/formats.ts';
import type { HttpAnswer } from './http-request.ts';
import { type LooseJson, messageOf, parseLooseJson } from './reply-line.ts';

export type Meaning =
  | 'success'
  | 'no-route'
  /** The server read the request, and will not take it. */
  | 'refused'
  | 'busy'
  /** Cloudflare ended the Worker at its limit on CPU time or memory. */
  | 'over-limit'
  | 'failed'
  /** The request never reached the implementation, and another would fare no better. */
  | 'barred';

export interface Answer {
  readonly meaning: Meaning;
  readonly status: number;
  /** Such as `HTTP 400: too few bits`, without secrets. */
  readonly message: string;
  /** The body's own words, on one line. */
  readonly said: string;
  readonly json?: LooseJson;
  readonly retryAfterSeconds?: number;
}

/** developers.cloudflare.com/workers/observability/errors. Any other of its codes bars the way. */
const CLOUDFLARE_ERRORS: Readonly<Record<string, [Meaning, string]>> = {
  1015: ['busy', 'too many requests'],
  1027: ['barred', "the Worker has used up the free plan's requests for the day"],
  1101: ['failed', 'the Worker threw an exception'],
  1102: ['over-limit', 'the Worker passed its CPU or memory limit'],
};

/** Cloudflare sends a line of text, a page or JSON, according to the client. */
function cloudflareCode(text: string, problem: Record<string, unknown>): string | undefined {
  if (problem.cloudflare_error === true) return /^1\d{3}$/.exec(String(problem.error_code))?.[0];
  const page = text.slice(0, 65_536).trim();
  if (!page.startsWith('<')) return /^error code: (1\d{3})$/.exec(page)?.[1];
  if (/Worker exceeded resource limits/i.test(page)) return '1102';
  const code = /\berror(?: code)?:?\s*(1\d{3})\b/i.exec(page.replace(/<[^<>]*>/g, ' '))?.[1];
  return code === '1102' || /cloudflare|cf-error/i.test(page) ? code : undefined;
}

/** Seconds or a date (RFC 9110, 10.2.3). A date is by the server's clock, which may differ from ours. */
function retryAfterSeconds({ 'retry-after': text = '', date = '' }: IncomingHttpHeaders): number | undefined {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  const then = /^[a-z]{3}/i.test(text) ? Date.parse(/\d{4}$/.test(text) ? `${text} GMT` : text) : Number.NaN;
  return Number.isNaN(then) ? undefined : Math.max(0, (then - (Date.parse(date) || Date.now())) / 1000);
}

function meaningOf(status: number, asksToWait: boolean): Meaning {
  if (status >= 200 && status < 300) return 'success';
  if ([404, 405, 501].includes(status)) return 'no-route';
  if (status === 429 || (status === 503 && asksToWait)) return 'busy';
  if ([401, 403, 407].includes(status)) return 'barred';
  return status >= 400 && status < 500 && status !== 408 ? 'refused' : 'failed';
}

export function readAnswer({ status, headers, body }: HttpAnswer, withoutSecrets: (text: string) => string): Answer {
  const text = decodeText(body);
  const json = parseLooseJson(text);
  const wait = retryAfterSeconds(headers);
  const meaning = meaningOf(status, wait !== undefined);
  const common = { status, json, retryAfterSeconds: wait };
  if (meaning === 'success' && json) return { ...common, meaning, message: `HTTP ${status}`, said: '' };
  const problem = isRecord(json?.value) ? json.value : {};
  const detail = [problem.detail, problem.error, problem.message].find((each) => typeof each === 'string') ?? text;
  const said = messageOf(withoutSecrets(detail));
  const code = status > 400 ? cloudflareCode(text, problem) : undefined;
  if (code) {
    const [meaning, cause] = CLOUDFLARE_ERRORS[code] ?? ['barred', 'the request did not reach the server'];
    return { ...common, meaning, said, message: `HTTP ${status}: ${cause} (Cloudflare error ${code})` };
  }
  // A framework's error page says no more than its status.
  const message = said && !said.startsWith('<') ? `HTTP ${status}: ${said}` : `HTTP ${status}`;
  return { ...common, meaning, said, message };
}
