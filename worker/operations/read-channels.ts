// The channels of a request or a file: its array, read by the reading options, with a warning for each doubt.

import type { ArrayFile } from '../formats/array-file.ts';
import { couldBePairs } from '../formats/core/pairs.ts';
import { type ComplexArray, describeShape, elementCount, permuteAxes } from '../math/complex-array.ts';
import { pageRange, type Stack } from '../math/matrix.ts';
import { InputError } from '../messages/input-error.ts';
import type { ChannelSize } from '../scheme-kit/scheme.ts';
import { type Axis, lengthOf, parseAxes } from './axes.ts';
import type { Body, Context, Reading } from './context.ts';
import { doubtAxes, doubtNumbers, offer, otherReadings } from './doubt.ts';
import { labelAxes } from './label-axes.ts';
import { guessAxes } from './likely-axes.ts';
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
import { joinParts, withoutColumns } from './shape-array.ts';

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
  const joined = joinParts(kept, options, names, origin, notes);
  const complex = options.imaginaryFirst ? { ...joined, re: joined.im, im: joined.re } : joined;
  const named = names?.filter((name) => name !== 'part');
  const labelled = labelAxes(complex, named, options, origin, file);
  const { array, axes } = labelled;
  const isChecked = file !== undefined || (Array.isArray(body.channel) && !needsNoCheck(channel, options));
  const numbers = isChecked ? doubtNumbers(channel, joined, options, origin, file?.columnsAre) : undefined;
  notes.push(...(labelled.notes ?? []), ...(numbers?.doubts ?? []));

  const isWide = wantsSubcarriers || (wideband === 'optional' && axes.includes('subcarrier'));
  const size = sizeOf(array.shape, axes, isWide);
  checkSize(size, options, array.shape, axes, numbers?.isOpen ? numbers.doubts : []);
  if (Math.max(size.nr, size.nt) > limits.antennas || (size.subcarriers ?? 0) > limits.subcarriers) {
    const isOpen = numbers?.isOpen || labelled.notes?.length;
    const ways = isOpen ? '' : offer(otherReadings(guessAxes(array, origin), axes, array.shape));
    const read = ` channel is ${describeShape(array.shape)} and was read as ${axes.join(',')}.${ways}`;
    requireSizeFits(size, limits, [read, ...notes].join(' '));
  }
  // Options that drop columns or join parts change the shape, so its doubts wait until those are settled.
  if (labelled.rivals && !numbers?.isOpen) notes.push(...doubtAxes(array, axes, labelled.rivals, file));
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

/** For a bare array in a request. JSON's reader has warned of a last axis of two. */
function needsNoCheck({ shape, re }: ComplexArray, { complex }: ReadingOptions): boolean {
  return (!complex && couldBePairs(shape)) || (re.length <= TYPED_ENTRIES && re.every(Number.isInteger));
}

function sizeOf(shape: readonly number[], axes: readonly Axis[], isWide: boolean): ChannelSize {
  const antennas = { nr: lengthOf('rx', axes, shape), nt: lengthOf('tx', axes, shape) };
  return isWide ? { ...antennas, subcarriers: lengthOf('subcarrier', axes, shape) } : antennas;
}

function checkSize(
  size: ChannelSize,
  options: ReadingOptions,
  shape: readonly number[],
  axes: readonly Axis[],
  doubts: readonly string[],
): void {
  for (const field of ['nr', 'nt', 'subcarriers'] as const) {
    if (options[field] === undefined || size[field] === undefined || options[field] === size[field]) continue;
    const reading = `channel is ${describeShape(shape)}, which as ${axes.join(',')} has ${field} = ${size[field]}`;
    throw new InputError(
      field,
      [`${field} is ${options[field]}, but ${reading}. Correct it, or name the order in axes.`, ...doubts].join(' '),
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
