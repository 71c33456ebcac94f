import { randomUUID } from 'node:crypto';
import { type Body, findScheme, LOCAL_LIMITS } from '../../../worker/entry/operations.ts';
import { type Plan, planSimulation, type Sample, type SimulationResult } from '../../../worker/entry/simulation.ts';

export interface Job {
  readonly scheme: string;
  /** The JSON body of `POST /v1/{scheme}/simulate`. */
  readonly request: Body;
  /** From `sharedSample`. Only threads can run such a job. */
  readonly sample?: Sample & { readonly id: string };
}

/** Somewhere to run parts of a job: threads, or Workers. */
export interface ShardRunner {
  /** How many shards it works on at once. */
  readonly lanes: number;
  run(job: Job, first: number, count: number): Promise<SimulationResult>;
  close(): Promise<void>;
}

export function planJob({ scheme, request, sample }: Job): Plan {
  return planSimulation(findScheme(scheme), request, LOCAL_LIMITS, sample);
}

/** A copy that threads share, so that it does not travel with every shard. */
export function sharedSample({ size, count, matrices }: Sample): Job['sample'] {
  const [re, im] = [matrices.re, matrices.im].map((part) => {
    const shared = new Float64Array(new SharedArrayBuffer(part.byteLength));
    shared.set(part);
    return shared;
  });
  return { id: randomUUID(), size, count, matrices: { ...matrices, re, im } };
}
