import { isRecord } from '../../../worker/formats/json/json-array.ts';
import { InputError } from '../../../worker/input-error.ts';
import { resultFields, type SimulationResult } from '../../../worker/simulation/result.ts';
import { excerpt } from '../../../worker/wording.ts';
import { type HttpAnswer, type HttpOptions, httpRequest, keepAliveAgent } from '../transports/http-request.ts';
import { parseLooseJson } from '../transports/reply-line.ts';
import type { Job } from './job.ts';

const TIMEOUT_SECONDS = 120;
const FIRST_PAUSE_SECONDS = 0.25;
const LONGEST_PAUSE_SECONDS = 60;

/** A Worker is given up after this many of either in a row. */
const MOST_FAULTS = 4;
const MOST_BUSY_ANSWERS = 20;

function retryAfterSeconds({ headers }: HttpAnswer): number | undefined {
  const text = headers['retry-after'] ?? '';
  const seconds = /^\d+$/.test(text) ? Number(text) : (Date.parse(text) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, seconds);
}

/** One server, and what has been learnt of it. */
export class RemoteWorker {
  readonly origin: string;
  /** How long to leave it alone after the last request. */
  pauseSeconds = 0;
  /** Why it is no longer asked. */
  lostBecause?: string;
  private readonly root: URL;
  private readonly options: HttpOptions;
  private readonly largestCount = new WeakMap<Job, number>();
  private faults = 0;
  private busyAnswers = 0;

  constructor(root: URL, headers: Readonly<Record<string, string>>) {
    this.root = root;
    this.origin = root.origin;
    this.options = { agent: keepAliveAgent(root), headers, timeoutSeconds: TIMEOUT_SECONDS };
  }

  /** As many of the channels as the Worker takes at once, or undefined if they must be asked for again. */
  async attempt(job: Job, first: number, wanted: number): Promise<SimulationResult | undefined> {
    const count = Math.min(wanted, this.largestCount.get(job) ?? wanted);
    const url = new URL(this.root);
    url.pathname = `${url.pathname.replace(/\/$/, '')}/v1/${job.scheme}/simulate`;
    const answer = await httpRequest(url, JSON.stringify({ ...job.request, first, count }), this.options);
    this.pauseSeconds = 0;
    if ('code' in answer) return this.fault(excerpt(answer.message, 200));
    const json = parseLooseJson(answer.body.toString())?.value;
    if (answer.status !== 200) return this.refused(job, count, answer, isRecord(json) ? json : {});
    const result = resultFields.safeParse(json).data;
    if (result?.first !== first || result.count !== count) return this.fault('its answer is not the shard asked for');
    this.faults = this.busyAnswers = 0;
    return result;
  }

  close(): void {
    this.options.agent.destroy();
  }

  private refused(
    job: Job,
    count: number,
    answer: HttpAnswer,
    { detail, maximum }: Record<string, unknown>,
  ): undefined {
    const { status } = answer;
    const said = `HTTP ${status}${typeof detail === 'string' ? `: ${excerpt(detail, 400).replace(/\.$/, '')}` : ''}`;
    const asked = retryAfterSeconds(answer);
    if (status === 413 && typeof maximum === 'number' && maximum >= 1 && maximum < count) {
      this.largestCount.set(job, Math.floor(maximum));
    } else if (status === 429 || (status === 503 && asked !== undefined)) {
      this.pauseSeconds = Math.min(LONGEST_PAUSE_SECONDS, asked ?? FIRST_PAUSE_SECONDS * 2 ** this.busyAnswers);
      if (++this.busyAnswers >= MOST_BUSY_ANSWERS) this.lostBecause = said;
    } else if (status === 401 || status === 403) {
      throw new InputError('header', `${this.origin} answers ${status}. Give --header "Authorization: Bearer TOKEN".`);
    } else if (status >= 500) this.fault(said);
    else this.lostBecause = said;
  }

  private fault(reason: string): undefined {
    this.pauseSeconds = FIRST_PAUSE_SECONDS * 2 ** this.faults;
    if (++this.faults >= MOST_FAULTS) this.lostBecause = reason;
  }
}
