// A target for a link that has no stored one, simulated until it is accurate enough or has cost enough.

import { InputError } from '../../../worker/entry/messages.ts';
import { type SimulationResult, simulationCost } from '../../../worker/entry/simulation.ts';
import { planJob } from '../simulation/job.ts';
import { runLocally } from '../simulation/run-job.ts';
import type { SerTarget } from '../vectors/ser-target.ts';
import { OPERATING_SER, uncertaintyDb } from './curve.ts';
import { roundedUp } from './rules.ts';
import { describeSetting, type Link } from './setting.ts';
import { boundClustering, LEAST_FALL, symbolsPerUseOf, targetOf, targetRequest } from './target-curve.ts';

/** Told of the channels done, and of those that the present round will take. */
export type OnSimulation = (id: string, done: number, count: number) => void;

export interface Effort {
  /** How well the curve is to be known, at 95 %, where its error rate is 0.01. */
  readonly accuracyDb: number;
  /** In multiply-adds, of which a core does about 1e9 a second. A count, unlike a time, gives the same target every run. */
  readonly mostWork: number;
  readonly threads?: number;
  /** Whether it will be held against counts of symbols that share a fade. */
  hasSharedFades?(symbolsPerUse: number): boolean;
}

const CHANNELS = { least: 200, first: 1000, growth: 8, spare: 1.2, toFindSnrs: [20, 300] };
const LEAST_POINTS = 4;

/** The points up to the first whose interval is not to be trusted, or at which the curve no longer falls. */
function trusted(result: SimulationResult): SimulationResult {
  const { points } = result;
  const end = points.findIndex(
    ({ ser, serReliable }, k) => !serReliable || !(ser > 0) || (k > 1 && ser > LEAST_FALL * points[k - 1].ser),
  );
  return end < 0 ? result : { ...result, points: points.slice(0, end) };
}

function noCurve({ id }: Link): InputError {
  const why = 'its error rate does not fall steadily with the SNR, or takes too many channels to find';
  return new InputError('target', `No target can be simulated for ${id}: ${why}. Give a fixed rank or a smaller size.`);
}

export async function simulateTarget(link: Link, effort: Effort, onProgress?: OnSimulation): Promise<SerTarget> {
  const { id, scheme, setting } = link;
  const affordable = (request: object): number =>
    Math.floor(effort.mostWork / simulationCost(planJob({ scheme, request: { ...request } })).perChannel);
  const [fewest, usual] = CHANNELS.toFindSnrs;
  onProgress?.(id, 0, CHANNELS.first);
  const request = targetRequest(link, Math.max(fewest, Math.min(usual, Math.floor(affordable(setting) / 20))));
  if (request.snrDb.length < LEAST_POINTS) throw noCurve(link);
  const most = Math.max(CHANNELS.least, affordable(request));
  const description = describeSetting(setting);
  for (let count = Math.min(most, CHANNELS.first); ; ) {
    const whole = await runLocally(
      { scheme, request: { ...request, count } },
      { threads: effort.threads, onProgress: (soFar, all) => onProgress?.(id, soFar.count, all) },
    );
    const result = trusted(whole);
    const { points } = result;
    const isCurve = points.length >= LEAST_POINTS;
    const isDeepEnough =
      isCurve && (points[points.length - 1].ser < OPERATING_SER || whole.points[points.length]?.serReliable !== false);
    const growth = isDeepEnough
      ? (uncertaintyDb(targetOf(link, description, result)) / effort.accuracyDb) ** 2
      : CHANNELS.growth;
    if (growth > 1 && count < most) {
      count = Math.min(most, roundedUp(CHANNELS.spare * growth * count));
      continue;
    }
    if (!isCurve) throw noCurve(link);
    const symbolsPerUse = symbolsPerUseOf(result);
    const isShared = effort.hasSharedFades?.(symbolsPerUse) ?? false;
    return targetOf(link, description, result, isShared ? clusteringOf(scheme, request, symbolsPerUse, most) : []);
  }
}

/** Some links have no Monte Carlo engine. */
function clusteringOf(...given: Parameters<typeof boundClustering>): number[] {
  try {
    return boundClustering(...given);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
