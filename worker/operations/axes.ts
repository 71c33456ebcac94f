// The meaning of an array's axes: as a user names them, as a tool saves them, or by default.

import { describeShape } from '../math/complex-array.ts';
import { InputError } from '../messages/input-error.ts';
import { didYouMean } from '../messages/nearest-name.ts';
import { quoted } from '../messages/wording.ts';

export const AXES = ['batch', 'subcarrier', 'rx', 'tx'] as const;
export type Axis = (typeof AXES)[number];

/** `part` is an axis of two that holds re and im. */
const AXIS_NAMES = [...AXES, 'part'] as const;
export type AxisName = (typeof AXIS_NAMES)[number];

export const LAYOUT_NAMES = ['5g-toolbox', 'wlan-toolbox', 'sionna', 'deepmimo', 'intel-csi', 'quadriga'] as const;
export type LayoutName = (typeof LAYOUT_NAMES)[number];

interface Layout {
  /** The array as its tool describes it. */
  readonly described: string;
  /** Undefined if the tool saves no array with that many axes. */
  axes(count: number): Axis[] | undefined;
}

/** MATLAB drops axes of length 1 at the end, and arrays are stacked behind their own axes. */
function asMatlabSaves(...axes: Axis[]): Layout['axes'] {
  return (count) => Array.from({ length: count }, (_, position) => axes[position] ?? 'batch');
}

/** NumPy keeps every axis, and arrays are stacked in front. */
function asNumpySaves(...axes: Axis[]): Layout['axes'] {
  return (count) => (count < axes.length ? undefined : [...Array<Axis>(count - axes.length).fill('batch'), ...axes]);
}

export const LAYOUTS: Readonly<Record<LayoutName, Layout>> = {
  '5g-toolbox': {
    described: "the 5G Toolbox's subcarrier × symbol × Nr × Nt",
    axes: asMatlabSaves('subcarrier', 'batch', 'rx', 'tx'),
  },
  'wlan-toolbox': {
    described: "the WLAN Toolbox's subcarrier × stream × Nr",
    axes: asMatlabSaves('subcarrier', 'tx', 'rx'),
  },
  sionna: {
    described: "Sionna's receiver × Nr × transmitter × Nt × symbol × subcarrier",
    axes: asNumpySaves('batch', 'rx', 'batch', 'tx', 'batch', 'subcarrier'),
  },
  deepmimo: { described: "DeepMIMO's user × Nr × Nt × subcarrier", axes: asNumpySaves('rx', 'tx', 'subcarrier') },
  'intel-csi': {
    described: "the Intel 5300's Nt × Nr × 30 subcarriers",
    axes: asMatlabSaves('tx', 'rx', 'subcarrier'),
  },
  quadriga: { described: "QuaDRiGa's Nr × Nt × carrier × snapshot", axes: asMatlabSaves('rx', 'tx', 'subcarrier') },
};

export function layoutAxes(name: LayoutName, shape: readonly number[]): Axis[] {
  const { axes, described } = LAYOUTS[name];
  const found = shape.length > 1 && axes(shape.length);
  if (found) return found;
  throw new InputError(
    'layout',
    `channel is ${describeShape(shape)}, which has too few axes for ${described}. Name its own in axes.`,
  );
}

function isAxisName(name: string): name is AxisName {
  return AXIS_NAMES.some((axis) => axis === name);
}

export function parseAxes(text: string | readonly string[]): AxisName[] {
  const names = (typeof text === 'string' ? text.split(',') : text).map((name) => name.trim().toLowerCase());
  return names.map((name, position) => {
    if (!isAxisName(name)) {
      throw new InputError('axes', `${quoted(name)} is no axis.${didYouMean(name, AXES)} Use ${AXES.join(', ')}.`);
    }
    if (name !== 'batch' && names.indexOf(name) !== position) {
      throw new InputError('axes', `axes names ${name} twice. Only batch may be repeated.`);
    }
    return name;
  });
}

/** One name for each axis of the array. A lone `batch` stands for any number of axes, even none. */
export function fitAxes<Name extends AxisName>(axes: readonly Name[], shape: readonly number[]): Name[] {
  const spare = shape.length - axes.length;
  if (spare === 0) return [...axes];
  if (axes.filter((axis) => axis === 'batch').length === 1 && spare >= -1) {
    return axes.flatMap((axis) => (axis === 'batch' ? Array<Name>(spare + 1).fill(axis) : [axis]));
  }
  const message = `axes names ${axes.length} axes, but the channel is ${describeShape(shape)}. Name each of its ${shape.length}.`;
  throw new InputError('axes', message);
}

/** The axes of an array with at least two, where the request does not name them. */
export function defaultAxes(shape: readonly number[], wideband: boolean, pagesLast: boolean): Axis[] {
  const subcarrier: Axis[] = wideband && shape.length > 2 ? ['subcarrier'] : [];
  return fitAxes<Axis>(pagesLast ? ['rx', 'tx', ...subcarrier, 'batch'] : ['batch', ...subcarrier, 'rx', 'tx'], shape);
}

/** An axis that is not named has length 1. */
export function lengthOf(axis: Axis, axes: readonly Axis[], shape: readonly number[]): number {
  return shape[axes.indexOf(axis)] ?? 1;
}
