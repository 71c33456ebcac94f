import { availableParallelism } from 'node:os';
import { extname } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Tinypool } from 'tinypool';
import type { SimulationResult } from '../../../worker/entry/simulation.ts';
import type { Job, ShardRunner } from './job.ts';
import runShard, { type Shard } from './thread.ts';

/** Beside this file: thread.ts in a checkout, thread.js in the bundle. */
const THREAD_ENTRY = new URL(`./thread${extname(import.meta.url)}`, import.meta.url);

/** Runs shards on this machine. Threads start on first use and serve any number of jobs; a pool of one starts none. */
export class ThreadPool implements ShardRunner {
  readonly lanes: number;
  private pool?: Promise<Tinypool>;

  constructor(threads: number = availableParallelism()) {
    this.lanes = threads;
  }

  async run(job: Job, first: number, count: number): Promise<SimulationResult> {
    const shard: Shard = { job, first, count };
    if (this.lanes === 1) return nextTurn(shard).then(runShard);
    const options = { filename: THREAD_ENTRY.href, minThreads: this.lanes, maxThreads: this.lanes };
    this.pool ??= import('tinypool').then(({ Tinypool }) => new Tinypool(options));
    return (await this.pool).run(shard);
  }

  async close(): Promise<void> {
    const pool = await this.pool;
    pool?.cancelPendingTasks();
    await pool?.destroy();
  }
}
