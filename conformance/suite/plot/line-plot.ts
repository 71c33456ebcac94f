import type * as PlotLibrary from '@observablehq/plot';
import { printable } from '../reports/wording.ts';
import { decadeLabel, decadeRange, logTicks } from './log-axis.ts';

export interface PlotPoint {
  readonly x: number;
  /** A point at 0 is left off a log axis. */
  readonly y: number;
  /** Drawn as a band. */
  readonly interval?: readonly [low: number, high: number];
  /** Drawn with a hollow marker. */
  readonly isDoubtful?: boolean;
}

export interface Series {
  readonly label: string;
  readonly points: readonly PlotPoint[];
  /** A dashed line without markers, as for a closed form or a target. */
  readonly isReference?: boolean;
  /** A dashed line that keeps its markers. */
  readonly isDashed?: boolean;
  /** Series of one style share a colour and a marker. By default each has its own. */
  readonly style?: number;
}

export interface LinePlot {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  /** By default linear. */
  readonly xScale?: 'log' | 'linear';
  /** By default from the first point to the last. */
  readonly xDomain?: readonly [low: number, high: number];
  readonly yScale: 'log' | 'linear';
  /** By default the range that holds every point. */
  readonly yDomain?: readonly [low: number, high: number];
  /** More than one get a legend. */
  readonly series: readonly Series[];
  /** In pixels. The frame keeps its shape, and the text its size. */
  readonly width?: number;
}

type Plot = typeof PlotLibrary;

const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';
const WIDTH = 640;
const FRAME_HEIGHT = 360;
const MARGIN = { top: 36, right: 20, bottom: 48, left: 68 };
const LEGEND = { rowHeight: 20, characterWidth: 7.2, keyWidth: 36 };

/** Mid tones, so that one set shows on white and on near-black. Markers tell the series apart without colour. */
const COLOURS = ['#2f7fd1', '#d9661f', '#1d9a72', '#c4558f', '#8a6fd6', '#b08a00', '#2a9db3', '#85858c'];
const MARKERS = ['circle', 'square', 'triangle', 'diamond', 'star', 'cross', 'wye'] as const;

/** The picture brings its own paper, since a page's theme need not be the system's. */
const THEME = `.beamcheck-plot { color: #1c1f24; --paper: #fff; background: var(--paper); }
@media (prefers-color-scheme: dark) { .beamcheck-plot { color: #e3e6ea; --paper: #14171c; } }`;

function styleOf(
  index: number,
  { isReference, isDashed, style = index }: Series,
): { line: PlotLibrary.MarkOptions; dot: PlotLibrary.DotOptions } {
  const stroke = COLOURS[style % COLOURS.length];
  return {
    line: { stroke, strokeWidth: 1.6, strokeDasharray: isReference || isDashed ? '6 4' : undefined },
    dot: { stroke, fill: stroke, strokeWidth: 1.2, r: 3, symbol: MARKERS[style % MARKERS.length] },
  };
}

function seriesMarks(Plot: Plot, series: Series, index: number, logFloor?: number): PlotLibrary.Markish[] {
  const { line, dot } = styleOf(index, series);
  const points = series.points.filter(({ y }) => logFloor === undefined || y > 0).toSorted((a, b) => a.x - b.x);
  // A logarithmic axis has no place for 0. Far enough below the frame, the band is clipped instead of bent.
  const lowest = logFloor === undefined ? -Infinity : logFloor / 100;
  const edge = (side: 0 | 1): number[] => points.map(({ y, interval }) => Math.max(interval?.[side] ?? y, lowest));
  const marked = series.isReference ? [] : points.filter(({ y }) => y >= (logFloor ?? -Infinity));
  const at = { x: 'x', y: 'y' };
  return [
    Plot.areaY(points, { x: 'x', y1: edge(0), y2: edge(1), fill: line.stroke, fillOpacity: 0.2, clip: true }),
    Plot.line(points, { ...at, ...line, clip: true }),
    Plot.dot(
      marked.filter((point) => !point.isDoubtful),
      { ...at, ...dot },
    ),
    Plot.dot(
      marked.filter((point) => point.isDoubtful),
      { ...at, ...dot, fill: 'var(--paper, #fff)' },
    ),
  ];
}

/** Columns under the axis, where the legend can hide no curve. */
function legendLayout({ series, width = WIDTH }: LinePlot): { columns: number; rows: number; columnWidth: number } {
  const room = width - MARGIN.left - MARGIN.right;
  const longest = Math.max(0, ...series.map(({ label }) => label.length));
  const columnWidth = Math.min(room, LEGEND.keyWidth + LEGEND.characterWidth * (longest + 2));
  const columns = Math.floor(room / columnWidth);
  return { columns, columnWidth, rows: series.length > 1 ? Math.ceil(series.length / columns) : 0 };
}

