import type { Point } from '../../simulation/result.ts';
import { svg } from '../kit/dom.ts';
import { significant } from '../kit/format.ts';
import { type Axis, extent, linearAxis, plot, polyline, roundTicks, type Scales } from './frame.ts';

const HEIGHT = 340;
/** Decades shown, at most. A curve that falls further leaves the plot. */
const MOST_DECADES = 9;

function decadeAxis(rates: readonly number[]): Axis {
  const [least, most] = extent(rates.length > 0 ? rates.map(Math.log10) : [-3, 0]);
  const to = Math.ceil(most);
  const from = Math.max(to - MOST_DECADES, Math.min(to - 1, Math.floor(least)));
  const label = (tick: number): (string | SVGElement)[] =>
    tick === 0 ? ['1'] : ['10', svg('tspan', { class: 'exponent', dy: -5 }, significant(tick))];
  return { from, to, ticks: roundTicks(from, to, MOST_DECADES, 1), label };
}

function curve(points: readonly Point[], series: number, { x, y }: Scales, floor: number): SVGElement {
  const seen = points.filter(({ ser }) => ser > 0).toSorted((a, b) => a.snrDb - b.snrDb);
  const at = (snrDb: number, rate: number): [number, number] => [x(snrDb), y(Math.log10(Math.max(rate, 1e-300)))];
  const edge = (side: number): [number, number][] => seen.map(({ snrDb, serInterval }) => at(snrDb, serInterval[side]));
  const marks = seen
    .filter(({ ser }) => ser >= floor)
    .map(({ snrDb, ser, serReliable }) => {
      const [cx, cy] = at(snrDb, ser);
      const title = svg('title', {}, `${significant(ser)} at ${significant(snrDb)} dB`);
      return svg('circle', { class: serReliable ? 'dot' : 'unreliable', cx, cy, r: 3 }, title);
    });
  return svg(
    'g',
    { class: `series-${series}` },
    // A nested svg clips what falls below the axis.
    svg(
      'svg',
      { height: y(Math.log10(floor)) },
      svg('path', { class: 'interval', d: polyline([...edge(0), ...edge(1).reverse()]) }),
      svg('path', { class: 'curve', d: polyline(seen.map(({ snrDb, ser }) => at(snrDb, ser))) }),
    ),
    ...marks,
  );
}

/** Error rate against SNR, with each curve's confidence band. The first curve is drawn on top. */
export function errorRateCurves(curves: readonly (readonly Point[])[], width: number): SVGElement {
  const points = curves.flat();
  const across = { ...linearAxis(...extent(points.map(({ snrDb }) => snrDb)), width / 60), title: 'Es/N0, dB' };
  const up = decadeAxis(points.map(({ ser }) => ser).filter((ser) => ser > 0));
  const summary = 'Symbol error rate against SNR. The table below holds the values.';
  return plot({ width, height: HEIGHT, across, up, summary }, (scales) =>
    curves.map((each, series) => curve(each, series, scales, 10 ** up.from)).reverse(),
  );
}
