import type { Body } from '../../../worker/operations/context.ts';
import { LOCAL_LIMITS } from '../../../worker/operations/limits.ts';
import { findScheme } from '../../../worker/schemes/registry.ts';
import { type Plan, planSimulation } from '../../../worker/simulation/plan.ts';
import type { SimulationResult } from '../../../worker/simulation/result.ts';

export interface Job {
  readonly scheme: string;
  /** The JSON body of `POST /v1/{scheme}/simulate`. */
  readonly request: Body;
}

/** Somewhere to run parts of a job: threads, or Workers. */
export interface ShardRunner {
  /** How many shards it works on at once. */
  readonly lanes: number;
  run(job: Job, first: number, count: number): Promise<SimulationResult>;
  close(): Promise<void>;
}

export function planJob({ scheme, request }: Job): Plan {
  return planSimulation(findScheme(scheme), request, LOCAL_LIMITS);
}
