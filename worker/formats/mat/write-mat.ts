import { permuteAxes } from '../../math/complex-array.ts';
import {
  bytesOf,
  concatenate,
  type NumericArray,
  type NumericData,
  numberTypeOf,
  scalarArray,
} from '../core/numeric-array.ts';
import { ARRAY_CLASS, COMPLEX_FLAG, MAT_HEADER_BYTES, MATRIX_ELEMENT, NUMBER_CODES } from './mat-codes.ts';

/**
 * A string is a row of characters, a list is an N × 1 cell array, `{struct: {…}}` is a struct and `{struct: [{…}]}` an
 * N × 1 struct array. An array's shape is MATLAB's `size`; one with a single axis is a column.
 */
export type MatValue = NumericArray | number | string | readonly MatValue[] | { struct: MatFields | MatFields[] };

export interface MatFields {
  readonly [name: string]: MatValue;
}

const NAME = /^[A-Za-z]\w{0,62}$/;
const FIELD_NAME_BYTES = 64;
const UTF16_ELEMENT = 17;
const EMPTY: NumericArray = { shape: [0, 0], re: new Float64Array(0) };
const encoder = new TextEncoder();

/** A level 5 MAT-file, which MATLAB, Octave and SciPy all load. */
export function writeMat(variables: MatFields): Uint8Array {
  const header = new Uint8Array(MAT_HEADER_BYTES);
  header.set(encoder.encode('MATLAB 5.0 MAT-file, written by beamcheck'.padEnd(116)));
  header.set(encoder.encode('\x00\x01IM'), 124);
  return concatenate([header, ...Object.entries(variables).map(([name, value]) => matrix(value, checkedName(name)))]);
}

function matrix(value: MatValue, name: string = ''): Uint8Array {
  const wrap = (flags: number, size: readonly number[], content: Uint8Array[]): Uint8Array => {
    const head = [numbers(Uint32Array.of(flags, 0)), numbers(Int32Array.from(size)), text(name)];
    return element(MATRIX_ELEMENT, concatenate([...head, ...content]));
  };
  if (typeof value === 'number') return matrix(scalarArray(value), name);
  if (typeof value === 'string') {
    const units = Uint16Array.from({ length: value.length }, (_, index) => value.charCodeAt(index));
    return wrap(ARRAY_CLASS.char, [value ? 1 : 0, value.length], [element(UTF16_ELEMENT, bytesOf(units))]);
  }
  if ('struct' in value) {
    const structs = [value.struct].flat();
    return wrap(ARRAY_CLASS.struct, [structs.length, 1], structContent(structs));
  }
  if (!('re' in value))
    return wrap(
      ARRAY_CLASS.cell,
      [value.length, 1],
      value.map((item) => matrix(item)),
    );
  const parts = value.im ? [value.re, value.im] : [value.re];
  return wrap(
    codesOf(value.re).arrayClass | (value.im ? COMPLEX_FLAG : 0),
    [...value.shape, 1, 1].slice(0, Math.max(2, value.shape.length)),
    parts.map((part) => numbers(toColumnMajor(part, value.shape))),
  );
}

/** A field that some structs of an array lack is `[]` there, as in MATLAB. */
function structContent(structs: readonly MatFields[]): Uint8Array[] {
  const names = [...new Set(structs.flatMap(Object.keys))].map(checkedName);
  return [
    numbers(Int32Array.of(FIELD_NAME_BYTES)),
    text(names.map((name) => name.padEnd(FIELD_NAME_BYTES, '\0')).join('')),
    ...structs.flatMap((fields) => names.map((name) => matrix(fields[name] ?? EMPTY))),
  ];
}

function toColumnMajor(data: NumericData, shape: readonly number[]): NumericData {
  const values = data instanceof Float64Array ? data : Float64Array.from(data);
  const reversedAxes = shape.map((_, axis) => shape.length - 1 - axis);
  const result = data.slice();
  result.set(permuteAxes({ shape, re: values, im: values }, reversedAxes).re);
  return result;
}

function numbers(data: NumericData): Uint8Array {
  return element(codesOf(data).element, bytesOf(data));
}

function text(ascii: string): Uint8Array {
  return numbers(Int8Array.from(encoder.encode(ascii)));
}

/** A tag and its data, padded to 8 bytes. Up to 4 bytes share the tag's word: Octave needs that of a struct. */
function element(type: number, data: Uint8Array): Uint8Array {
  const isSmall = data.length > 0 && data.length <= 4;
  const tag = bytesOf(isSmall ? Uint16Array.of(type, data.length) : Uint32Array.of(type, data.length));
  return concatenate([tag, data, new Uint8Array(-(tag.length + data.length) & 7)]);
}

function codesOf(data: NumericData): (typeof NUMBER_CODES)[number] {
  const type = numberTypeOf(data);
  return NUMBER_CODES.filter((codes) => codes.type === type)[0];
}

function checkedName(name: string): string {
  if (!NAME.test(name)) throw new RangeError(`"${name}" is not a MATLAB name.`);
  return name;
}
