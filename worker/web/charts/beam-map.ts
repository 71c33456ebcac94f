// A grid of beams as a map: the deeper a cell's colour, the higher its gain.

import type { BeamChoice } from '../beams/chosen-beams.ts';
import { svg } from '../kit/dom.ts';
import { significant } from '../kit/format.ts';
import { extent, indexAxis, plot } from './frame.ts';

const MOST_CELL_HEIGHT = 22;
const MOST_MAP_HEIGHT = 240;
/** What `plot` takes for its labels. */
const FRAME_HEIGHT = 62;
const KEY = { steps: 8, stepWidth: 9, height: 9 };

/** The colours from `least` to `most`, ending at `right`. */
function colourKey(least: number, most: number, right: number): SVGElement[] {
  const label = significant(most);
  const left = right - 7 * label.length - 4 - KEY.steps * KEY.stepWidth;
  const steps = Array.from({ length: KEY.steps }, (_, step) => {
    const box = { x: left + step * KEY.stepWidth, y: 2, width: KEY.stepWidth, height: KEY.height };
    return svg('rect', { ...box, class: 'shade', 'fill-opacity': (step + 1) / KEY.steps });
  });
  return [
    svg('text', { class: 'end', x: left - 4, y: 10 }, significant(least)),
    ...steps,
    svg('text', { class: 'end', x: right, y: 10 }, label),
  ];
}

/** `gains` are at l·up + m. */
export function beamMap(gains: readonly number[], { grid, chosen }: BeamChoice, width: number): SVGElement {
  const [least, most] = extent(gains);
  // On a level map, rounding must not pass for a pattern.
  const span = Math.max(most - least, 1e-3 * most) || 1;
  const mapHeight = Math.min(MOST_MAP_HEIGHT, MOST_CELL_HEIGHT * grid.up);
  const across = { ...indexAxis(grid.across, width), title: 'l, along N1' };
  const up = { ...indexAxis(grid.up, mapHeight), title: 'm, along N2', hasLines: false };
  const summary = `The gains of ${grid.across} × ${grid.up} beams, up to ${significant(most)}`;
  return plot({ width, height: mapHeight + FRAME_HEIGHT, across, up, summary }, ({ x, y }) => {
    const boxAt = (l: number, m: number): Record<string, number> => ({
      x: x(l - 0.5),
      y: y(m + 0.5),
      width: x(1) - x(0),
      height: y(0) - y(1),
    });
    const cells = gains.map((gain, beam) => {
      const [l, m] = [Math.floor(beam / grid.up), beam % grid.up];
      const shade = { class: 'shade cell', 'fill-opacity': ((gain - least) / span).toFixed(3) };
      return svg('rect', { ...boxAt(l, m), ...shade }, svg('title', {}, `(${l}, ${m}): ${significant(gain)}`));
    });
    const rings = ['halo', 'ring'].flatMap((kind) =>
      chosen.map(({ l, m }) => svg('rect', { ...boxAt(l, m), class: kind, rx: 2 })),
    );
    return [...cells, ...rings, ...colourKey(least, most, x(across.to))];
  });
}
