import { svg } from '../kit/dom.ts';
import { significant } from '../kit/format.ts';
import { extent, indexAxis, linearAxis, plot, runsOf } from './frame.ts';

const HEIGHT = 236;
const PIXELS_PER_BAR = 3;

interface Bars {
  readonly values: readonly number[];
  readonly chosen: readonly number[];
  /** What numbers the bars, such as "index". */
  readonly name: string;
}

/** One bar a value. Where they outnumber the pixels, a bar shows the best of its neighbours. */
export function bars({ values, chosen, name }: Bars, width: number): SVGElement {
  const [least, most] = extent(values);
  const up = linearAxis(Math.min(0, least), Math.max(0, most), 5);
  const across = { ...indexAxis(values.length, width), title: name };
  const summary = `Chosen among ${values.length}: ${chosen.map((k) => `${name} ${k}, with ${significant(values[k])}`).join('; ')}`;
  return plot({ width, height: HEIGHT, across, up, summary }, ({ x, y }) => {
    const marks = runsOf(values.length, width / PIXELS_PER_BAR).map(([start, end]) => {
      const [, best] = extent(values.slice(start, end));
      const slot = x(end) - x(start);
      const thickness = Math.min(0.72 * slot, 36);
      const box = {
        class: chosen.some((k) => start <= k && k < end) ? 'bar winner' : 'bar',
        x: x(start - 0.5) + (slot - thickness) / 2,
        y: Math.min(y(best), y(0)),
        width: thickness,
        height: Math.max(1, Math.abs(y(best) - y(0))),
      };
      const title = end - start > 1 ? `best of ${start} to ${end - 1}` : `${name} ${start}`;
      return svg('rect', box, svg('title', {}, `${title}: ${significant(best)}`));
    });
    const labels = chosen.map((k) => {
      const place = { x: Math.min(x(k), width - 24), y: y(Math.max(0, values[k])) - 7 };
      return svg('text', { class: 'middle winner', ...place }, `${k}`);
    });
    return [...marks, ...labels];
  });
}
