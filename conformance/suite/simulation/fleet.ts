import { InputError } from '../../../worker/entry/messages.ts';
import { mergeShards, type SimulationResult } from '../../../worker/entry/simulation.ts';
import type { Job, ShardRunner } from './job.ts';
import { RemoteWorker } from './remote-worker.ts';

interface Waiting {
  resolve(worker: RemoteWorker): void;
  reject(error: Error): void;
}

/**
 * Runs shards on Workers, one request to each address at a time; an address given twice gets two. What one Worker
 * loses or puts off goes to whichever is free next.
 */
export class Fleet implements ShardRunner {
  readonly lanes: number;
  private readonly workers: readonly RemoteWorker[];
  private readonly idle: RemoteWorker[];
  private readonly waiting: Waiting[] = [];
  private readonly pauses = new Set<NodeJS.Timeout>();
  private readonly warn: (message: string) => void;
  private endedBy?: Error;

  constructor(roots: readonly URL[], headers: Readonly<Record<string, string>>, warn: (message: string) => void) {
    this.workers = roots.map((root) => new RemoteWorker(root, headers));
    this.idle = [...this.workers];
    this.lanes = roots.length;
    this.warn = warn;
  }

  async run(job: Job, first: number, count: number): Promise<SimulationResult> {
    let total: SimulationResult | undefined;
    for (let isRetry = false; total?.count !== count; isRetry = true) {
      const done: number = total?.count ?? 0;
      const worker = await this.acquire(isRetry);
      const part = await worker.attempt(job, first + done, count - done).finally(() => this.release(worker));
      if (part) total = total ? mergeShards([total, part]) : part;
    }
    return total;
  }

  async close(): Promise<void> {
    this.end(new Error('The run is over.'));
    for (const pause of this.pauses) clearTimeout(pause);
    await Promise.all(this.workers.map(({ client }) => client.close()));
  }

  /** A shard that has already started goes first, since later ones cannot be merged without it. */
  private async acquire(isUrgent: boolean): Promise<RemoteWorker> {
    if (this.endedBy) throw this.endedBy;
    const queue = isUrgent ? 'unshift' : 'push';
    return this.idle.shift() ?? new Promise((resolve, reject) => this.waiting[queue]({ resolve, reject }));
  }

  private release(worker: RemoteWorker): void {
    if (this.endedBy) return;
    if (worker.lostBecause === undefined) {
      const pause = setTimeout(() => {
        this.pauses.delete(pause);
        const next = this.waiting.shift();
        if (next) next.resolve(worker);
        else this.idle.push(worker);
      }, 1000 * worker.pauseSeconds);
      this.pauses.add(pause);
      return;
    }
    const message = `Gave up on ${worker.client.name}: ${worker.lostBecause}.`;
    if (this.workers.some((each) => each.lostBecause === undefined)) this.warn(`${message} The others take its share.`);
    else this.end(new InputError('url', `${message} No Worker is left; without --url the run is local.`));
  }

  private end(error: Error): void {
    this.endedBy ??= error;
    for (const { reject } of this.waiting.splice(0)) reject(error);
  }
}
