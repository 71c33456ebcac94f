import { zipSync } from 'fflate';
import { viewOf } from '../core/binary.ts';
import {
  bytesOf,
  concatenate,
  type NumericArray,
  type NumericData,
  numberTypeOf,
  scalarArray,
} from '../core/numeric-array.ts';
import { NPY_MAGIC } from './npy.ts';

/** Text is stored as NumPy's fixed-width Unicode, which loads without a pickle. */
export type NumpyValue = NumericArray | number | string | readonly string[];

const HEADER_ALIGNMENT = 64;
/** The earliest date that a zip file can hold: the same arrays then give the same bytes. */
const FIXED_DATE = '1980-01-01T00:00:00';

export function writeNpy(value: NumpyValue): Uint8Array {
  if (typeof value === 'number') return writeNpy(scalarArray(value));
  if (typeof value === 'string') return writeTexts([value], []);
  if (!('re' in value)) return writeTexts(value, [value.length]);
  const { shape, re, im } = value;
  if (!im) return withHeader(`<${numberTypeOf(re)}`, shape, bytesOf(re));
  return withHeader('<c16', shape, complexBytes(re, im));
}

/** The data of a complex128 array, or a piece of it. */
export function complexBytes(re: NumericData, im: NumericData): Uint8Array {
  const parts = new Float64Array(2 * re.length);
  for (let index = 0; index < re.length; index++) {
    parts[2 * index] = re[index];
    parts[2 * index + 1] = im[index];
  }
  return bytesOf(parts);
}

/** Uncompressed, as `numpy.savez` writes it. */
export function writeNpz(arrays: Readonly<Record<string, NumpyValue>>): Uint8Array {
  const members = Object.entries(arrays).map(([name, value]) => [`${name}.npy`, writeNpy(value)]);
  return zipSync(Object.fromEntries(members), { level: 0, mtime: FIXED_DATE });
}

function writeTexts(texts: readonly string[], shape: readonly number[]): Uint8Array {
  const width = texts.reduce((widest, text) => Math.max(widest, [...text].length), 1);
  const codePoints = new Uint32Array(texts.length * width);
  texts.forEach((text, index) => {
    codePoints.set(
      Array.from(text, (character) => character.codePointAt(0) ?? 0),
      index * width,
    );
  });
  return withHeader(`<U${width}`, shape, bytesOf(codePoints));
}

function withHeader(descr: string, shape: readonly number[], data: Uint8Array): Uint8Array {
  return concatenate([npyHeader(descr, shape), data]);
}

/** All that comes before the data. */
export function npyHeader(descr: string, shape: readonly number[]): Uint8Array {
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const text = `${NPY_MAGIC}\x01\x00..{'descr': '${descr}', 'fortran_order': False, 'shape': (${tuple}), }`;
  const length = Math.ceil((text.length + 1) / HEADER_ALIGNMENT) * HEADER_ALIGNMENT;
  const header = Uint8Array.from(`${text.padEnd(length - 1)}\n`, (character) => character.charCodeAt(0));
  viewOf(header).setUint16(8, length - 10, true);
  return header;
}
