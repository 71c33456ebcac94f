// Decides what each axis of a channel's array is: by the options, by the file, by Nr and Nt, or else by default.

import type { ArrayFile } from '../formats/array-file.ts';
import { type ComplexArray, describeShape } from '../math/complex-array.ts';
import { InputError } from '../messages/input-error.ts';
import { type Axis, defaultAxes, fitAxes, layoutAxes, lengthOf } from './axes.ts';
import { offer, otherReadings } from './doubt.ts';
import { type AxesGuess, guessAxes, type Origin } from './likely-axes.ts';
import type { ReadingOptions } from './reading-fields.ts';
import { flatListNotes, shapeFlatList } from './shape-array.ts';

export interface Labelled {
  readonly array: ComplexArray;
  readonly axes: readonly Axis[];
  /** The readings that fit the options, if nothing but the default chose among them. */
  readonly rivals?: readonly AxesGuess[];
  /** What was assumed. */
  readonly notes?: readonly string[];
}

/** `named` is the option `axes`, parsed. */
export function labelAxes(
  array: ComplexArray,
  named: readonly Axis[] | undefined,
  options: ReadingOptions,
  origin: Origin,
  file: ArrayFile | undefined,
): Labelled {
  const { shape } = array;
  if (options.layout) return { array, axes: layoutAxes(options.layout, shape) };
  if ((shape.length < 2 && named?.length !== 1) || (file && holdsFlatLists(shape, options))) {
    const flat = shapeFlatList({ length: array.re.length, named, mayBeBatch: !!file }, options);
    const axes = named || !origin.isWide ? flat.axes : defaultAxes(flat.shape, true, false);
    return { array: { ...array, shape: flat.shape }, axes, notes: flatListNotes(flat.shape, options) };
  }
  if (named) return { array, axes: fitAxes(named, shape) };
  const isByFrequency = file?.columnsAre === 'ports';
  const axes = defaultAxes(shape, origin.isWide || isByFrequency, origin.pagesLast);
  // A request's own matrix is Nr × Nt by contract.
  if (isByFrequency || (!file && shape.length === 2)) return { array, axes };
  const rivals = guessAxes(array, origin).filter((guess) => !misfit(guess.axes, shape, options));
  const field = misfit(axes, shape, options);
  if (!field) return { array, axes, rivals };

  const found = findAntennas(shape, options, origin.isWide);
  // A tool's layout also knows which of the other axes is the subcarriers.
  if (found.length === 1) return { array, axes: rivals.find((guess) => guess.options.layout)?.axes ?? found[0] };
  const known = otherReadings(rivals, axes, shape);
  const spelled = found.slice(0, 3).map((each) => ({
    options: { axes: each },
    condition: `Nr is axis ${each.indexOf('rx') + 1} and Nt is axis ${each.indexOf('tx') + 1}`,
  }));
  const ways = known.length > 0 ? known : spelled;
  if (ways.length === 0) return { array, axes };
  const cause = `channel is ${describeShape(shape)}, and ${field} = ${options[field]} does not settle its axes.`;
  throw new InputError(field, cause + offer(ways));
}

/** A column, as MATLAB saves H(:), or a table with a whole channel in each row. */
function holdsFlatLists(shape: readonly number[], { nr = 1, nt = 1 }: ReadingOptions): boolean {
  return shape.length === 2 && nr > 1 && nt > 1 && (shape.includes(1) || shape[1] === nr * nt);
}

/** The option that these axes contradict, if one does. */
function misfit(axes: readonly Axis[], shape: readonly number[], { nr, nt }: ReadingOptions): 'nr' | 'nt' | undefined {
  if (nr !== undefined && nr !== lengthOf('rx', axes, shape)) return 'nr';
  return nt !== undefined && nt !== lengthOf('tx', axes, shape) ? 'nt' : undefined;
}

/** Every way to find both Nr and Nt among the axes. A single antenna needs no axis. */
function findAntennas(shape: readonly number[], { nr, nt }: ReadingOptions, isWide: boolean): Axis[][] {
  const placesOf = (count?: number): number[] =>
    count === 1 ? [-1] : [...shape.keys()].filter((axis) => shape[axis] === count);
  return placesOf(nr).flatMap((rx) =>
    placesOf(nt).flatMap((tx) => {
      const axes = shape.map((_, axis): Axis => (axis === rx ? 'rx' : axis === tx ? 'tx' : 'batch'));
      const rest = axes.lastIndexOf('batch');
      return rx === tx && rx >= 0 ? [] : [isWide && rest >= 0 ? axes.with(rest, 'subcarrier') : axes];
    }),
  );
}
