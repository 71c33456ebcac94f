// Draws each scheme's loss against the SNR, a line for each setting.

import { linePlot, type Series } from '../plot/line-plot.ts';
import { type LossRow, lossPlotKey, lossTables } from '../reports/loss.ts';
import type { Report } from '../reports/report.ts';
import { groupBy } from '../reports/wording.ts';

/** Half of the report's page. */
const WIDTH = 440;

function seriesOf({ results }: LossRow, label: string): Series {
  const points = results.flatMap(({ lossDb, lossIntervalDb, loss }) => {
    const [low, high] = lossIntervalDb ?? [];
    if (typeof lossDb !== 'number' || loss?.snrDb === undefined) return [];
    return [{ x: loss.snrDb, y: lossDb, interval: [low ?? lossDb, high ?? lossDb] as const }];
  });
  return { label, points };
}

function plot(title: string, series: readonly Series[], maxLossDb: number | undefined): Promise<string> {
  const points = series.flatMap((each) => each.points);
  const ends = points.flatMap(({ y, interval }) => interval ?? y);
  const limit =
    maxLossDb === undefined
      ? []
      : [{ label: 'allowed', isReference: true, points: points.map(({ x }) => ({ x, y: maxLossDb })) }];
  return linePlot({
    title,
    xLabel: 'SNR (dB)',
    yLabel: 'Loss against the best report (dB)',
    yScale: 'linear',
    yDomain: [Math.min(0, ...ends), 1.1 * Math.max(0.1, maxLossDb ?? 0, ...ends)],
    series: [...series, ...limit],
    width: WIDTH,
  });
}

/** A plot for each size and band that has several ranks, and one for the other settings together. */
export async function lossPlots({ results }: Report): Promise<Map<string, string[]>> {
  const plots = new Map<string, string[]>();
  for (const { scheme, rows, snrsDb } of lossTables(results)) {
    if (snrsDb.length < 2) continue;
    const maxLossDb = rows[0].results[0].loss?.maxLossDb;
    const groups = [...groupBy(rows, ({ setting }) => setting.slice(0, setting.lastIndexOf(',')))];
    const figures = groups
      .filter(([, members]) => members.length > 1)
      .map(([title, members]) =>
        plot(
          title,
          members.map((row) => seriesOf(row, row.setting.slice(title.length + 2))),
          maxLossDb,
        ),
      );
    const others = groups.flatMap(([, members]) =>
      members.length > 1 ? [] : seriesOf(members[0], members[0].setting),
    );
    if (others.length > 0) figures.push(plot(figures.length > 0 ? 'Other settings' : scheme, others, maxLossDb));
    plots.set(lossPlotKey(scheme), await Promise.all(figures));
  }
  return plots;
}
