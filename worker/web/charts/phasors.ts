import { svg } from '../kit/dom.ts';

export interface Phasor {
  readonly magnitude: number;
  readonly radians: number;
}

const SIZE = 236;
const CENTRE = SIZE / 2;
const RADIUS = 92;
/** Labels closer than this many pixels become one. */
const LABEL_REACH = 15;
/** More would hide the arrows and each other. */
const MOST_LABELS = 16;
/** Where a silent antenna, which has no phase, is labelled. */
const BETWEEN_SPOKES = (-5 * Math.PI) / 8;

type Point = readonly [x: number, y: number];

function pointAt(radius: number, radians: number): Point {
  return [CENTRE + radius * Math.cos(radians), CENTRE - radius * Math.sin(radians)];
}

function graticule(): SVGElement[] {
  const spokes = [0, 1, 2, 3].map(
    (k) => `M${pointAt(RADIUS, (k * Math.PI) / 4)}L${pointAt(-RADIUS, (k * Math.PI) / 4)}`,
  );
  return [
    svg('path', { class: 'grid', d: spokes.join('') }),
    svg('circle', { class: 'grid', cx: CENTRE, cy: CENTRE, r: RADIUS / 2 }),
    svg('circle', { class: 'rim', cx: CENTRE, cy: CENTRE, r: RADIUS }),
  ];
}

function arrow(length: number, radians: number): SVGElement {
  const [cx, cy] = pointAt(length, radians);
  if (length < 8) return svg('circle', { class: 'winner', cx, cy, r: 2.5 });
  const transform = `translate(${CENTRE} ${CENTRE}) rotate(${(-radians * 180) / Math.PI})`;
  return svg('path', { class: 'phasor', transform, d: `M0 0H${length - 2}l-6 -2.5v5l6 -2.5` });
}

/** Quantised phases often coincide, so antennas that share a tip share a label. */
function labels(tips: readonly Point[]): SVGElement[] {
  const groups: { at: Point; antennas: number[] }[] = [];
  for (const [antenna, tip] of tips.entries()) {
    const near = groups.find(({ at }) => Math.hypot(at[0] - tip[0], at[1] - tip[1]) < LABEL_REACH);
    if (near) near.antennas.push(antenna);
    else groups.push({ at: tip, antennas: [antenna] });
  }
  if (groups.length > MOST_LABELS) return [];
  return groups.map(({ at: [x, y], antennas }) => {
    const text = antennas.length > 3 ? `${antennas[0]},${antennas[1]},…` : antennas.join(',');
    // A longer label moves outwards, clear of its arrow.
    const shift = ((x - CENTRE) / RADIUS) * 2 * (text.length - 1);
    return svg('text', { class: 'middle antenna', x: x + shift, y: y + 4 }, text);
  });
}

/** Each antenna's weight in the complex plane. The rim is the largest magnitude. */
export function phasorDiagram(phasors: readonly Phasor[]): SVGElement {
  const largest = Math.max(...phasors.map(({ magnitude }) => magnitude)) || 1;
  const lengths = phasors.map(({ magnitude }) => (RADIUS * magnitude) / largest);
  const tips = phasors.map(({ radians }, k) => pointAt(lengths[k] + 13, lengths[k] === 0 ? BETWEEN_SPOKES : radians));
  return svg(
    'svg',
    { class: 'chart phasors', viewBox: `0 0 ${SIZE} ${SIZE}`, role: 'img', 'aria-label': 'The weights as phasors' },
    ...graticule(),
    ...phasors.map(({ radians }, k) => arrow(lengths[k], radians)),
    ...labels(tips),
  );
}
