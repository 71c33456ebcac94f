import type { LinePlot, PlotPoint, Series } from '../../../conformance/suite/plot/line-plot.ts';
import { type Estimate, margin } from './estimate.ts';
import type { Finding } from './finding.ts';
import type { Lab } from './lab.ts';

export interface Results {
  /** By file name, without the extension. */
  readonly plots: Readonly<Record<string, LinePlot>>;
  readonly findings: readonly Finding[];
}

export interface Experiment {
  /** The paper, and the number of its figure or a word: `chao-3`. */
  readonly name: string;
  run(lab: Lab): Results;
}

export function range(first: number, last: number, step = 1): number[] {
  return Array.from({ length: Math.round((last - first) / step) + 1 }, (_, k) => first + k * step);
}

export function pointAt(x: number, y: Estimate): PlotPoint {
  return { x, y: y.value, interval: [y.value - margin(y), y.value + margin(y)] };
}

/** The plot's style for a yardstick. */
export const GREY = 7;

export const SNR_LABEL = 'Es/N₀ (dB)';

/** From `firstSnrDb` on, until every curve has fallen below `leastRate`. */
export function errorRatePlot(
  title: string,
  unit: 'Symbol' | 'Bit' | 'Codeword',
  leastRate: number,
  curves: readonly Series[],
  firstSnrDb = Number.NEGATIVE_INFINITY,
): LinePlot {
  const series = curves.map((curve) => {
    const points = curve.points.filter(({ x }) => x >= firstSnrDb);
    return { ...curve, points: points.filter((_, k) => k === 0 || points[k - 1].y >= leastRate) };
  });
  const most = Math.max(...series.map(({ points }) => points[0].y));
  const yDomain = [leastRate, 10 ** Math.ceil(Math.log10(most))] as const;
  return { title, xLabel: SNR_LABEL, yLabel: `${unit} error rate`, yScale: 'log', yDomain, series };
}

export function capacityPlot(title: string, series: readonly Series[]): LinePlot {
  return { title, xLabel: SNR_LABEL, yLabel: 'Mean capacity (bit/s/Hz)', yScale: 'linear', series };
}

/** The density of the samples in `bins` bins of this width, from 0 up. */
export function histogram(samples: readonly number[], width: number, bins: number): number[] {
  const density = Array.from({ length: bins }, () => 0);
  for (const sample of samples) {
    const bin = Math.floor(sample / width);
    if (bin < bins) density[bin] += 1 / (samples.length * width);
  }
  return density;
}

export function joined(parts: readonly Results[]): Results {
  return {
    plots: Object.fromEntries(parts.flatMap(({ plots }) => Object.entries(plots))),
    findings: parts.flatMap(({ findings }) => findings),
  };
}
