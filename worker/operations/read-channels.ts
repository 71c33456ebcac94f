// The channels of a request or a file: its array, read by the reading options, with a warning for each doubt.

import type { ArrayFile } from '../formats/array-file.ts';
import { couldBePairs } from '../formats/core/pairs.ts';
import { InputError } from '../input-error.ts';
import { type ComplexArray, describeShape, elementCount, permuteAxes } from '../math/complex-array.ts';
import { pageRange, type Stack } from '../math/matrix.ts';
import type { ChannelSize } from '../scheme-kit/scheme.ts';
import { type Axis, defaultAxes, fitAxes, layoutAxes, lengthOf, parseAxes } from './axes.ts';
import type { Body, Context, Reading } from './context.ts';
import { doubtAxes, doubtColumns, doubtHeader, doubtValues, offer, otherReadings } from './doubt.ts';
import { type AxesGuess, guessAxes, type Origin } from './likely-axes.ts';
import { requireElementsFit, requireSizeFits } from './limits.ts';
import { readFields } from './read-fields.ts';
import {
  channelFields,
  fileFields,
  placesParts,
  type ReadingOptions,
  sizeFields,
  spellingFields,
} from './reading-fields.ts';
import { flatListNotes, joinParts, shapeFlatList, withoutColumns } from './shape-array.ts';

export { channelFields, sizeFields, spellingFields };

/** The channels of one request. */
export interface Channels {
  readonly size: ChannelSize;
  /** Empty for a single channel. */
  readonly batchShape: readonly number[];
  readonly count: number;
  /** How the array was read: its shape, and the meaning of each axis. */
  readonly shape: readonly number[];
  readonly axes: readonly Axis[];
  /** Every matrix, channel after channel. */
  readonly matrices: Stack;
  /** The mean of |h|² over all entries. */
  readonly meanPower: number;
}

/** An array with the meaning of its axes. */
interface Labelled {
  readonly array: ComplexArray;
  readonly axes: readonly Axis[];
  /** Other readings, if nothing but the default chose this one. */
  readonly rivals?: readonly AxesGuess[];
}

/** A request's real matrix of at most so many whole numbers was typed as an example, and is meant as it stands. */
const TYPED_ENTRIES = 16;

export function channelAt({ matrices, size }: Pick<Channels, 'matrices' | 'size'>, index: number): Stack {
  const pages = size.subcarriers ?? 1;
  return pageRange(matrices, index * pages, pages);
}

/** `wideband` as a scheme states it: `optional` leaves it to `axes`, `layout`, `subcarriers` and the file. */
export function readChannels(
  body: Body,
  wideband: 'always' | 'optional' | undefined,
  { file, limits }: Context,
  reading: Reading,
): Channels {
  const { channel, ...options } = readRequest(body, file, reading);
  requireElementsFit(channel.re.length, limits);
  const wantsSubcarriers = wideband === 'always' || (wideband === 'optional' && options.subcarriers !== undefined);
  const origin = { pagesLast: !!file?.pagesLast, isWide: wantsSubcarriers };
  const notes: string[] = [];
  const names = options.axes === undefined ? undefined : parseAxes(options.axes);
  const kept = options.skipColumns ? withoutColumns(channel, options.skipColumns) : channel;
  const joined = joinParts(kept, options, names, notes);
  const complex = options.imaginaryFirst ? { ...joined, re: joined.im, im: joined.re } : joined;
  const named = names?.filter((name) => name !== 'part');
  const { array, axes, rivals } = labelAxes(complex, named, options, origin, file, notes);

  // One doubt at a time, the first that holds: once it is settled, the shape is another.
  const isChecked = file !== undefined || (Array.isArray(body.channel) && !isTyped(channel, options));
  const columns = isChecked && !file?.columnsAre ? doubtColumns(channel, options) : [];
  const isStatedReal = options.complex === 'none' || (!file && couldBePairs(channel.shape) && !options.complex);
  const hasValueDoubts = isChecked && !isStatedReal && columns.length === 0;
  const values = hasValueDoubts ? doubtValues(joined, origin, file?.columnsAre) : undefined;
  notes.push(...columns, ...(values?.doubts ?? []));
  const isSettled = columns.length === 0 && !values?.isOpen;
  const header = rivals ? doubtHeader(array.shape, file?.columnsAre) : [];
  notes.push(...header);

  const isWide = wantsSubcarriers || (wideband === 'optional' && axes.includes('subcarrier'));
  const size = sizeOf(array.shape, axes, isWide);
  const explain = (): string => {
    const ways = notes.length > 0 ? [] : otherReadings(guessAxes(array, origin), axes, array.shape);
    const read = ` channel is ${describeShape(array.shape)} and was read as ${axes.join(',')}.`;
    return [read + offer(ways), ...notes].join(' ');
  };
  const isTooLarge = Math.max(size.nr, size.nt) > limits.antennas || (size.subcarriers ?? 0) > limits.subcarriers;
  if (isTooLarge) requireSizeFits(size, limits, explain());
  checkSize(size, options, array.shape, axes);
  // A request's matrix is Nr × Nt by contract.
  if (rivals && isSettled && header.length === 0 && (file || array.shape.length > 2)) {
    notes.push(...doubtAxes(array.shape, axes, rivals));
  }
  if (wideband === 'always' && !axes.includes('subcarrier') && options.subcarriers === undefined) {
    notes.push('channel has no subcarrier axis, and was read as one subcarrier. Name its axes in axes to change that.');
  }
  reading.warnings.push(...notes);
  const channels = arrange(array, axes, size);
  return options.unitPower ? normalised(channels, options.unitPower) : channels;
}

