// From the array as it was saved to a complex one with at least two axes, as the reading options say.

import { hint } from '../formats/core/hint.ts';
import { axesOfTwo, joinLastAxis, joinPlanes } from '../formats/core/pairs.ts';
import { type ComplexArray, describeShape, elementCount, zeroArray } from '../math/complex-array.ts';
import { InputError } from '../messages/input-error.ts';
import { type Axis, type AxisName, fitAxes } from './axes.ts';
import { offer, waysToPair } from './doubt.ts';
import type { Origin } from './likely-axes.ts';
import type { ReadingOptions } from './reading-fields.ts';

export function withoutColumns(array: ComplexArray, skipped: readonly number[]): ComplexArray {
  const [rows, columns] = array.shape;
  if (array.shape.length !== 2 || skipped.some((column) => column > columns) || new Set(skipped).size === columns) {
    const message = `skipColumns needs a matrix with those columns and another, but channel is ${describeShape(array.shape)}.`;
    throw new InputError('skipColumns', message);
  }
  const kept = [...Array(columns).keys()].filter((column) => !skipped.includes(column + 1));
  const rest = zeroArray([rows, kept.length]);
  for (let at = 0; at < rest.re.length; at++) {
    const source = Math.floor(at / kept.length) * columns + kept[at % kept.length];
    rest.re[at] = array.re[source];
    rest.im[at] = array.im[source];
  }
  return rest;
}

/** Joins re and im where `complex` or an axis named `part` says they are. The readers have joined `pairs` before. */
export function joinParts(
  array: ComplexArray,
  { complex }: ReadingOptions,
  named: readonly AxisName[] | undefined,
  origin: Origin,
  warnings: string[],
): ComplexArray {
  const partAxis = named?.includes('part') ? fitAxes(named, array.shape).indexOf('part') : undefined;
  if (partAxis === undefined && (!complex || complex === 'pairs')) return array;
  const field = complex ? 'complex' : 'axes';
  if (array.im.some(Boolean)) {
    throw new InputError(
      field,
      `channel is complex already. Leave out ${complex ? hint({ complex }) : 'the axis part'}.`,
    );
  }
  const shape = describeShape(array.shape);
  if (partAxis !== undefined) {
    if (array.shape[partAxis] === 2) return joinPlanes(array, partAxis);
    throw new InputError('axes', `The axis part must have a length of 2, but channel is ${shape}.`);
  }
  if (complex === 'interleaved' || complex === 'halves') return joinLastAxis(array, complex);
  if (complex !== 'planes') return array;
  const twos = axesOfTwo(array.shape);
  if (twos.length === 1) {
    if (twos[0] === 0 && array.shape.length === 2 && array.shape[1] % 2 === 0) {
      warnings.push(
        `The two rows were read as re and im. If each row is all re and then all im, use ${hint({ complex: 'halves' })}.`,
      );
    }
    return joinPlanes(array, twos[0]);
  }
  if (twos.length > 1 && twos.some((axis) => axis < array.shape.length - 1) && array.shape.length > 2) {
    const doubt = `channel is ${shape}, with several axes of two.${offer(waysToPair(array.shape, origin))}`;
    if ((array.shape.at(-1) ?? 1) % 2 === 1) throw new InputError('complex', doubt);
    const confirm = offer([{ options: { complex: 'halves' }, condition: 'it was read right' }]);
    warnings.push(`The halves of the last axis were read as re and im. ${doubt}${confirm}`);
  }
  return joinLastAxis(array, 'planes');
}

interface FlatList {
  readonly length: number;
  /** The order in which it was flattened, if `axes` gives one. */
  readonly named: readonly Axis[] | undefined;
  /** A file may hold channel after channel. A request's own list must be exactly one. */
  readonly mayBeBatch: boolean;
}

/** The shape and the axes that `nr`, `nt` and `subcarriers` give to a flat list. */
export function shapeFlatList(
  { length, named, mayBeBatch }: FlatList,
  { nr, nt, subcarriers = 1 }: ReadingOptions,
): { shape: number[]; axes: readonly Axis[] } {
  const rx = nr ?? (nt === undefined ? 1 : length / subcarriers / nt);
  const tx = nt ?? length / subcarriers / rx;
  const batch = length / (subcarriers * rx * tx);
  if (![rx, tx, batch].every(Number.isInteger) || (batch > 1 && !mayBeBatch)) {
    const message = `channel is a list of ${length}, which nr and nt do not fill exactly. Their product must ${mayBeBatch ? 'divide' : 'be'} ${length}.`;
    throw new InputError(nt === undefined ? 'nr' : 'nt', message);
  }
  const lengths = { batch, subcarrier: subcarriers, rx, tx };
  const leading = (['batch', 'subcarrier'] as const).filter((axis) => lengths[axis] > 1);
  const order = named ?? [...leading, 'rx', 'tx'];
  // Without a batch, the subcarriers that `axes` names take what is left.
  const takesRest = !order.includes('batch') && order.includes('subcarrier') && subcarriers === 1;
  if (takesRest) lengths.subcarrier = batch;
  const axes: readonly Axis[] = batch > 1 && !takesRest && !order.includes('batch') ? ['batch', ...order] : order;
  const shape = axes.map((axis, at) => (axes.indexOf(axis) === at ? lengths[axis] : 1));
  if (elementCount(shape) === length) return { shape, axes };
  throw new InputError('axes', 'axes must name rx and tx to shape a flat list.');
}

/** What was assumed of a flat list. */
export function flatListNotes(shape: readonly number[], { nr, nt, axes, dtype }: ReadingOptions): string[] {
  const length = elementCount(shape);
  if (nr === undefined && nt === undefined) {
    const example = length % 2 === 0 && length > 2 && length <= 128 ? `, as in ${hint({ nr: 2, nt: length / 2 })}` : '';
    const read = `channel is a flat list, read as 1 receive and ${length} transmit antennas.`;
    return length > 1 ? [`${read} Give nr and nt to choose${example}.`] : [];
  }
  if (axes || dtype || shape.filter((each) => each > 1).length < 2) return [];
  return [
    `channel is a flat list, read row by row. For MATLAB's H(:), use ${hint({ axes: 'tx,rx' })}. If it was read right, use ${hint({ axes: 'rx,tx' })}.`,
  ];
}
