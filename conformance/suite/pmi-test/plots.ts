import { type LinePlot, linePlot, type Series } from '../plot/line-plot.ts';
import type { Report, Result } from '../reports/report.ts';

const REPORT_WIDTH = 480;

/** Both throughput curves of each case, in one colour a case. */
export function throughputPlot(results: readonly Result[], width?: number): LinePlot {
  const measured = results.flatMap(({ id, pmi }) => (pmi ? { name: id.slice(id.lastIndexOf('/') + 1), ...pmi } : []));
  const isSingle = measured.length === 1;
  const series = measured.flatMap(({ name, curve }, index) =>
    (['reported', 'random'] as const).map(
      (side, position): Series => ({
        label: isSingle ? `${side} precoders` : `${name}, ${side}`,
        points: curve
          .filter(({ snrDb }) => Number.isInteger(snrDb))
          .map((point) => ({ x: point.snrDb, y: 100 * point[side] })),
        isReference: !isSingle && side === 'random',
        style: isSingle ? position : index,
      }),
    ),
  );
  const [first] = measured;
  return {
    title: isSingle
      ? `${first.name}: γ ≈ ${first.gamma.toFixed(2)} at ${first.snrDb.toFixed(1)} dB`
      : 'The PMI test, estimated',
    xLabel: 'SNR (dB)',
    yLabel: 'Throughput (% of the highest)',
    yScale: 'linear',
    yDomain: [0, 100],
    series,
    width,
  };
}

/** One plot for each case of a report, by its id. */
export async function pmiPlots({ results }: Report): Promise<Map<string, string[]>> {
  const plots = new Map<string, string[]>();
  for (const result of results.filter(({ pmi }) => pmi))
    plots.set(result.id, [await linePlot(throughputPlot([result], REPORT_WIDTH))]);
  return plots;
}