function readRequest(
  body: Body,
  file: ArrayFile | undefined,
  reading: Reading,
): ReadingOptions & { channel: ComplexArray } {
  if (file) reading.warnings.push(...file.warnings);
  if (file && body.channel !== undefined) {
    throw new InputError('channel', 'Send the channel once: as a file or as a field.');
  }
  // Once another place is named for re and im, a last axis of two is no longer in doubt.
  const isPlaced = !reading.pairs && placesParts(body);
  const channel = file?.array ?? (isPlaced && Array.isArray(body.channel) ? { re: body.channel } : body.channel);
  const request = readFields(channelFields, { ...body, channel }, reading);
  const misplaced = file ? undefined : Object.keys(fileFields.shape).find((name) => body[name] !== undefined);
  if (misplaced) throw new InputError(misplaced, `${misplaced} chooses an array in a file. Leave it out here.`);
  if (request.layout && request.axes !== undefined) throw new InputError('layout', 'Give layout or axes, not both.');
  return request;
}

function isTyped({ re }: ComplexArray, { complex }: ReadingOptions): boolean {
  return complex === 'pairs' || (re.length <= TYPED_ENTRIES && re.every(Number.isInteger));
}

function labelAxes(
  array: ComplexArray,
  named: readonly Axis[] | undefined,
  options: ReadingOptions,
  origin: Origin,
  file: ArrayFile | undefined,
  notes: string[],
): Labelled {
  const { shape, re } = array;
  const { nr, nt, layout } = options;
  if (layout) return { array, axes: layoutAxes(layout, shape) };
  // MATLAB has no lists, so it saves H(:) as a column.
  const isVector = !!file && shape.length === 2 && shape.includes(1) && (nr ?? 1) > 1 && (nt ?? 1) > 1;
  if (isVector || (shape.length < 2 && named?.length !== 1)) {
    const flat = shapeFlatList({ length: re.length, named, mayBeBatch: !!file }, options);
    notes.push(...flatListNotes(flat.shape, options));
    const axes = named || !origin.isWide ? flat.axes : defaultAxes(flat.shape, true, false);
    return { array: { ...array, shape: flat.shape }, axes };
  }
  if (named) return { array, axes: fitAxes(named, shape) };
  if (file?.columnsAre === 'ports') return { array, axes: defaultAxes(shape, true, false) };
  const axes = defaultAxes(shape, origin.isWide, origin.pagesLast);
  if (!file && shape.length === 2) return { array, axes };
  const fits = (each: readonly Axis[]): boolean =>
    (nr ?? lengthOf('rx', each, shape)) === lengthOf('rx', each, shape) &&
    (nt ?? lengthOf('tx', each, shape)) === lengthOf('tx', each, shape);
  const rivals = guessAxes(array, origin).filter((guess) => fits(guess.axes));
  if (fits(axes)) return { array, axes, rivals };
  const found = nr && nt ? findAntennas(shape, nr, nt, origin.isWide) : [];
  if (found.length === 1) return { array, axes: rivals[0]?.axes ?? found[0] };
  const ways = otherReadings(rivals, axes, shape);
  if (ways.length === 0 && found.length === 0) return { array, axes };
  const spelled = found.slice(0, 3).map((each) => ({
    options: { axes: each },
    condition: `Nt is axis ${each.indexOf('tx') + 1} and Nr is axis ${each.indexOf('rx') + 1}`,
  }));
  const field = nr !== undefined && nr !== lengthOf('rx', axes, shape) ? 'nr' : 'nt';
  throw new InputError(
    field,
    `channel is ${describeShape(shape)}, and ${field} = ${options[field]} does not settle its axes.${offer(ways.length > 0 ? ways : spelled)}`,
  );
}

