import { elementCount, permuteAxes } from '../math/complex-array.ts';
import type { NumericArray } from './core/numeric-array.ts';
import type { CsvCell } from './table/write-csv.ts';

type Key = string | number;

/** One place in a result's JSON, with its value in every result. */
interface Place {
  readonly path: readonly Key[];
  readonly children: Map<Key, Place>;
  /** NaN where a result has nothing here. */
  numbers?: Float64Array;
  texts?: string[];
}

export type Column = NumericArray | string[];

/** Turns the JSON results of a batch into columns, which take 8 bytes a number. Null is left out. */
export class ResultColumns {
  private readonly root: Place = { path: [], children: new Map() };
  private readonly batchShape: readonly number[];
  private readonly count: number;
  private added = 0;

  constructor(batchShape: readonly number[]) {
    this.batchShape = batchShape;
    this.count = elementCount(batchShape);
  }

  add(result: object): void {
    this.store(this.root, result);
    this.added++;
  }

  /** A header with names such as `precoder_1_0_re`, and then a row for each result. */
  *rows(): Generator<CsvCell[]> {
    const places = filledPlaces(this.root);
    yield places.map(({ path }) => columnName(path));
    for (let row = 0; row < this.count; row++) yield places.map(({ numbers, texts }) => texts?.[row] ?? numbers?.[row]);
  }

  /**
   * An array for each field, named like `feedback_index`, with the batch's axes first or, for MATLAB, last.
   * Where results differ in size, a complex array is padded with 0 and a real one with NaN.
   */
  arrays(pagesLast: boolean): Record<string, Column> {
    const fields = new Map<string, Place[]>();
    const columns: Record<string, Column> = {};
    for (const place of filledPlaces(this.root)) {
      const name = place.path.filter((key) => typeof key === 'string' && !isPart(key)).join('_');
      if (place.texts) columns[place.path.join('_')] = Array.from(place.texts, (text) => text ?? '');
      else if (!fields.get(name)?.push(place)) fields.set(name, [place]);
    }
    for (const [name, places] of fields) {
      const array = this.gather(places);
      columns[name] = pagesLast ? movePagesLast(array, this.batchShape.length) : withWholeIndices(name, array);
    }
    return columns;
  }

  private store(place: Place, value: unknown): void {
    if (typeof value === 'number' || typeof value === 'boolean') {
      place.numbers ??= new Float64Array(this.count).fill(Number.NaN);
      place.numbers[this.added] = Number(value);
    } else if (typeof value === 'string') {
      place.texts ??= Array(this.count);
      place.texts[this.added] = value;
    } else if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) this.store(childOf(place, index), value[index]);
    } else {
      for (const [key, item] of Object.entries(value ?? {})) this.store(childOf(place, key), item);
    }
  }

  private gather(places: readonly Place[]): Gathered {
    const subscripts = places.map(({ path }) => path.filter((key) => typeof key === 'number'));
    const shape: number[] = [];
    for (const indices of subscripts) {
      for (const [axis, index] of indices.entries()) shape[axis] = Math.max(shape[axis] ?? 0, index + 1);
    }
    const size = elementCount(shape);
    const isComplex = places.some(({ path }) => path.includes('im'));
    const re = new Float64Array(this.count * size).fill(isComplex ? 0 : Number.NaN);
    const im = isComplex ? new Float64Array(re.length) : undefined;
    places.forEach(({ path, numbers }, position) => {
      const part = im && path.includes('im') ? im : re;
      const offset = shape.reduce((sum, length, axis) => sum * length + (subscripts[position][axis] ?? 0), 0);
      numbers?.forEach((value, row) => {
        if (!Number.isNaN(value)) part[row * size + offset] = value;
      });
    });
    return { shape: [...this.batchShape, ...shape], re, im };
  }
}

interface Gathered extends NumericArray {
  readonly re: Float64Array;
  readonly im?: Float64Array;
}

function isPart(key: Key): boolean {
  return key === 're' || key === 'im';
}

function columnName(path: readonly Key[]): string {
  return [...path.filter((key) => !isPart(key)), ...path.filter(isPart)].join('_');
}

function childOf(place: Place, key: Key): Place {
  const known = place.children.get(key);
  if (known) return known;
  const child = { path: [...place.path, key], children: new Map() };
  place.children.set(key, child);
  return child;
}

function filledPlaces(place: Place): Place[] {
  return [...(place.numbers || place.texts ? [place] : []), ...[...place.children.values()].flatMap(filledPlaces)];
}

/** NumPy takes only integers as indices. */
function withWholeIndices(name: string, array: Gathered): NumericArray {
  const areIndices = name.startsWith('feedback') && !array.im && array.re.every((value) => (value | 0) === value);
  return areIndices ? { shape: array.shape, re: Int32Array.from(array.re) } : array;
}

/** [batch][subcarrier][Nt][Ns] becomes Nt × Ns × subcarrier × batch. */
function movePagesLast({ shape, re, im }: Gathered, batchAxes: number): Gathered {
  const axes = [...shape.keys()];
  const own = axes.slice(batchAxes);
  const moved = permuteAxes({ shape, re, im: im ?? re }, [
    ...own.slice(-2),
    ...own.slice(0, -2),
    ...axes.slice(0, batchAxes),
  ]);
  return { ...moved, im: im && moved.im };
}
