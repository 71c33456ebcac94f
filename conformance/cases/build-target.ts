import type { Body } from '../../worker/operations/context.ts';
import type { Point, SimulationResult } from '../../worker/simulation/result.ts';
import { Simulation } from '../../worker/simulation/simulation.ts';
import { schemeOf } from '../suite/reports/wording.ts';
import { planJob } from '../suite/simulation/job.ts';
import type { SerTarget } from '../suite/vectors/ser-target.ts';
import { shellQuote } from '../system/shell.ts';
import type { TargetDraft } from './kit/family.ts';

const SEED = 1;
const HIGHEST_SER = 0.4;

/** With the norm integrated out, points cost little and stay accurate far down. */
const GRIDS = { integrated: { stepDb: 2, lowestSer: 1e-6 }, plain: { stepDb: 3, lowestSer: 1e-3 } };

/** The Monte Carlo run that shows how errors cluster in fades. */
const CLUSTERING = { symbolsPerFade: 48, fades: 10_000, leastEffectiveFades: 150, margin: 1.25 };

function simulate(scheme: string, request: Body, count: number): SimulationResult {
  return new Simulation(planJob({ scheme, request })).run(0, count);
}

function rounded(value: number, digits = 6): number {
  return Number(value.toPrecision(digits));
}

/** From the last SNR above the highest error rate to the first below the lowest. */
function chooseSnrs(scheme: string, setting: Body): number[] {
  const { stepDb, lowestSer } = GRIDS[planJob({ scheme, request: setting }).integratesNorm ? 'integrated' : 'plain'];
  const wide = Array.from({ length: 96 / stepDb }, (_, k) => k * stepDb - 18);
  const { points } = simulate(scheme, { ...setting, snrDb: wide }, 300);
  const from = points.findLastIndex(({ ser }) => ser > HIGHEST_SER / 2);
  return wide.slice(from, points.findIndex(({ ser }) => ser < lowestSer) + 1);
}

/** Σe(e − 1)/((m − 1)·Σe) over fades with e errors in m symbols. */
function serAfterError({ symbolErrors, symbols, channels, sums }: Point): number {
  return (sums.symbols.errorSquares - symbolErrors) / (symbols / channels - 1) / symbolErrors;
}

/** It falls with the SNR, so the last value that enough fades support bounds those after it. */
function boundClustering(scheme: string, request: Body, symbolsPerUse: number): number[] {
  const symbolsPerChannel = Math.ceil(CLUSTERING.symbolsPerFade / symbolsPerUse);
  const { points } = simulate(scheme, { ...request, engine: 'monte-carlo', symbolsPerChannel }, CLUSTERING.fades);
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

export function buildTarget({ id, description, setting, count }: TargetDraft): SerTarget {
  const scheme = schemeOf({ id });
  const snrDb = chooseSnrs(scheme, setting);
  const request = { ...setting, snrDb, seed: SEED };
  const { points, errorUnit } = simulate(scheme, request, count);
  const symbolsPerUse = points[0].symbols / count;
  const clustering = boundClustering(scheme, request, symbolsPerUse);
  const range = `${snrDb[0]}:${snrDb[1] - snrDb[0]}:${snrDb.at(-1)}`;
  return {
    formatVersion: 1,
    id,
    scheme,
    description,
    setting,
    command: commandOf(scheme, { ...request, snrDb: range, count }),
    errorUnit,
    symbolsPerUse,
    points: points.map(({ snrDb, ser, serInterval: [low, high] }, k) => ({
      snrDb,
      ser: rounded(ser),
      serInterval: [rounded(low), rounded(high)],
      serAfterError: clustering[k],
    })),
  };
}
