import { setTimeout as sleep } from 'node:timers/promises';
import { isRecord } from '../../../worker/formats/json/json-array.ts';
import { decodeText } from '../../../worker/formats/text/text.ts';
import { InputError } from '../../../worker/input-error.ts';
import { type HttpAnswer, type HttpFailure, type HttpOptions, httpRequest, keepAliveAgent } from './http-request.ts';
import { Patience } from './patience.ts';
import { messageOf, parseLooseJson, responseReply } from './reply-line.ts';
import { type Question, type Reply, type Transport, unanswered } from './transport.ts';

const MOST_RETRIES_WHEN_BUSY = 5;
const LONGEST_WAIT_SECONDS = 60;
/** Shorter header values are no secrets, and hiding them would garble messages. */
const SHORTEST_SECRET = 6;
/** What a server says of a route that it does not have. */
const NO_SUCH_ROUTE = [404, 405, 501];
const NOT_ADMITTED = [401, 403, 407, 408, 429];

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

/** The routes of docs/http.md on someone's server. */
export class HttpTransport implements Transport {
  /** Below the five waiting connections that Python's own server allows. */
  readonly window = 4;
  private readonly root: URL;
  private readonly options: HttpOptions;
  private readonly secrets: string[];
  private readonly patience = new Patience();

  constructor(root: URL, headers: Readonly<Record<string, string>>, timeoutSeconds: number) {
    this.root = root;
    this.options = { agent: keepAliveAgent(root), headers, timeoutSeconds };
    const credentials = Object.values(headers).map((value) => value.replace(/^\w+ +/, ''));
    this.secrets = [...credentials, root.password, ...root.searchParams.values()].filter(
      (secret) => secret.length >= SHORTEST_SECRET,
    );
  }

  async open(): Promise<unknown> {
    const answer = await this.send('capabilities');
    const { origin } = this.root;
    if ('code' in answer) throw new InputError('url', `${origin} does not answer: ${answer.message}. Is it running?`);
    const { status } = answer;
    if (status === 401 || status === 403) {
      throw new InputError('header', `${origin} answers ${status}. Give --header "Authorization: Bearer TOKEN".`);
    }
    if (status >= 300 && status < 400) {
      throw new InputError('url', `${origin} redirects (${status}). Give --url the address that it redirects to.`);
    }
    const reply = this.replyTo(answer);
    return reply.kind === 'response' ? reply.response : undefined;
  }

  async ask(question: Question): Promise<Reply> {
    const refusal = this.patience.refusal(question);
    if (refusal) return refusal;
    const answer = await this.send(`${question.scheme}/${question.operation}`, JSON.stringify(question.request));
    if (!('code' in answer)) {
      if (answer.status === 429) this.patience.faulted(question, 'time-out');
      else this.patience.answered(question);
      return this.replyTo(answer);
    }
    const isTimeOut = answer.code === 'TIMEOUT';
    this.patience.faulted(question, isTimeOut ? 'time-out' : 'crash');
    if (isTimeOut) return unanswered(`Timed out: ${answer.message}. The server hangs, or needs a longer --timeout.`);
    return unanswered(`The connection to the server failed: ${messageOf(answer.message)}.`);
  }

  notes(): string[] {
    return [];
  }

  async close(): Promise<void> {
    this.options.agent.destroy();
  }

  private async send(route: string, body?: string): Promise<HttpAnswer | HttpFailure> {
    const url = new URL(this.root);
    url.pathname = `${url.pathname.replace(/\/$/, '')}/v1/${route}`;
    for (let retries = 0; ; retries++) {
      const answer = await httpRequest(url, body, this.options);
      if ('code' in answer) {
        // A server may close an idle connection just as we use it again.
        if (retries > 0 || !['ECONNRESET', 'EPIPE'].includes(answer.code)) return answer;
        continue;
      }
      const askedSeconds = Number(answer.headers['retry-after']);
      const isBusy = answer.status === 429 || (answer.status === 503 && askedSeconds >= 0);
      if (!isBusy || retries === MOST_RETRIES_WHEN_BUSY) return answer;
      await sleep(1000 * Math.min(LONGEST_WAIT_SECONDS, askedSeconds >= 0 ? askedSeconds : 2 ** (retries - 2)));
    }
  }

  private withoutSecrets(text: string): string {
    return this.secrets.reduce((rest, secret) => rest.replaceAll(secret, '[hidden]'), text);
  }

  private replyTo({ status, body }: HttpAnswer): Reply {
    const text = decodeText(body);
    const json = parseLooseJson(text);
    const isSuccess = status >= 200 && status < 300;
    if (isSuccess && json) return responseReply(json);
    const problem = isRecord(json?.value) ? json.value : {};
    const detail = [problem.detail, problem.error, problem.message].find((each) => typeof each === 'string') ?? text;
    const said = messageOf(this.withoutSecrets(detail));
    if (isSuccess) return unanswered(`The answer is not JSON: ${said}`);
    // A framework's error page says no more than its status.
    const message = said && !said.startsWith('<') ? `HTTP ${status}: ${said}` : `HTTP ${status}`;
    if (NO_SUCH_ROUTE.includes(status)) return { kind: 'unsupported', message };
    const isRefusal = status >= 400 && status < 500 && !NOT_ADMITTED.includes(status);
    return isRefusal ? { kind: 'error', message } : unanswered(message);
  }
}
