// A log in a .mat or .npz file: an array for each field, or MATLAB's array of structs with one a report.

import { z } from 'zod';
import {
  type OpenFile,
  type Stored,
  type StoredNumbers,
  toComplexJson,
  type Variables,
} from '../../../worker/entry/formats.ts';
import { excerpt, InputError } from '../../../worker/entry/messages.ts';
import { type ComplexArray, describeShape, elementCount, permuteAxes } from '../../../worker/entry/numerics.ts';
import { fieldKinds, type Scheme } from '../../../worker/entry/operations.ts';
import { readRecords } from './json-log.ts';
import { LOG_FIELD, placesOf, type RawLog, soleField, statedSizes, unusedNames } from './log.ts';

/** One array of the file, and the field that it fills. */
interface Column {
  readonly name: string;
  readonly stored: StoredNumbers;
  /** Undefined for the precoder. */
  readonly schema: z.ZodType | undefined;
  readonly isComplex: boolean;
}

function columnsOf(variables: Variables, scheme: Scheme): Column[] {
  const shape: Record<string, z.ZodType> = scheme.feedback.shape;
  return [...variables].flatMap(([name, stored]): Column[] => {
    const [[part, field] = []] = placesOf([name], scheme);
    if (part === undefined || stored.kind !== 'numbers' || (part === 'channel' && stored.complex)) return [];
    if (part === 'precoder') return [{ name, stored, schema: undefined, isComplex: true }];
    const isComplex = fieldKinds(scheme.feedback).some((kind) => kind.name === field && kind.isComplex);
    const other = String(part).startsWith('part') ? z.array(z.number()) : z.number();
    return [{ name, stored, schema: part === 'feedback' ? shape[field] : other, isComplex }];
  });
}

/** The fields of single structs, such as `feedback.index`, stand beside the file's own variables. */
function flattened(variables: Variables): Variables {
  return new Map(
    [...variables].flatMap(([name, stored]): [string, Stored][] =>
      stored.kind === 'structs' && elementCount(stored.shape) === 1
        ? [...flattened(stored.items()[0])]
        : [[name, stored]],
    ),
  );
}

/** Arrays are padded with NaN where one report has fewer entries than another. */
function withoutPadding(value: unknown): unknown {
  if (!Array.isArray(value)) return Number.isNaN(value) ? undefined : value;
  const items = value.map(withoutPadding);
  const length = items.findLastIndex((item) => item !== undefined) + 1;
  return length > 0 ? items.slice(0, length) : undefined;
}

/** A precoder is padded with columns of zeros where its rank is below the log's highest. */
function withoutEmptyLayers(array: ComplexArray): ComplexArray {
  const { shape, re, im } = array;
  const width = shape.length > 1 ? shape[shape.length - 1] : 1;
  const layers = re.reduce((most, part, k) => (part || im[k] ? Math.max(most, (k % width) + 1) : most), 1);
  const isKept = (_: number, k: number): boolean => k % width < layers;
  return layers === width ? array : { shape: shape.with(-1, layers), re: re.filter(isKept), im: im.filter(isKept) };
}

function valueIn({ schema, isComplex }: Column, array: ComplexArray): unknown {
  if (!schema) return toComplexJson(withoutEmptyLayers(array));
  const squeezed = { ...array, shape: array.shape.filter((length) => length > 1) };
  if (isComplex) return toComplexJson(array);
  // MATLAB gives a list an axis of one that it does not have, and a nested list may have one of its own, as it surely
  // has if there are three axes.
  const readings = [
    ...(array.shape.length > 2 ? [array] : []),
    squeezed,
    array,
    { ...array, shape: array.shape.slice(1) },
  ].map((each) => (elementCount(each.shape) === array.re.length ? withoutPadding(toComplexJson(each).re) : undefined));
  return readings.find((value) => value !== undefined && schema.safeParse(value).success) ?? readings[0];
}

/** How many axes, from the front, hold `count` entries together; undefined if none do. */
function axesHolding(shape: readonly number[], count: number): number | undefined {
  return [...Array(shape.length + 1).keys()].find((axes) => elementCount(shape.slice(0, axes)) === count);
}