function legendMarks(Plot: Plot, plot: LinePlot): PlotLibrary.Markish[] {
  const { columns, rows, columnWidth } = legendLayout(plot);
  return (rows > 0 ? plot.series : []).flatMap((each, index) => {
    const { line, dot } = styleOf(index, each);
    const dx = (index % columns) * columnWidth;
    const at = {
      frameAnchor: 'bottom-left',
      dy: MARGIN.bottom + (Math.floor(index / columns) + 0.5) * LEGEND.rowHeight,
    } as const;
    const shape = {
      draw: (path: { moveTo(x: number, y: number): void; lineTo(x: number, y: number): void }): void => {
        path.moveTo(0, 0);
        path.lineTo(28, 0);
      },
    };
    return [
      Plot.vector([0], { ...at, ...line, dx, shape, anchor: 'start' }),
      Plot.dot(each.isReference ? [] : [0], { ...at, ...dot, dx: dx + 14 }),
      Plot.text([printable(each.label)], { ...at, dx: dx + LEGEND.keyWidth, lineAnchor: 'middle' }),
    ];
  });
}

function axisMarks(
  Plot: Plot,
  { title, xLabel, yLabel, width = WIDTH }: LinePlot,
  logDomain?: readonly number[],
): PlotLibrary.Markish[] {
  const axis = { labelAnchor: 'center', labelArrow: 'none', tickSize: -5, tickPadding: 12 } as const;
  // A long title shrinks to fit: a bold character is about 0.6 of its size wide.
  const titleSize = Math.min(14, Math.floor((width - MARGIN.left) / (0.6 * title.length)));
  const ticks = logDomain && logTicks(logDomain);
  return [
    ticks && Plot.gridY(ticks.minor, { strokeOpacity: 0.06 }),
    Plot.gridY({ ticks: ticks?.major, strokeOpacity: 0.16 }),
    Plot.gridX({ strokeOpacity: 0.16 }),
    Plot.frame({ strokeOpacity: 0.8 }),
    Plot.axisX({ ...axis, label: printable(xLabel), labelOffset: MARGIN.bottom - 8 }),
    Plot.axisY({
      ...axis,
      label: printable(yLabel),
      labelOffset: MARGIN.left - 10,
      ticks: ticks?.major,
      tickFormat: ticks && decadeLabel,
    }),
    Plot.text([printable(title)], { frameAnchor: 'top', dy: -24, fontSize: titleSize, fontWeight: 600 }),
  ];
}

/** A self-contained SVG document, which can also be put inline in a page. */
export async function linePlot(plot: LinePlot): Promise<string> {
  const [Plot, { parseHTML }] = await Promise.all([import('@observablehq/plot'), import('linkedom')]);
  const { document } = parseHTML('<html></html>');
  const values = plot.series.flatMap(({ points }) => points.map(({ y }) => y));
  const logDomain = plot.yScale === 'log' ? (plot.yDomain ?? decadeRange(values)) : undefined;
  const domain = logDomain ?? plot.yDomain;
  const marginBottom = MARGIN.bottom + LEGEND.rowHeight * legendLayout(plot).rows + 6;
  const { width = WIDTH } = plot;
  const svg = Plot.plot({
    document,
    className: 'beamcheck-plot',
    width,
    height: MARGIN.top + Math.round((FRAME_HEIGHT * width) / WIDTH) + marginBottom,
    marginTop: MARGIN.top,
    marginRight: MARGIN.right,
    marginLeft: MARGIN.left,
    marginBottom,
    x: { type: plot.xScale ?? 'linear', domain: plot.xDomain },
    y: { type: plot.yScale, domain, nice: domain === undefined },
    marks: [
      ...axisMarks(Plot, plot, logDomain),
      ...plot.series.flatMap((series, index) => seriesMarks(Plot, series, index, logDomain?.[0])),
      ...legendMarks(Plot, plot),
    ],
  });
  svg.setAttribute('xmlns', SVG_NAMESPACE);
  svg.setAttribute('role', 'img');
  // Not an attribute: there linkedom leaves < and & as they are, which XML forbids.
  const name = document.createElementNS(SVG_NAMESPACE, 'title');
  name.textContent = printable(plot.title);
  svg.prepend(name);
  svg.setAttribute('font-size', '13');
  svg.querySelector('style')?.append(`\n${THEME}`);
  return `${svg.outerHTML}\n`;
}
