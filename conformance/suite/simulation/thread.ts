// The entry point of a pool's threads. It must stay a file of its own, also in the bundle.

import { Simulation, type SimulationResult } from '../../../worker/entry/simulation.ts';
import { type Job, planJob } from './job.ts';

export interface Shard {
  readonly job: Job;
  readonly first: number;
  readonly count: number;
}

let last: { key: string; simulation: Simulation } | undefined;

export default function runShard({ job, first, count }: Shard): SimulationResult {
  const key = JSON.stringify({ ...job, sample: job.sample?.id });
  if (last?.key !== key) last = { key, simulation: new Simulation(planJob(job)) };
  return last.simulation.run(first, count);
}
