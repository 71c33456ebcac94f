// A batch's results as one array a field, which takes 8 bytes a number.
import { type ComplexArray, elementCount, permuteAxes, subscriptsOf } from '../math/complex-array.ts';
import { asArray, type Matrix } from '../math/matrix.ts';
import { requireFinite } from './core/finite.ts';
import type { NumericArray } from './core/numeric-array.ts';
import { type ColumnBlock, type PaddedColumn, paddedColumn, padWithZeros, writeBlock } from './padded-column.ts';
import type { CsvCell } from './table/write-csv.ts';

/** By names such as `feedback_index`. They are plain data, which one thread can pass to another. */
export type FieldColumns = Map<string, PaddedColumn | string[]>;

export class ResultColumns {
  readonly fields: FieldColumns = new Map();
  private readonly batchShape: readonly number[];
  private readonly count: number;
  private readonly checkSize?: (bytesPerResult: number) => void;
  private bytes = 0;

  /** `checkSize` is called before memory is taken, and may throw. */
  constructor(batchShape: readonly number[], checkSize?: (bytesPerResult: number) => void) {
    this.batchShape = batchShape;
    this.count = elementCount(batchShape);
    this.checkSize = checkSize;
  }

  /** Adds a result, or its field `name`, whose complex arrays are still flat. Null is left out. */
  add(row: number, value: unknown, name = ''): void {
    if (typeof value === 'string') this.texts(name)[row] = value;
    else if (isNumbers(value)) this.addNumbers(row, name, value);
    else if (isComplex(value)) {
      const { shape, re, im } = asArray(value);
      this.addBlock(row, name, { shape: [1, ...shape], re, im });
    } else for (const [key, item] of Object.entries(value ?? {})) this.add(row, item, name ? `${name}_${key}` : key);
  }

  /** Adds one field of the results from `first` on. */
  addBlock(first: number, name: string, block: ColumnBlock, isPadded = false): void {
    const shape = block.shape.slice(1);
    if (block.lengths) shape[shape.length - 1] = block.lengths.reduce((most, length) => Math.max(most, length), 0);
    if (!shape.includes(0)) writeBlock(this.fitted(name, shape, block.im !== undefined), first, block, isPadded);
  }

  /** Lets a field that always equals another use its storage. */
  share(name: string, owner: string): void {
    const column = this.fields.get(owner);
    if (column) this.fields.set(name, column);
  }

  /** Adds what other columns hold, as the results from `first` on. */
  merge(first: number, fields: FieldColumns): void {
    for (const [name, column] of fields) {
      if (Array.isArray(column)) for (const [row, text] of column.entries()) this.texts(name)[first + row] = text;
      else this.addBlock(first, name, column, true);
    }
  }

  /** A header with names such as `precoder_1_0_re`, and then a row for each result. What a result lacks is NaN. */
  *rows(): Generator<CsvCell[]> {
    const places = [...this.fields].flatMap(([name, column]) => placesOf(name, column));
    yield places.map(({ name }) => name);
    for (let row = 0; row < this.count; row++) yield places.map(({ cells, size, at }) => cells[row * size + at]);
  }

  /**
   * An array for each field, with the batch's axes first or, for MATLAB, last. Where results differ in size, a complex
   * array is padded with 0, in place, and a real one with NaN.
   */
  arrays(pagesLast: boolean): Record<string, NumericArray | string[]> {
    const arrayOf = (name: string, { shape, re, im }: PaddedColumn): NumericArray => {
      if (im) padWithZeros(re, im);
      const array = { shape: [...this.batchShape, ...shape.slice(1)], re, im };
      return pagesLast ? movePagesLast(array, this.batchShape.length) : withWholeIndices(name, array);
    };
    return Object.fromEntries(
      [...this.fields].map(([name, column]) => [name, Array.isArray(column) ? column : arrayOf(name, column)]),
    );
  }

  private texts(name: string): string[] {
    const known = this.fields.get(name);
    const texts = Array.isArray(known) ? known : Array<string>(this.count).fill('');
    this.fields.set(name, texts);
    return texts;
  }

  private addNumbers(row: number, name: string, numbers: Numbers): void {
    const own: number[] = [];
    if (!measure(numbers, own, 0)) return;
    const { shape, re } = this.fitted(name, own, false);
    const size = re.length / this.count;
    writeNumbers(numbers, re, row * size, size, shape, 1);
  }

