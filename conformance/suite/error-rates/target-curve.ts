// The steps from a link to its target: which SNRs to simulate, and the target that the results make.

import type { Body } from '../../../worker/entry/operations.ts';
import { type Point, Simulation, type SimulationResult } from '../../../worker/entry/simulation.ts';
import { shellQuote } from '../../system/shell.ts';
import { planJob } from '../simulation/job.ts';
import type { SerTarget } from '../vectors/ser-target.ts';
import type { Link } from './setting.ts';

const SEED = 1;
const HIGHEST_SER = 0.2;

/** With the norm integrated out, points cost little and stay accurate far down. */
const GRIDS = { integrated: { stepDb: 2, lowestSer: 1e-6 }, plain: { stepDb: 3, lowestSer: 1e-3 } };
const SEARCHED_DB = { lowest: -42, span: 120 };

/** A curve that falls by less than this factor in a step has reached its floor. */
export const LEAST_FALL = 0.9;

/** The Monte Carlo run that shows how errors cluster in fades. */
const CLUSTERING = { symbolsPerFade: 48, fades: 10_000, leastEffectiveFades: 150, margin: 1.25 };

export function simulate(scheme: string, request: Body, count: number): SimulationResult {
  return new Simulation(planJob({ scheme, request })).run(0, count);
}

function rounded(value: number, digits = 6): number {
  return Number(value.toPrecision(digits));
}

/** The link's request, from the last SNR above the highest error rate to the first below the lowest, or to a floor. */
export function targetRequest({ scheme, setting }: Link, channels = 300): Body & { snrDb: number[] } {
  const { stepDb, lowestSer } = GRIDS[planJob({ scheme, request: setting }).integratesNorm ? 'integrated' : 'plain'];
  const wide = Array.from({ length: SEARCHED_DB.span / stepDb }, (_, k) => SEARCHED_DB.lowest + k * stepDb);
  const { points } = simulate(scheme, { ...setting, snrDb: wide }, channels);
  const from = Math.max(
    0,
    points.findLastIndex(({ ser }) => ser > HIGHEST_SER),
  );
  const last = points.findIndex(
    ({ ser }, k) => k > from && (ser < lowestSer || !(points[k + 1]?.ser < LEAST_FALL * ser)),
  );
  return { ...setting, snrDb: wide.slice(from, last + 1), seed: SEED };
}

/** Σe(e − 1)/((m − 1)·Σe) over fades with e errors in m symbols. */
function serAfterError({ symbolErrors, symbols, channels, sums }: Point): number {
  return (sums.symbols.errorSquares - symbolErrors) / (symbols / channels - 1) / symbolErrors;
}

/** It falls with the SNR, so the last value that enough fades support bounds those after it. */
export function boundClustering(
  scheme: string,
  request: Body,
  symbolsPerUse: number,
  mostFades = CLUSTERING.fades,
): number[] {
  const symbolsPerChannel = Math.ceil(CLUSTERING.symbolsPerFade / symbolsPerUse);
  const fades = Math.min(mostFades, CLUSTERING.fades);
  const { points } = simulate(scheme, { ...request, engine: 'monte-carlo', symbolsPerChannel }, fades);
  let bound = 1;
  return points.map((point) => {
    if (point.effectiveSampleSize >= CLUSTERING.leastEffectiveFades) bound = CLUSTERING.margin * serAfterError(point);
    return rounded(Math.min(1, bound), 3);
  });
}

function commandOf(scheme: string, fields: Body): string {
  const options = Object.entries(fields).map(([name, value]) => {
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    return `--${flag} ${shellQuote(typeof value === 'object' ? JSON.stringify(value) : String(value))}`;
  });
  return ['beamcheck simulate', scheme, ...options].join(' ');
}

export function symbolsPerUseOf({ points, count }: SimulationResult): number {
  return points[0].symbols / count;
}

/** Without `clustering`, it takes the worst: that the symbols of a fade all fail together. */
export function targetOf(
  { id, scheme, setting }: Link,
  description: string,
  result: SimulationResult,
  clustering: readonly number[] = [],
): SerTarget {
  const { points, errorUnit, count } = result;
  const range = `${points[0].snrDb}:${points[1].snrDb - points[0].snrDb}:${points.at(-1)?.snrDb}`;
  return {
    formatVersion: 1,
    id,
    scheme,
    description,
    setting,
    command: commandOf(scheme, { ...setting, snrDb: range, seed: SEED, count }),
    errorUnit,
    symbolsPerUse: symbolsPerUseOf(result),
    points: points.map(({ snrDb, ser, serInterval: [low, high] }, k) => ({
      snrDb,
      ser: rounded(ser),
      serInterval: [rounded(low), rounded(high)],
      serAfterError: clustering[k] ?? 1,
    })),
  };
}
