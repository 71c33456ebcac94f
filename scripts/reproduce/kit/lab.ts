import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Job, planJob } from '../../../conformance/suite/simulation/job.ts';
import type { Body } from '../../../worker/operations/context.ts';
import type { Precoder, Receiver } from '../../../worker/scheme-kit/scheme.ts';
import { Tally } from '../../../worker/simulation/links/tally.ts';
import { pointOf, type SimulationResult } from '../../../worker/simulation/result.ts';
import type { Fade } from '../../../worker/simulation/setup/channels.ts';
import { Simulation } from '../../../worker/simulation/simulation.ts';
import { Curve } from './curve.ts';
import { BATCHES, type Estimate, estimateFrom, mean, poolsOf } from './estimate.ts';

/** Where raw results are written, and whether those already there may stand in for a run. */
export interface Store {
  readonly folder: string;
  readonly reuse: boolean;
}

type BatchRun<Batch> = (first: number, count: number) => Batch;

export function simulationOf(job: Job): Simulation {
  return new Simulation(planJob(job));
}

export function receiverOf(job: Job): Receiver {
  const { scheme, parameters, size } = planJob(job);
  return scheme.receiver(parameters[0], size);
}

/** Runs measurements in batches, each only once. All use the simulator's default seed, and so the same channels. */
export class Lab {
  private readonly store?: Store;
  private readonly done = new Map<string, string>();

  constructor(store?: Store) {
    this.store = store;
  }

  simulate(scheme: string, request: Body, count: number): Curve {
    const simulation = simulationOf({ scheme, request });
    return new Curve(this.batches([scheme, request], count, (first, length) => simulation.run(first, length)));
  }

  /** The job's channels and link, under precoders that its scheme did not choose. `name` tells them apart. */
  simulateWith(name: string, job: Job, count: number, choose: (fade: Fade) => Precoder): Curve {
    const simulation = simulationOf(job);
    const { settings, engine } = simulation.plan;
    const run = (first: number, length: number): SimulationResult => {
      const tallies = settings.snrDb.map(() => new Tally());
      for (let number = first; number < first + length; number++) {
        const fade = simulation.fade(number);
        const precoder = choose(fade);
        for (const [point, tally] of tallies.entries()) tally.add(simulation.measure(fade, precoder, point));
      }
      const points = tallies.map((tally, k) => pointOf(settings.snrDb[k], tally, engine));
      return { ...simulation.run(first, 1), count: length, points };
    };
    return new Curve(this.batches([name, job], count, run));
  }

  /** The mean over the batches of each figure that `run` gives for a batch. `key` names the measurement. */
  average(key: unknown, count: number, run: BatchRun<number[]>): Estimate[] {
    const batches = this.batches(key, count, run);
    const pools = poolsOf(batches, (some) => some);
    return batches[0].map((_, k) => estimateFrom(pools, (some) => mean(some.map((batch) => batch[k]))));
  }

  private batches<Batch>(key: unknown, count: number, run: BatchRun<Batch>): Batch[] {
    const length = Math.ceil(count / BATCHES);
    const name = createHash('sha256')
      .update(JSON.stringify([key, length]))
      .digest('hex');
    const compute = (): string => JSON.stringify(Array.from({ length: BATCHES }, (_, k) => run(k * length, length)));
    const text = this.done.get(name) ?? this.stored(name, compute);
    this.done.set(name, text);
    return JSON.parse(text);
  }

  private stored(name: string, compute: () => string): string {
    if (!this.store) return compute();
    const file = join(this.store.folder, `${name}.json`);
    if (this.store.reuse && existsSync(file)) return readFileSync(file, 'utf8');
    const text = compute();
    mkdirSync(this.store.folder, { recursive: true });
    writeFileSync(file, text);
    return text;
  }
}
