// The threads that compute runs of channels beside the main one.
import { extname } from 'node:path';
import { Tinypool } from 'tinypool';
import { InputError } from '../../../worker/entry/messages.ts';
import { copyOf } from '../../../worker/entry/numerics.ts';
import type { FeedbackPlan, FeedbackWork } from '../../../worker/entry/operations.ts';
import { type Forms, NO_FORMS, type Outcome, type Piece, type Task } from './piece.ts';

/** Beside this file: piece.ts in a checkout, piece.js in the bundle. */
const THREAD_ENTRY = new URL(`./piece${extname(import.meta.url)}`, import.meta.url);
/** A thread holds its next run already, since the main thread cannot hand one out while it computes. */
const RUNS_A_THREAD = 2;

type Run = FeedbackWork['channels'];

export class PieceThreads {
  private readonly pool: Tinypool;
  private readonly plan: FeedbackPlan;
  private readonly count: number;
  private isWarm = false;
  private running = 0;

  constructor(plan: FeedbackPlan, count: number) {
    this.plan = plan;
    this.count = count;
    this.pool = new Tinypool({
      filename: THREAD_ENTRY.href,
      minThreads: count,
      maxThreads: count,
      concurrentTasksPerWorker: RUNS_A_THREAD,
    });
  }

  /** Each thread loads its code and builds its receiver on an empty run, so that no piece waits for that. */
  async warmUp(empty: Run): Promise<void> {
    await Promise.all(Array.from({ length: this.count }, () => this.compute(empty, NO_FORMS)));
    this.isWarm = true;
  }

  /** Towards the end a thread takes no more than the main one has left, so that all finish together. */
  wantsRun(runsLeft: number): boolean {
    return this.isWarm && this.running < this.count * Math.min(RUNS_A_THREAD, runsLeft - 1);
  }

  async compute(run: Run, forms: Forms): Promise<Piece> {
    const { scheme, parameters, fields, withScores } = this.plan;
    // A view would take the whole file with it.
    const channels = { ...run, matrices: copyOf(run.matrices) };
    const task: Task = { scheme: scheme.id, parameters, fields, withScores, channels, forms };
    this.running++;
    const outcome: Outcome = await this.pool.run(task).finally(() => this.running--);
    if (!('refusal' in outcome)) return outcome;
    throw new InputError(outcome.refusal.field, outcome.refusal.message, outcome.refusal.kind);
  }

  stop(): Promise<void> {
    return this.pool.destroy();
  }
}
