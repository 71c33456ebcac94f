// Level 5 MAT-files (save -v6, and -v7 which compresses each variable), after MathWorks, "MAT-File Format".

import { type ComplexArray, elementCount } from '../../math/complex-array.ts';
import { once } from '../../math/once.ts';
import { byteSize, damaged, fromColumnMajor, readNumbers, startsWith, viewOf } from '../core/binary.ts';
import type { Budget } from '../core/budget.ts';
import { adler32, inflateUpTo } from '../core/inflate.ts';
import { LOGICAL, OBJECT, SPARSE, type Stored, storedArray, TEXT, type Variables } from '../core/stored.ts';
import {
  ARRAY_CLASS,
  COMPLEX_FLAG,
  COMPRESSED_ELEMENT,
  LOGICAL_FLAG,
  MAT_HEADER_BYTES,
  MATRIX_ELEMENT,
  NUMBER_CODES,
} from './mat-codes.ts';

interface Source {
  littleEndian: boolean;
  budget: Budget;
}

interface Element {
  type: number;
  /** As the tag declares it; `data` is shorter where the bytes end first. */
  size: number;
  data: Uint8Array;
  /** What follows the element and its padding. */
  rest: Uint8Array;
}

/** Enough for a variable's class, size and name. */
const HEAD_BYTES = 512;
const MOST_DIMENSIONS = 32;
const LONGEST_NAME = 256;
const ZLIB_HEADER_BYTES = 2;
const EMPTY = storedArray({ shape: [0, 0], re: new Float64Array(0), im: new Float64Array(0) });

/** The version in a MAT-file's header: 1 for level 5, 2 for v7.3, and undefined for any other file. */
export function matVersion(bytes: Uint8Array): number | undefined {
  if (startsWith(bytes, 'IM', 126) && bytes[124] === 0) return bytes[125];
  return startsWith(bytes, 'MI', 126) && bytes[125] === 0 ? bytes[124] : undefined;
}

export function openMat5(bytes: Uint8Array, budget: Budget): Variables {
  const source = { littleEndian: startsWith(bytes, 'IM', 126), budget };
  const variables: Variables = new Map();
  for (let rest = bytes.subarray(MAT_HEADER_BYTES); rest.length > 0; ) {
    budget.spendEntries(1);
    const element = readElement(rest, source);
    if (element.data.length < element.size) throw damaged('.mat', 'it ends inside a variable');
    const [name, stored] =
      element.type === COMPRESSED_ELEMENT ? openCompressed(element.data, source) : openMatrix(element, source);
    // The variable without a name holds the insides of MATLAB's objects.
    if (name) variables.set(name, stored);
    rest = element.rest;
  }
  return variables;
}

function readElement(bytes: Uint8Array, { littleEndian }: Source): Element {
  if (bytes.length < 8) throw damaged('.mat', 'it ends inside a tag');
  const view = viewOf(bytes);
  const word = view.getUint32(0, littleEndian);
  if (word >>> 16) {
    // Up to 4 bytes of data share the tag.
    const size = word >>> 16;
    return { type: word & 0xffff, size, data: bytes.subarray(4, 4 + Math.min(size, 4)), rest: bytes.subarray(8) };
  }
  const size = view.getUint32(4, littleEndian);
  const padded = word === COMPRESSED_ELEMENT ? size : Math.ceil(size / 8) * 8;
  return { type: word, size, data: bytes.subarray(8, 8 + size), rest: bytes.subarray(8 + padded) };
}

function openCompressed(zlib: Uint8Array, source: Source): [string, Stored] {
  const first = (length: number): Uint8Array =>
    inflateUpTo(zlib.subarray(ZLIB_HEADER_BYTES), length, '.mat', source.budget);
  const head = readElement(first(HEAD_BYTES), source);
  return openMatrix(head, source, () => {
    const content = first(8 + Math.ceil(head.size / 8) * 8);
    if (adler32(content) !== viewOf(zlib).getUint32(zlib.length - 4)) {
      throw damaged('.mat', 'a variable fails its checksum');
    }
    return readElement(content, source).data;
  });
}

