import { toDb } from '../../link/decibels.ts';
import { svg } from '../kit/dom.ts';
import { extent, indexAxis, linearAxis, plot, polyline, runsOf } from './frame.ts';

/** A null is drawn this far below the peak. */
const DEPTH_DB = 60;

/** Gain in dB along a batch or a band, with one item marked. Each pixel keeps its extremes, so no fade is lost. */
export function gainTrace(gains: readonly number[], marked: number, width: number, height: number): SVGElement {
  const floorDb = toDb(extent(gains)[1] || 1) - DEPTH_DB;
  const gainsDb = gains.map((gain) => Math.max(floorDb, toDb(gain)));
  const [least, most] = extent(gainsDb);
  const up = { ...linearAxis(Math.floor(least), Math.ceil(most), height / 36), title: 'gain, dB' };
  const summary = `The gain lies between ${least.toFixed(1)} and ${most.toFixed(1)} dB`;
  return plot({ width, height, across: indexAxis(gains.length, width), up, summary }, ({ x, y }) => {
    const points = runsOf(gains.length, width).flatMap(([start, end]) =>
      extent(gainsDb.slice(start, end)).map((gainDb) => [x(start), y(gainDb)] as const),
    );
    return [
      svg('path', { class: gains.length > width ? 'trace dense' : 'trace', d: polyline(points) }),
      svg('path', { class: 'cursor', d: `M${x(marked)} ${y(up.from)}V${y(up.to)}` }),
      svg('circle', { class: 'winner', cx: x(marked), cy: y(gainsDb[marked]), r: 4 }),
    ];
  });
}