/** The array with the reports along its first axis. MATLAB has them last, after the matrix and its subcarriers. */
function withReportsFirst(
  { name, stored }: Column,
  count: number,
  pagesLast: boolean,
  batchShape: readonly number[] = [],
): ComplexArray {
  const array = stored.read();
  const axes = [...array.shape.keys()];
  // A .mat log may go with NumPy's channels, or the other way round. Then one file has the batch's axes reversed.
  const inChannelOrder = (batch: number[]): number[] => {
    const lengths = (shape: readonly number[]): string => shape.filter((length) => length > 1).join();
    const own = lengths(batch.map((axis) => array.shape[axis]));
    return own !== lengths(batchShape) && own === lengths(batchShape.toReversed()) ? batch.toReversed() : batch;
  };
  // A batch of one may have kept its axis. MATLAB's second axis is not that one, since a column has it too.
  const [leading, trailing] = [array.shape, array.shape.toReversed()].map((shape, isReversed) =>
    count === 1 && shape[0] === 1 && shape.length > 2 * isReversed ? 1 : axesHolding(shape, count),
  );
  if (trailing !== undefined && (pagesLast || leading === undefined)) {
    const own = axes.slice(0, axes.length - trailing);
    const moved = permuteAxes(array, [...inChannelOrder(axes.slice(own.length)), ...own.slice(2), ...own.slice(0, 2)]);
    return { ...moved, shape: [count, ...moved.shape.slice(trailing)] };
  }
  if (leading === undefined) {
    const message = `The log has ${count} reports, but ${excerpt(name)} is ${describeShape(array.shape)}.`;
    throw new InputError(LOG_FIELD, message);
  }
  const moved = permuteAxes(array, [...inChannelOrder(axes.slice(0, leading)), ...axes.slice(leading)]);
  return { ...moved, shape: [count, ...array.shape.slice(leading)] };
}

/** A field with one number a report tells their count. Else the caller's count does, if it fits, or the file's order. */
function countOf(columns: readonly Column[], all: Variables, pagesLast: boolean, expected?: number): number {
  const takes = ({ schema }: Column, value: unknown): boolean => schema?.safeParse(value).success === true;
  const saved = all.has('formatVersion') ? (all.get('feedbackBits') ?? all.get('gain')) : undefined;
  if (saved?.kind === 'numbers') return elementCount(saved.shape);
  const singles = columns.filter((column) => takes(column, 1) && !takes(column, [1]));
  const sizeOf = ({ stored }: Column): number => elementCount(stored.shape);
  const single = singles.find((column) => sizeOf(column) > 1);
  if (single) return sizeOf(single);
  const { shape } = columns.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a)).stored;
  if (expected && [shape, shape.toReversed()].some((each) => axesHolding(each, expected) !== undefined))
    return expected;
  const lengths = shape.filter((length) => length > 1);
  if (lengths.length === 1 && !columns.some((column) => sizeOf(column) > 1 && takes(column, 1))) return 1;
  return lengths.at(pagesLast ? -1 : 0) ?? 1;
}

/** The reports of a struct array, or of a cell array of structs. */
function structsIn(stored: Stored): Variables[] {
  if (stored.kind === 'cells') return stored.items().flatMap(structsIn);
  return stored.kind === 'structs' ? stored.items() : [];
}

/** `batchShape` is that of the channels, where the caller knows it: it tells the reports' axes from a list's. */
export function readArrayLog({ root, pagesLast }: OpenFile, scheme: Scheme, batchShape?: readonly number[]): RawLog {
  const variables = root.kind === 'structs' ? flattened(root.items()[0]) : new Map([[soleField(scheme), root]]);
  const columns = columnsOf(variables, scheme);
  const structs = [...variables.values()]
    .map(structsIn)
    .find(([first]) => first && columnsOf(flattened(first), scheme).length > 0);
  if (structs) {
    const records = structs.map((fields) =>
      Object.fromEntries(
        columnsOf(flattened(fields), scheme).map((each) => [each.name, valueIn(each, each.stored.read())]),
      ),
    );
    return readRecords(records, scheme);
  }
  const ignored = unusedNames([...variables.keys()], scheme);
  if (columns.length === 0) return { rows: [], ignored };
  const count = countOf(columns, variables, pagesLast, batchShape && elementCount(batchShape));
  const records = Array.from({ length: count }, (): Record<string, unknown> => ({}));
  for (const column of columns) {
    // One number for the whole log, such as its rank or its SNR, holds for every report.
    const isShared = elementCount(column.stored.shape) === 1;
    const { shape, re, im } = withReportsFirst(column, isShared ? 1 : count, pagesLast, batchShape);
    const size = re.length / shape[0];
    for (const [row, record] of records.entries()) {
      const [start, end] = isShared ? [0, 1] : [row * size, (row + 1) * size];
      record[column.name] = valueIn(column, {
        shape: shape.slice(1),
        re: re.subarray(start, end),
        im: im.subarray(start, end),
      });
    }
  }
  const stated = statedSizes((name) => {
    const stored = variables.get(name);
    return stored?.kind === 'numbers' && elementCount(stored.shape) === 1 && stored.read().re[0];
  });
  return { ...readRecords(records, scheme), stated, ignored };
}