/** Describes an array from the start of its element; `whole` gives all of its data when the content is needed. */
function openMatrix(matrix: Element, source: Source, whole: () => Uint8Array = () => matrix.data): [string, Stored] {
  if (matrix.type !== MATRIX_ELEMENT) throw damaged('.mat', 'something other than an array stands where one should');
  if (matrix.size === 0) return ['', EMPTY];
  const flagsElement = readElement(matrix.data, source);
  const flags = numbersOf(flagsElement, 2, source)[0];
  const arrayClass = flags & 0xff;
  const second = readElement(flagsElement.rest, source);
  if (arrayClass === ARRAY_CLASS.opaque) return [nameOf(second.data), OBJECT];
  const shape = [...numbersOf(second, Math.min(second.size >>> 2, MOST_DIMENSIONS), source)];
  const name = readElement(second.rest, source);
  if (!shape.every((length) => Number.isInteger(length) && length >= 0)) throw damaged('.mat', 'a size is impossible');
  const contentOffset = matrix.data.length - name.rest.length;
  const content = (): Uint8Array => whole().subarray(contentOffset);
  return [nameOf(name.data), describe(flags, shape, matrix.size, content, source)];
}

function describe(flags: number, shape: number[], size: number, content: () => Uint8Array, source: Source): Stored {
  const arrayClass = flags & 0xff;
  const count = elementCount(shape);
  if (arrayClass === ARRAY_CLASS.char) return TEXT;
  if (arrayClass === ARRAY_CLASS.sparse) return SPARSE;
  if (arrayClass === ARRAY_CLASS.struct) {
    return { kind: 'structs', shape, items: once(() => readStructs(content(), count, source)) };
  }
  if (arrayClass === ARRAY_CLASS.cell) {
    return { kind: 'cells', shape, items: once(() => readCells(content(), count, source)) };
  }
  if (!NUMBER_CODES.some((codes) => codes.arrayClass === arrayClass)) return OBJECT;
  if (flags & LOGICAL_FLAG) return LOGICAL;
  if (count > size) throw damaged('.mat', `an array of ${shape.join(' × ')} has only ${size} bytes`);
  const complex = (flags & COMPLEX_FLAG) !== 0;
  return { kind: 'numbers', shape, complex, read: () => readArray(content(), shape, complex, source) };
}

function readArray(content: Uint8Array, shape: number[], complex: boolean, source: Source): ComplexArray {
  const real = readElement(content, source);
  const re = numbersOf(real, elementCount(shape), source);
  const im = complex ? numbersOf(readElement(real.rest, source), re.length, source) : undefined;
  return fromColumnMajor(shape, re, im);
}

function readCells(content: Uint8Array, count: number, source: Source): Stored[] {
  if (count * 8 > content.length) throw damaged('.mat', 'a cell array or struct has fewer entries than its size says');
  source.budget.spendEntries(count);
  const cells: Stored[] = [];
  for (let rest = content; cells.length < count; ) {
    const element = readElement(rest, source);
    cells.push(openMatrix(element, source)[1]);
    rest = element.rest;
  }
  return cells;
}

function readStructs(content: Uint8Array, count: number, source: Source): Variables[] {
  const widthElement = readElement(content, source);
  const width = numbersOf(widthElement, 1, source)[0];
  const { data, rest } = readElement(widthElement.rest, source);
  const fieldCount = width >= 1 ? Math.floor(data.length / width) : 0;
  source.budget.spendEntries(count + fieldCount);
  const names = Array.from({ length: fieldCount }, (_, index) =>
    nameOf(data.subarray(index * width, (index + 1) * width)),
  );
  const values = readCells(rest, count * fieldCount, source);
  return Array.from(
    { length: count },
    (_, index) => new Map(names.map((name, field) => [name, values[index * fieldCount + field]])),
  );
}

/** MATLAB stores numbers in the smallest type that holds them, whatever the array's class. */
function numbersOf({ type, size, data }: Element, count: number, source: Source): Float64Array {
  const codes = NUMBER_CODES.find(({ element }) => element === type);
  if (!codes || data.length < size || size !== count * byteSize(codes.type)) {
    throw damaged('.mat', 'an array does not hold the numbers that its size says');
  }
  return readNumbers(data, codes.type, source.littleEndian, count);
}

function nameOf(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.subarray(0, LONGEST_NAME)).split('\0')[0];
}
