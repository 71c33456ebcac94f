import { linePlot, type PlotPoint } from '../plot/line-plot.ts';
import type { ErrorRate, Report } from '../reports/report.ts';
import { loadTargets, type SerTarget } from '../vectors/ser-target.ts';
import { lossDbAt, targetSeries } from './curve.ts';

const X_LABEL = 'Es/N0 (dB)';

/** Half of the report's page, so that the labels are not shrunk. */
const REPORT_WIDTH = 440;

/** An implementation's points over that part of its target, as SVG. */
export function plotAgainst(target: SerTarget, points: readonly PlotPoint[], width?: number): Promise<string> {
  const snrsDb = points.map(({ x }) => x);
  return linePlot({
    title: target.id,
    xLabel: X_LABEL,
    yLabel: target.errorUnit === 'symbol' ? 'Symbol error rate' : 'Codeword error rate',
    yScale: 'log',
    series: [{ label: 'implementation', points }, targetSeries(target, Math.min(...snrsDb), Math.max(...snrsDb))],
    width,
  });
}

/** A few tenths of a dB cannot be seen between two error-rate curves. */
function plotLoss(target: SerTarget, { curve, maxLossDb, snrDb: operatingDb }: ErrorRate): Promise<string>[] {
  const points = curve.flatMap(({ snrDb, ser }) => {
    const lossDb = lossDbAt(target, snrDb, ser);
    return lossDb === null ? [] : [{ x: snrDb, y: lossDb }];
  });
  if (points.length === 0) return [];
  const allowed = curve.map(({ snrDb }) => ({ x: snrDb, y: maxLossDb }));
  return [
    linePlot({
      title: 'Loss against the target',
      xLabel: X_LABEL,
      yLabel: 'Loss (dB)',
      yScale: 'linear',
      yDomain: [0, 1.15 * Math.max(maxLossDb, ...points.map(({ y }) => y))],
      series: [
        { label: 'implementation', points },
        { label: `allowed at ${operatingDb} dB`, points: allowed, isReference: true },
      ],
      width: REPORT_WIDTH,
    }),
  ];
}

/** The plots of each error-rate check of a run, by its id. */
export async function reportPlots({ results }: Report): Promise<Map<string, string[]>> {
  const plots = new Map<string, string[]>();
  for (const target of [...loadTargets(), ...results.flatMap(({ errorRate }) => errorRate?.simulatedTarget ?? [])]) {
    const errorRate = results.find(({ id }) => id === target.id)?.errorRate;
    if (!errorRate) continue;
    const points = errorRate.curve.map(({ snrDb, ser }) => ({ x: snrDb, y: ser }));
    const loss = errorRate.beyondLimit > 0 ? plotLoss(target, errorRate) : [];
    plots.set(target.id, await Promise.all([plotAgainst(target, points, REPORT_WIDTH), ...loss]));
  }
  return plots;
}
