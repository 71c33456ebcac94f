// The one way to a server, for every command: its address, headers, proxy, and what its answers mean.

import http from 'node:http';
import https from 'node:https';
import { InputError, VERSION } from '../../../worker/entry/messages.ts';
import { type Answer, readAnswer } from './http-answer.ts';
import { type HttpFailure, httpRequest } from './http-request.ts';
import { proxyFor } from './proxy.ts';

const FIRST_PAUSE_SECONDS = 0.25;
const LONGEST_PAUSE_SECONDS = 60;
/** Shorter header values are no secrets, and hiding them would garble messages. */
const SHORTEST_SECRET = 6;

/** Before the next try, after this many pauses in a row: what the server asks for, or else twice the last. */
export function pauseSeconds(earlierPauses: number, asked?: number): number {
  return Math.min(LONGEST_PAUSE_SECONDS, asked ?? FIRST_PAUSE_SECONDS * 2 ** earlierPauses);
}

async function agentFor(root: URL, proxy: URL | undefined): Promise<http.Agent> {
  const isSecure = root.protocol === 'https:';
  if (proxy) return (await import('./proxy-agent.ts')).proxyAgent(proxy, isSecure);
  return new (isSecure ? https : http).Agent({ keepAlive: true });
}

export class HttpClient {
  /** The server, and the proxy if there is one, as messages name them. */
  readonly name: string;
  private readonly root: URL;
  private readonly headers: Readonly<Record<string, string>>;
  private readonly timeoutSeconds: number;
  private readonly agent: Promise<http.Agent>;
  private readonly secrets: string[];
  private isClosed = false;

  constructor(root: URL, headers: Readonly<Record<string, string>>, timeoutSeconds: number) {
    const proxy = proxyFor(root);
    this.name = proxy ? `${root.origin} (through the proxy ${proxy.host})` : root.origin;
    this.root = root;
    this.headers = { 'user-agent': `beamcheck/${VERSION}`, ...headers };
    this.timeoutSeconds = timeoutSeconds;
    this.agent = agentFor(root, proxy);
    const credentials = Object.values(headers).map((value) => value.replace(/^\w+ +/, ''));
    this.secrets = [...credentials, root.password, proxy?.password ?? '', ...root.searchParams.values()].filter(
      (secret) => secret.length >= SHORTEST_SECRET,
    );
  }

  /** Posts `body` to a route under /v1, or gets the route if there is none. */
  async send(route: string, body?: object): Promise<Answer | HttpFailure> {
    const url = new URL(this.root);
    url.pathname = `${url.pathname.replace(/\/$/, '')}/v1/${route}`;
    const text = body && JSON.stringify(body);
    const options = { agent: await this.agent, headers: this.headers, timeoutSeconds: this.timeoutSeconds };
    let answer = await httpRequest(url, text, options);
    // A server may close an idle connection just as we use it again.
    if ('code' in answer && ['ECONNRESET', 'EPIPE'].includes(answer.code) && !this.isClosed) {
      answer = await httpRequest(url, text, options);
    }
    return 'code' in answer ? answer : readAnswer(answer, (said) => this.withoutSecrets(said));
  }

  /** The error that ends a command which cannot get through. */
  barred({ status, message }: Answer): InputError {
    if (status === 407) {
      const advice = 'Give the proxy its login, as in HTTP_PROXY=http://USER:PASSWORD@HOST:PORT.';
      return new InputError('url', `${this.name} answers 407. ${advice}`);
    }
    if ((status === 401 || status === 403) && !message.includes('(Cloudflare error')) {
      return new InputError('header', `${this.name} answers ${status}. Give --header "Authorization: Bearer TOKEN".`);
    }
    return new InputError('url', `${this.name} answers ${message.replace(/\.$/, '')}.`);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    (await this.agent).destroy();
  }

  private withoutSecrets(text: string): string {
    return this.secrets.reduce((rest, secret) => rest.replaceAll(secret, '[hidden]'), text);
  }
}
