import { viewOf } from '../core/binary.ts';
import { bytesOf, type NumericArray, type NumericData, numberTypeOf, scalarArray } from '../core/numeric-array.ts';
import { NPY_MAGIC } from './npy.ts';
import { type Archive, joined, type LazyPiece, zipPieces } from './write-zip.ts';

/** Text is stored as NumPy's fixed-width Unicode, which loads without a pickle. */
export type NumpyValue = NumericArray | number | string | readonly string[];

const HEADER_ALIGNMENT = 64;
/** Complex entries in a piece of 64 KiB. */
const PIECE_ENTRIES = 4096;

const interleaved = new Float64Array(2 * PIECE_ENTRIES);

/** Real and imaginary parts in turn, as `<c16` has them. They are written at the start of `parts`. */
export function complexBytes(re: NumericData, im: NumericData, parts = new Float64Array(2 * re.length)): Uint8Array {
  for (let index = 0; index < re.length; index++) {
    parts[2 * index] = re[index];
    parts[2 * index + 1] = im[index];
  }
  return bytesOf(parts.subarray(0, 2 * re.length));
}

function npyPieces(value: NumpyValue): LazyPiece[] {
  if (typeof value === 'number') return npyPieces(scalarArray(value));
  if (typeof value === 'string') return textPieces([value], []);
  if (!('re' in value)) return textPieces(value, [value.length]);
  return arrayPieces(value.im ? '<c16' : `<${numberTypeOf(value.re)}`, value);
}

function arrayPieces(descr: string, { shape, re, im }: NumericArray): LazyPiece[] {
  const pieces = [() => npyHeader(descr, shape)];
  const step = im ? PIECE_ENTRIES : (16 * PIECE_ENTRIES) / re.BYTES_PER_ELEMENT;
  for (let first = 0; first < re.length; first += step) {
    const cut = (part: NumericData): NumericData => part.subarray(first, first + step);
    pieces.push(() => (im ? complexBytes(cut(re), cut(im), interleaved) : bytesOf(cut(re))));
  }
  return pieces;
}

/** An archive as `numpy.savez` writes it, in pieces of at most 64 KiB that hold no copy of the arrays. */
export function npzPieces(arrays: Readonly<Record<string, NumpyValue>>): Archive {
  return zipPieces(Object.entries(arrays).map(([name, value]) => [`${name}.npy`, npyPieces(value)]));
}

export function writeNpy(value: NumpyValue): Uint8Array {
  return joined(npyPieces(value));
}

export function writeNpz(arrays: Readonly<Record<string, NumpyValue>>): Uint8Array {
  return joined(npzPieces(arrays).pieces);
}

function textPieces(texts: readonly string[], shape: readonly number[]): LazyPiece[] {
  const width = texts.reduce((widest, text) => Math.max(widest, [...text].length), 1);
  const codePoints = new Uint32Array(texts.length * width);
  texts.forEach((text, index) => {
    codePoints.set(
      Array.from(text, (character) => character.codePointAt(0) ?? 0),
      index * width,
    );
  });
  return arrayPieces(`<U${width}`, { shape, re: codePoints });
}

/** All that comes before the data. */
export function npyHeader(descr: string, shape: readonly number[]): Uint8Array {
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const text = `${NPY_MAGIC}\x01\x00..{'descr': '${descr}', 'fortran_order': False, 'shape': (${tuple}), }`;
  const length = Math.ceil((text.length + 1) / HEADER_ALIGNMENT) * HEADER_ALIGNMENT;
  const bytes = Uint8Array.from(`${text.padEnd(length - 1)}\n`, (character) => character.charCodeAt(0));
  viewOf(bytes).setUint16(8, length - 10, true);
  return bytes;
}