/** Every way to find Nr and Nt among the axes. A single antenna needs no axis. */
function findAntennas(shape: readonly number[], nr: number, nt: number, isWide: boolean): Axis[][] {
  const placesOf = (count: number): number[] =>
    count === 1 ? [-1] : [...shape.keys()].filter((axis) => shape[axis] === count);
  return placesOf(nr).flatMap((rx) =>
    placesOf(nt).flatMap((tx) => {
      const axes = shape.map((_, axis): Axis => (axis === rx ? 'rx' : axis === tx ? 'tx' : 'batch'));
      const rest = axes.lastIndexOf('batch');
      return rx === tx ? [] : [isWide && rest >= 0 ? axes.with(rest, 'subcarrier') : axes];
    }),
  );
}

function sizeOf(shape: readonly number[], axes: readonly Axis[], isWide: boolean): ChannelSize {
  const antennas = { nr: lengthOf('rx', axes, shape), nt: lengthOf('tx', axes, shape) };
  return isWide ? { ...antennas, subcarriers: lengthOf('subcarrier', axes, shape) } : antennas;
}

function checkSize(size: ChannelSize, options: ReadingOptions, shape: readonly number[], axes: readonly Axis[]): void {
  for (const field of ['nr', 'nt', 'subcarriers'] as const) {
    if (options[field] === undefined || size[field] === undefined || options[field] === size[field]) continue;
    const reading = `channel is ${describeShape(shape)}, which as ${axes.join(',')} has ${field} = ${size[field]}`;
    throw new InputError(
      field,
      `${field} is ${options[field]}, but ${reading}. Correct it, or name the order in axes.`,
    );
  }
}

function arrange(array: ComplexArray, axes: readonly Axis[], size: ChannelSize): Channels {
  const positions = (...wanted: Axis[]): number[] => axes.flatMap((axis, at) => (wanted.includes(axis) ? [at] : []));
  const isWide = size.subcarriers !== undefined;
  const batch = isWide ? positions('batch') : positions('batch', 'subcarrier');
  const order = [...batch, ...(isWide ? positions('subcarrier') : []), ...positions('rx'), ...positions('tx')];
  const { re, im } = permuteAxes(array, order);
  const batchShape = batch.map((at) => array.shape[at]);
  const matrices = { pages: re.length / (size.nr * size.nt), rows: size.nr, cols: size.nt, re, im };
  const meanPower = meanPowerOf(matrices);
  return { size, batchShape, count: elementCount(batchShape), shape: array.shape, axes, matrices, meanPower };
}

function meanPowerOf({ rows, cols, re, im }: Stack): number {
  const entries = rows * cols;
  let mean = 0;
  for (let start = 0; start < re.length; start += entries) {
    let total = 0;
    for (let k = start; k < start + entries; k++) total += re[k] * re[k] + im[k] * im[k];
    if (!(total < Number.POSITIVE_INFINITY)) {
      throw new InputError('channel', 'channel is so large that its gain overflows. Scale its entries below 1e150.');
    }
    mean += total / re.length;
  }
  return mean;
}

/** A channel of zeros stays as it is. */
function normalised(channels: Channels, which: 'all' | 'each'): Channels {
  const matrices = { ...channels.matrices, re: channels.matrices.re.slice(), im: channels.matrices.im.slice() };
  const copy = { ...channels, matrices };
  for (let index = 0; index < channels.count; index++) {
    const channel = channelAt(copy, index);
    const size = Math.sqrt(which === 'all' ? channels.meanPower : meanPowerOf(channel)) || 1;
    for (let k = 0; k < channel.re.length; k++) {
      channel.re[k] /= size;
      channel.im[k] /= size;
    }
  }
  return { ...copy, meanPower: meanPowerOf(matrices) };
}
