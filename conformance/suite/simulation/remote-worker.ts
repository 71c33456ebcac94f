import { isRecord } from '../../../worker/entry/formats.ts';
import { excerpt } from '../../../worker/entry/messages.ts';
import { resultFields, type SimulationResult } from '../../../worker/entry/simulation.ts';
import type { Answer } from '../transports/http-answer.ts';
import { HttpClient, pauseSeconds } from '../transports/http-client.ts';
import type { Job } from './job.ts';

const TIMEOUT_SECONDS = 120;

/** A Worker is given up after this many of either in a row. */
const MOST_FAULTS = 4;
const MOST_BUSY_ANSWERS = 20;

/** A cold or crowded Worker may pass its limit by chance, so a halved shard is doubled after this many successes. */
const SUCCESSES_TO_GROW = 16;

/** How many channels of a job a Worker takes at once. */
interface Portion {
  /** As its 413 said. */
  allowed: number;
  /** As found by halving. */
  bearable: number;
  successes: number;
}

/** One server, and what has been learnt of it. */
export class RemoteWorker {
  /** How long to leave it alone after the last request. */
  pauseSeconds = 0;
  /** Why it is no longer asked. */
  lostBecause?: string;
  readonly client: HttpClient;
  private readonly portions = new WeakMap<Job, Portion>();
  private faults = 0;
  private busyAnswers = 0;

  constructor(root: URL, headers: Readonly<Record<string, string>>) {
    this.client = new HttpClient(root, headers, TIMEOUT_SECONDS);
  }

  /** As many of the channels as the Worker takes at once, or undefined if they must be asked for again. */
  async attempt(job: Job, first: number, wanted: number): Promise<SimulationResult | undefined> {
    const unbounded = Number.POSITIVE_INFINITY;
    const portion = this.portions.get(job) ?? { allowed: unbounded, bearable: unbounded, successes: 0 };
    this.portions.set(job, portion);
    const count = Math.min(wanted, portion.allowed, portion.bearable);
    const answer = await this.client.send(`${job.scheme}/simulate`, { ...job.request, first, count });
    this.pauseSeconds = 0;
    if ('code' in answer) return this.fault(excerpt(answer.message, 200));
    if (answer.meaning !== 'success') return this.refused(portion, count, answer);
    const result = resultFields.safeParse(answer.json?.value).data;
    if (result?.first !== first || result.count !== count) return this.fault('its answer is not the shard asked for');
    this.faults = this.busyAnswers = 0;
    if (++portion.successes % SUCCESSES_TO_GROW === 0) portion.bearable *= 2;
    return result;
  }

  private refused(portion: Portion, count: number, answer: Answer): undefined {
    const { status, meaning, json } = answer;
    const said = answer.message.replace(/\.$/, '');
    const maximum = isRecord(json?.value) ? json.value.maximum : undefined;
    if (status === 413 && typeof maximum === 'number' && maximum >= 1 && maximum < count) {
      portion.allowed = Math.floor(maximum);
    } else if (meaning === 'over-limit' && count > 1) {
      portion.bearable = Math.ceil(count / 2);
      portion.successes = 0;
    } else if (meaning === 'over-limit') this.fault(`${said}, even on one channel`);
    else if (meaning === 'busy') {
      this.pauseSeconds = pauseSeconds(this.busyAnswers, answer.retryAfterSeconds);
      if (++this.busyAnswers >= MOST_BUSY_ANSWERS) this.lostBecause = said;
    } else if (meaning === 'barred' && [401, 403, 407].includes(status)) throw this.client.barred(answer);
    else if (meaning === 'failed' && status >= 400) this.fault(said);
    else this.lostBecause = said;
  }

  private fault(reason: string): undefined {
    this.pauseSeconds = pauseSeconds(this.faults);
    if (++this.faults >= MOST_FAULTS) this.lostBecause = reason;
  }
}
