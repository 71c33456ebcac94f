import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../../worker/entry/messages.ts';
import type { Answer } from './http-answer.ts';
import { HttpClient, pauseSeconds } from './http-client.ts';
import type { HttpFailure } from './http-request.ts';
import { Patience } from './patience.ts';
import { messageOf, responseReply } from './reply-line.ts';
import { type Question, type Reply, type Transport, unanswered } from './transport.ts';

const MOST_RETRIES_WHEN_BUSY = 5;

/** The server's root, from what a user may type: without a protocol, or with `/v1` at its end. */
export function parseServerUrl(text: string): URL {
  const full = text.includes('://') ? text : `http://${text}`;
  const url = URL.canParse(full) ? new URL(full) : undefined;
  if (!url || !['http:', 'https:'].includes(url.protocol)) {
    throw new InputError('url', '--url must be an HTTP address, such as http://localhost:8787.');
  }
  url.pathname = url.pathname.replace(/(\/v1)?\/*$/, '');
  return url;
}

export function parseHeaders(lines: readonly string[]): Record<string, string> {
  const entries = lines.map((line) => {
    const parts = /^([\w!#$%&'*+.^`|~-]+):([\t\x20-\x7e]*)$/.exec(line.trim());
    if (parts) return [parts[1].toLowerCase(), parts[2].trim()];
    throw new InputError('header', '--header must be one line of ASCII, such as "Authorization: Bearer TOKEN".');
  });
  return Object.fromEntries(entries);
}

function replyTo({ meaning, message, said, json }: Answer): Reply {
  if (meaning === 'success') return json ? responseReply(json) : unanswered(`The answer is not JSON: ${said}`);
  if (meaning === 'no-route') return { kind: 'unsupported', message };
  return meaning === 'refused' ? { kind: 'error', message } : unanswered(message);
}

/** Why the capabilities are in doubt. A server without the route may say so, refuse a GET, or send its front page. */
function doubtAbout({ meaning, message, said, json }: Answer): string | undefined {
  if (meaning === 'no-route' || meaning === 'refused') return undefined;
  if (meaning !== 'success') return message;
  if (json?.notFinite) return `${json.notFinite}, which is not JSON`;
  return !json && /^[{[]/.test(said) ? `broken JSON: ${said}` : undefined;
}

/** The routes of docs/reference/http.md on someone's server. */
export class HttpTransport implements Transport {
  /** Below the five waiting connections that Python's own server allows. */
  readonly window = 4;
  private readonly client: HttpClient;
  private readonly patience = new Patience();
  private readonly closing = new AbortController();
  private readonly remarks: string[] = [];

  constructor(root: URL, headers: Readonly<Record<string, string>>, timeoutSeconds: number) {
    this.client = new HttpClient(root, headers, timeoutSeconds);
  }

  async open(): Promise<unknown> {
    const answer = await this.send('capabilities');
    const { name } = this.client;
    if ('code' in answer) throw new InputError('url', `${name} does not answer: ${answer.message}. Is it running?`);
    const { status, meaning, message, json } = answer;
    if (status >= 300 && status < 400) {
      throw new InputError('url', `${name} redirects (${status}). Give --url the address that it redirects to.`);
    }
    const doubt = doubtAbout(answer)?.replace(/\.$/, '');
    if (doubt) {
      const advice = 'A verdict depends on them, so mend that route, or let it answer 404.';
      throw new InputError('url', `${name} answers the request for its capabilities with ${doubt}. ${advice}`);
    }
    if (meaning === 'success' && json) return json.value;
    if (meaning !== 'no-route') {
      this.remarks.push(
        `GET /v1/capabilities gave no capabilities (${message}), so the server is taken to declare none.`,
      );
    }
    return undefined;
  }

  async ask(question: Question): Promise<Reply> {
    const refusal = this.patience.refusal(question);
    if (refusal) return refusal;
    const answer = await this.send(`${question.scheme}/${question.operation}`, question.request);
    if (!('code' in answer)) {
      this.patience.answered(question);
      return replyTo(answer);
    }
    const isTimeOut = answer.code === 'TIMEOUT';
    this.patience.faulted(question, isTimeOut ? 'time-out' : 'crash');
    if (isTimeOut) return unanswered(`Timed out: ${answer.message}. The server hangs, or needs a longer --timeout.`);
    return unanswered(`The connection to the server failed: ${messageOf(answer.message)}.`);
  }

  notes(): string[] {
    return this.remarks;
  }

  close(): Promise<void> {
    this.closing.abort();
    return this.client.close();
  }

  /** Throws if the question cannot reach the implementation, since that says nothing about whether it conforms. */
  private async send(route: string, body?: object): Promise<Answer | HttpFailure> {
    for (let retries = 0; ; retries++) {
      const answer = await this.client.send(route, body);
      if ('code' in answer) return answer;
      if (answer.meaning === 'barred') throw this.client.barred(answer);
      if (answer.meaning !== 'busy') return answer;
      if (retries === MOST_RETRIES_WHEN_BUSY) {
        const message = `${this.client.name} is still busy after ${retries + 1} tries (${answer.message}). Run again later.`;
        throw new InputError('url', message);
      }
      await sleep(1000 * pauseSeconds(retries, answer.retryAfterSeconds), undefined, { signal: this.closing.signal });
    }
  }
}