  /** The field's column, enlarged if a result of this shape does not fit. */
  private fitted(name: string, shape: readonly number[], isComplex: boolean): PaddedColumn {
    const stored = this.fields.get(name);
    const known = Array.isArray(stored) ? undefined : stored;
    if (known && shape.every((length, axis) => length <= known.shape[axis + 1])) return known;
    const larger = [...(known?.shape ?? [this.count])];
    for (const [axis, length] of shape.entries()) larger[axis + 1] = Math.max(length, larger[axis + 1] ?? 0);
    this.bytes += (isComplex ? 16 : 8) * (elementCount(larger) - (known?.re.length ?? 0));
    this.checkSize?.(this.bytes / this.count);
    const column = paddedColumn(larger, isComplex, known);
    this.fields.set(name, column);
    return column;
  }
}

type Numbers = number | boolean | null | Float64Array | readonly Numbers[];

function isNumbers(value: unknown): value is Numbers {
  if (Array.isArray(value)) return value.every(isNumbers);
  return typeof value === 'number' || typeof value === 'boolean' || value === null || value instanceof Float64Array;
}

function isComplex(value: unknown): value is Matrix | ComplexArray {
  return typeof value === 'object' && value !== null && 're' in value && value.re instanceof Float64Array;
}

/** Raises `shape` to the longest list along each axis. Returns whether there is a number at all. */
function measure(numbers: Numbers, shape: number[], axis: number): boolean {
  if (numbers === null || typeof numbers !== 'object') return numbers !== null;
  shape[axis] = Math.max(shape[axis] ?? 0, numbers.length);
  let hasNumber = false;
  for (let k = 0; k < numbers.length; k++) hasNumber = measure(numbers[k], shape, axis + 1) || hasNumber;
  return hasNumber;
}

function writeNumbers(
  numbers: Numbers,
  target: Float64Array,
  start: number,
  size: number,
  shape: readonly number[],
  axis: number,
): void {
  if (typeof numbers !== 'object') target[start] = requireFinite(Number(numbers));
  else {
    const stride = size / shape[axis];
    for (let k = 0; numbers && k < numbers.length; k++) {
      writeNumbers(numbers[k], target, start + k * stride, stride, shape, axis + 1);
    }
  }
}

/** A column of a table: entry `at` of each result's `size` cells. */
interface Place {
  readonly name: string;
  readonly cells: Float64Array | string[];
  readonly size: number;
  readonly at: number;
}

/** Leaves out the places that no result fills. */
function placesOf(name: string, column: PaddedColumn | string[]): Place[] {
  if (Array.isArray(column)) return [{ name, cells: column, size: 1, at: 0 }];
  const { re, im } = column;
  const shape = column.shape.slice(1);
  const size = elementCount(shape);
  const isFilled = (at: number): boolean => {
    while (at < re.length && Number.isNaN(re[at])) at += size;
    return at < re.length;
  };
  const filled = Array.from({ length: size }, (_, at) => at).filter(isFilled);
  const part = (cells: Float64Array, ...suffix: string[]): Place[] =>
    filled.map((at) => ({ name: [name, ...subscriptsOf(at, shape), ...suffix].join('_'), cells, size, at }));
  return im ? [...part(re, 're'), ...part(im, 'im')] : part(re);
}

/** NumPy takes only integers as indices. */
function withWholeIndices(name: string, array: PaddedColumn): NumericArray {
  const { shape, re, im } = array;
  if (im || !name.startsWith('feedback')) return array;
  for (let k = 0; k < re.length; k++) if ((re[k] | 0) !== re[k]) return array;
  return { shape, re: new Int32Array(re) };
}

/** [batch][subcarrier][Nt][Ns] becomes Nt × Ns × subcarrier × batch. */
function movePagesLast({ shape, re, im }: PaddedColumn, batchAxes: number): NumericArray {
  const axes = [...shape.keys()];
  const own = axes.slice(batchAxes);
  const moved = permuteAxes({ shape, re, im: im ?? re }, [
    ...own.slice(-2),
    ...own.slice(0, -2),
    ...axes.slice(0, batchAxes),
  ]);
  return { ...moved, im: im && moved.im };
}
