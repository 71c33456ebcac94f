import { type Child, fill, html, svg } from '../kit/dom.ts';
import { significant } from '../kit/format.ts';

export interface Axis {
  readonly from: number;
  readonly to: number;
  readonly ticks: readonly number[];
  readonly title?: string;
  /** False leaves out the grid lines. */
  readonly hasLines?: boolean;
  readonly label?: (tick: number) => Child[];
}

/** From data to pixels. */
export interface Scales {
  x(value: number): number;
  y(value: number): number;
}

const MARGIN = { top: 22, right: 14, bottom: 24, left: 42 };
const TITLE_HEIGHT = 16;

/** At most about `most` multiples of 1, 2 or 5 times a power of ten. */
export function roundTicks(from: number, to: number, most: number, leastStep = 0): number[] {
  const rough = Math.max((to - from) / most, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, k) => (first + k) * step);
}

export function linearAxis(from: number, to: number, most: number): Axis {
  return to > from
    ? { from, to, ticks: roundTicks(from, to, most) }
    : linearAxis(from, from + (Math.abs(from) || 1), most);
}

/** For items counted from 0, each in a slot of its own. */
export function indexAxis(count: number, width: number): Axis {
  return { from: -0.5, to: count - 0.5, ticks: roundTicks(0, count - 1, width / (count > 100 ? 70 : 36), 1) };
}

export function extent(values: readonly number[]): [least: number, most: number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** Splits `count` items into at most `most` runs, for data with more points than pixels. */
export function runsOf(count: number, most: number): [start: number, end: number][] {
  const length = Math.ceil(count / Math.max(1, Math.floor(most)));
  return Array.from({ length: Math.ceil(count / length) }, (_, k) => [k * length, Math.min(count, (k + 1) * length)]);
}

export function polyline(points: readonly (readonly [number, number])[]): string {
  return points.map(([x, y], k) => `${k === 0 ? 'M' : 'L'}${x.toFixed(1)} ${y.toFixed(1)}`).join('');
}

interface Frame {
  readonly width: number;
  readonly height: number;
  readonly across: Axis;
  readonly up: Axis;
  /** What a screen reader says instead. */
  readonly summary: string;
}

/** Grid lines and tick labels, under the marks that `draw` returns. */
export function plot({ width, height, across, up, summary }: Frame, draw: (scales: Scales) => Child[]): SVGElement {
  const bottom = height - MARGIN.bottom - (across.title ? TITLE_HEIGHT : 0);
  const labelOf = (axis: Axis, tick: number): Child[] => axis.label?.(tick) ?? [significant(tick)];
  const longest = up.label ? 0 : Math.max(...up.ticks.map((tick) => significant(tick).length));
  const [left, right] = [Math.max(MARGIN.left, 7 * longest + 10), width - MARGIN.right];
  const share = ({ from, to }: Axis, value: number): number => (value - from) / (to - from);
  const x = (value: number): number => left + share(across, value) * (right - left);
  const y = (value: number): number => bottom - share(up, value) * (bottom - MARGIN.top);
  return svg(
    'svg',
    { class: 'chart', width, height, role: 'img', 'aria-label': summary },
    ...up.ticks.flatMap((tick) => [
      up.hasLines !== false && svg('path', { class: 'grid', d: `M${left} ${Math.round(y(tick)) + 0.5}H${right}` }),
      svg('text', { class: 'end', x: left - 8, y: y(tick) + 4 }, ...labelOf(up, tick)),
    ]),
    ...across.ticks.map((tick) =>
      svg('text', { class: 'middle', x: x(tick), y: bottom + 17 }, ...labelOf(across, tick)),
    ),
    across.title && svg('text', { class: 'middle', x: (left + right) / 2, y: height - 4 }, across.title),
    up.title && svg('text', { x: 0, y: 10 }, up.title),
    ...draw({ x, y }),
  );
}

/** A box that redraws at its true width, so that text keeps its size on any screen. */
export class ChartBox {
  readonly element = html('div', { class: 'chart-box' });
  private draw?: (width: number) => SVGElement;
  private width = 0;

  constructor() {
    new ResizeObserver(() =>
      requestAnimationFrame(() => this.element.clientWidth !== this.width && this.render()),
    ).observe(this.element);
  }

  show(draw: (width: number) => SVGElement): void {
    this.draw = draw;
    this.render();
  }

  private render(): void {
    this.width = this.element.clientWidth;
    if (this.width > 0) fill(this.element, this.draw?.(this.width));
  }
}
