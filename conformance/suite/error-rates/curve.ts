import { lagrange } from '../../../worker/entry/simulation.ts';
import type { Series } from '../plot/line-plot.ts';
import type { SerTarget, TargetPoint } from '../vectors/ser-target.ts';

/** The error rate at which a loss in dB is read. */
export const OPERATING_SER = 0.01;

/** The target at any SNR: a cubic in the logarithm between its points, and the nearest chord beyond them. */
export function serAt(
  { points }: SerTarget,
  snrDb: number,
  rateOf: (point: TargetPoint) => number = ({ ser }) => ser,
): number {
  const after = points.findIndex((point) => point.snrDb >= snrDb);
  const first = Math.max(0, Math.min(after - 2, points.length - 4));
  const near = after > 0 ? points.slice(first, first + 4) : after === 0 ? points.slice(0, 2) : points.slice(-2);
  const nodes = near.map((point) => [point.snrDb, Math.log(rateOf(point))] as const);
  return Math.min(1, Math.exp(lagrange(nodes, snrDb)));
}

export function snrRangeDb({ points }: SerTarget): [lowest: number, highest: number] {
  return [points[0].snrDb, points[points.length - 1].snrDb];
}

/** Where `isBeyond` turns true between `low` and `high`. */
export function bisect(low: number, high: number, isBeyond: (x: number) => boolean): number {
  let [before, beyond] = [low, high];
  for (let step = 0; step < 32; step++) {
    const middle = (before + beyond) / 2;
    if (isBeyond(middle)) beyond = middle;
    else before = middle;
  }
  return beyond;
}

/** How far the curve is extended, so that a point at either end of it still gets its loss. */
const OVERHANG_DB = 1;

/** How much less SNR the target needs for the error rate `ser`; null if its curve does not reach that rate. */
export function lossDbAt(target: SerTarget, snrDb: number, ser: number): number | null {
  const [lowest, highest] = snrRangeDb(target);
  const [from, to] = [lowest - OVERHANG_DB, highest + OVERHANG_DB];
  if (ser > serAt(target, from) || ser < serAt(target, to)) return null;
  return Number((snrDb - bisect(from, to, (x) => serAt(target, x) <= ser)).toFixed(4)) + 0;
}

/** To a quarter of a dB, which fixed point holds exactly. */
export function operatingSnrDb(target: SerTarget): number {
  return Math.round(4 * bisect(...snrRangeDb(target), (x) => serAt(target, x) <= OPERATING_SER)) / 4 + 0;
}

/** A result is held to a target that is moved against it by so many times its 95 % interval: 4.9 standard errors. */
export const WIDENING_TO_FAIL = 2.5;

/** The target, moved up or down by `widening` times its own uncertainty. */
export function widenedSerAt(target: SerTarget, snrDb: number, widening: number): number {
  const edge = ({ ser, serInterval }: TargetPoint): number =>
    ser * (serInterval[widening > 0 ? 1 : 0] / ser) ** Math.abs(widening);
  return serAt(target, snrDb, edge);
}

/** How far along the SNR axis the target's 95 % interval reaches, at its operating point. */
export function uncertaintyDb(target: SerTarget): number {
  const snrDb = operatingSnrDb(target);
  const losses = [-1, 1].map((side) => lossDbAt(target, snrDb, widenedSerAt(target, snrDb, side)));
  return Math.max(...losses.map((lossDb) => Math.abs(lossDb ?? OVERHANG_DB)));
}

/** A smooth line for `linePlot`, a little wider than the SNRs `fromDb` to `toDb`. */
export function targetSeries(target: SerTarget, fromDb: number, toDb: number): Series {
  const [lowest, highest] = [fromDb - OVERHANG_DB / 2, toDb + OVERHANG_DB / 2];
  const steps = 50;
  const points = Array.from({ length: steps + 1 }, (_, k) => lowest + (k / steps) * (highest - lowest)).map((x) => ({
    x,
    y: serAt(target, x),
  }));
  return { label: 'target', points, isReference: true };
}
