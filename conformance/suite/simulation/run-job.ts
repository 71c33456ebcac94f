import { availableParallelism } from 'node:os';
import {
  defaultCount,
  mergeShards,
  type Plan,
  type Point,
  Simulation,
  type SimulationResult,
  simulationCost,
} from '../../../worker/entry/simulation.ts';
import { type Job, planJob, type ShardRunner } from './job.ts';
import { ThreadPool } from './threads.ts';

export type Measure = 'ser' | 'ber' | 'capacity';

export interface RunOptions {
  /** Stop once every point is known to this share of its value. The job's `count` is then the most to spend. */
  readonly accuracy?: number;
  /** What `accuracy` applies to: `ser` unless given. */
  readonly measure?: Measure;
  onProgress?(soFar: SimulationResult, count: number): void;
}

/** In multiply-adds: about a fifth of a second. */
const WORK_PER_SHARD = 2e8;
const LARGEST_SHARD = 2 ** 16;

/** With an accuracy and no `count`, this many times the default count may be spent. */
const PATIENCE = 1000;

/** It depends on the job alone, so that neither the sums nor the stop depend on who runs the shards. */
function shardSize(plan: Plan): number {
  const exponent = Math.floor(Math.log2(WORK_PER_SHARD / simulationCost(plan).perChannel));
  return Math.min(LARGEST_SHARD, 2 ** Math.max(0, exponent));
}

function channelsToRun(plan: Plan, { accuracy }: RunOptions): number {
  return plan.settings.count ?? defaultCount(plan) * (accuracy === undefined ? 1 : PATIENCE);
}

/** The farther end of the interval from the estimate, as a share of it; infinite if the interval says nothing. */
export function accuracyOf(point: Point, measure: Measure): number {
  const [low, high] = point[`${measure}Interval`];
  const value = point[measure];
  const isKnown = value > 0 && (measure === 'capacity' || point[`${measure}Reliable`]);
  return isKnown ? Math.max(value - low, high - value) / value : Number.POSITIVE_INFINITY;
}

/** Cuts the job into shards and merges them in order. It leaves the runner open. */
export async function runJob(job: Job, runner: ShardRunner, options: RunOptions = {}): Promise<SimulationResult> {
  const { accuracy, measure = 'ser', onProgress } = options;
  const plan = planJob(job);
  const size = shardSize(plan);
  // Parameters that cannot work are refused here, as an InputError, which would not survive the trip from a thread.
  new Simulation(plan);
  const count = channelsToRun(plan, options);
  const underWay: Promise<SimulationResult>[] = [];
  let total: SimulationResult | undefined;
  for (let started = 0; ; ) {
    for (; started < count && underWay.length < 2 * runner.lanes - 1; started += size) {
      const shard = runner.run(job, plan.settings.first + started, Math.min(size, count - started));
      // It may fail while an earlier one is awaited, or after the run has stopped.
      shard.catch(() => undefined);
      underWay.push(shard);
    }
    const next = await underWay.splice(0, 1)[0];
    total = total ? mergeShards([total, next]) : next;
    onProgress?.(total, count);
    const isAccurate = accuracy !== undefined && total.points.every((point) => accuracyOf(point, measure) <= accuracy);
    if (isAccurate || total.count === count) return total;
  }
}

/** Runs one job on threads of its own: all cores unless told, and no more than there are shards. */
export async function runLocally(job: Job, options: RunOptions & { threads?: number } = {}): Promise<SimulationResult> {
  const plan = planJob(job);
  const shards = Math.ceil(channelsToRun(plan, options) / shardSize(plan));
  const pool = new ThreadPool(Math.min(shards, options.threads ?? availableParallelism()));
  return runJob(job, pool, options).finally(() => pool.close());
}
