import type { z } from 'zod';
import { InputError } from '../input-error.ts';
import { type ComplexArray, describeShape, elementCount, permuteAxes } from '../math/complex-array.ts';
import { pageRange, type Stack } from '../math/matrix.ts';
import type { ChannelSize } from '../scheme-kit/scheme.ts';
import { type Axis, defaultAxes, fitAxes, looksPagesLast, parseAxes } from './axes.ts';
import type { Body, Context, Reading } from './context.ts';
import { requireElementsFit, requireSizeFits } from './limits.ts';
import { readFields } from './read-fields.ts';
import { channelFields, sizeFields, spellingFields } from './reading-fields.ts';

export { channelFields, sizeFields, spellingFields };

type SizeHints = z.infer<typeof sizeFields>;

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
}

export function channelAt({ matrices, size }: Pick<Channels, 'matrices' | 'size'>, index: number): Stack {
  const pages = size.subcarriers ?? 1;
  return pageRange(matrices, index * pages, pages);
}

const READ_ROW_BY_ROW =
  "channel is a flat list, read row by row. For MATLAB's H(:), set axes to tx,rx; to confirm this reading, to rx,tx.";

function shapeFlatList(array: ComplexArray, { nr, nt, subcarriers = 1 }: SizeHints, reading: Reading): ComplexArray {
  const length = array.re.length;
  const rows = nr ?? (nt === undefined ? 1 : length / subcarriers / nt);
  const cols = nt ?? length / subcarriers / rows;
  if (!Number.isInteger(rows) || !Number.isInteger(cols) || subcarriers * rows * cols !== length) {
    const message = `channel is a list of ${length}, which nr and nt do not fill exactly. Their product must be ${length}.`;
    throw new InputError(nt === undefined ? 'nr' : 'nt', message);
  }
  if (nr === undefined && nt === undefined && length > 1) {
    reading.warnings.push(
      `channel is a flat list, read as 1 receive and ${cols} transmit antennas. Give nr and nt to choose.`,
    );
  }
  return { ...array, shape: subcarriers > 1 ? [subcarriers, rows, cols] : [rows, cols] };
}

/** A flat list has no axes of its own, so `axes` says in which order it was flattened. */
function shapeFlatListBy(axes: readonly Axis[], array: ComplexArray, hints: SizeHints, reading: Reading): ComplexArray {
  const [tx, rx, subcarrier = 1] = shapeFlatList(array, hints, reading).shape.toReversed();
  const shape = axes.map((axis) => ({ tx, rx, subcarrier, batch: 1 })[axis]);
  if (elementCount(shape) === array.re.length) return { ...array, shape };
  throw new InputError('axes', 'axes must name rx and tx to shape a flat list.');
}

function arrange(array: ComplexArray, axes: readonly Axis[], wideband: boolean): Channels {
  const positions = (...wanted: Axis[]): number[] => axes.flatMap((axis, at) => (wanted.includes(axis) ? [at] : []));
  const lengthOf = (axis: Axis): number => array.shape[axes.indexOf(axis)] ?? 1;
  const batch = wideband ? positions('batch') : positions('batch', 'subcarrier');
  const order = [...batch, ...(wideband ? positions('subcarrier') : []), ...positions('rx'), ...positions('tx')];
  const { re, im } = permuteAxes(array, order);
  const [nr, nt] = [lengthOf('rx'), lengthOf('tx')];
  const batchShape = batch.map((at) => array.shape[at]);
  return {
    size: wideband ? { nr, nt, subcarriers: lengthOf('subcarrier') } : { nr, nt },
    batchShape,
    count: elementCount(batchShape),
    shape: array.shape,
    axes,
    matrices: { pages: re.length / (nr * nt), rows: nr, cols: nt, re, im },
  };
}

function checkHints({ size, shape, axes }: Channels, hints: SizeHints): void {
  for (const field of ['nr', 'nt', 'subcarriers'] as const) {
    if (hints[field] === undefined || size[field] === undefined || hints[field] === size[field]) continue;
    const reading = `channel is ${describeShape(shape)}, which as ${axes.join(',')} has ${field} = ${size[field]}`;
    throw new InputError(field, `${field} is ${hints[field]}, but ${reading}. Correct it, or name the order in axes.`);
  }
}

function requireFiniteEnergy({ matrices, size }: Channels): void {
  const entries = size.nr * size.nt;
  for (let start = 0; start < matrices.re.length; start += entries) {
    let total = 0;
    for (let k = start; k < start + entries; k++) total += matrices.re[k] ** 2 + matrices.im[k] ** 2;
    if (total < Number.POSITIVE_INFINITY) continue;
    throw new InputError('channel', 'channel is so large that its gain overflows. Scale its entries below 1e150.');
  }
}

/** `wideband` as a scheme states it: `optional` leaves it to `axes` and `subcarriers`. */
export function readChannels(
  body: Body,
  wideband: 'always' | 'optional' | undefined,
  context: Context,
  reading: Reading,
): Channels {
  const { file, limits } = context;
  if (file) reading.warnings.push(...file.warnings);
  if (file && body.channel !== undefined)
    throw new InputError('channel', 'Send the channel once: as a file or as a field.');
  const {
    channel,
    axes: axesText,
    variable,
    ...hints
  } = readFields(channelFields, file ? { ...body, channel: file.array } : body, reading);
  if (variable !== undefined && !file)
    throw new InputError('variable', 'variable chooses an array in a file. Leave it out here.');
  const named = axesText === undefined ? undefined : parseAxes(axesText);
  const isWide =
    wideband === 'always' ||
    (wideband === 'optional' && (hints.subcarriers !== undefined || !!named?.includes('subcarrier')));

  requireElementsFit(channel.re.length, limits);
  let array = channel;
  if (array.shape.length < 2 && named?.length !== 1) {
    array = named ? shapeFlatListBy(named, array, hints, reading) : shapeFlatList(array, hints, reading);
    if (!named && array.shape.filter((length) => length > 1).length > 1) reading.warnings.push(READ_ROW_BY_ROW);
  }
  const pagesLast = !!file?.pagesLast && array === channel;
  const channels = arrange(
    array,
    named ? fitAxes(named, array.shape) : defaultAxes(array.shape, isWide, pagesLast),
    isWide,
  );

  const suspect = !named && !pagesLast && hints.nt === undefined && looksPagesLast(array.shape);
  const pagesAxis = isWide ? 'subcarrier' : 'batch';
  const otherOrder =
    array.shape.length > 2 && channels.axes[0] === 'rx'
      ? `last, as in NumPy, set axes to ${pagesAxis},rx,tx`
      : `first, as in MATLAB, set axes to rx,tx,${pagesAxis}`;
  const hint = ` channel is ${describeShape(array.shape)} and was read as ${channels.axes.join(',')}. If its matrices come ${otherOrder}.`;
  checkHints(channels, hints);
  requireSizeFits(channels.size, limits, hint);
  requireFiniteEnergy(channels);
  if (suspect) reading.warnings.push(hint.trim());
  if (wideband === 'always' && !channels.axes.includes('subcarrier') && hints.subcarriers === undefined) {
    reading.warnings.push(
      'channel has no subcarrier axis, and was read as one subcarrier. Name its axes in axes to change that.',
    );
  }
  return channels;
}
