// Numbers out of bytes, for every binary format.

import { type ComplexArray, permuteAxes } from '../../math/complex-array.ts';
import { InputError } from '../../messages/input-error.ts';

/** A stored number's type, named as NumPy does: its kind and its size in bytes. */
export type NumberType = 'i1' | 'i2' | 'i4' | 'i8' | 'u1' | 'u2' | 'u4' | 'u8' | 'f2' | 'f4' | 'f8';

const READERS: Record<NumberType, (view: DataView, offset: number, littleEndian: boolean) => number> = {
  i1: (view, offset) => view.getInt8(offset),
  i2: (view, offset, littleEndian) => view.getInt16(offset, littleEndian),
  i4: (view, offset, littleEndian) => view.getInt32(offset, littleEndian),
  i8: (view, offset, littleEndian) => Number(view.getBigInt64(offset, littleEndian)),
  u1: (view, offset) => view.getUint8(offset),
  u2: (view, offset, littleEndian) => view.getUint16(offset, littleEndian),
  u4: (view, offset, littleEndian) => view.getUint32(offset, littleEndian),
  u8: (view, offset, littleEndian) => Number(view.getBigUint64(offset, littleEndian)),
  f2: (view, offset, littleEndian) => halfToNumber(view.getUint16(offset, littleEndian)),
  f4: (view, offset, littleEndian) => view.getFloat32(offset, littleEndian),
  f8: (view, offset, littleEndian) => view.getFloat64(offset, littleEndian),
};

export function isNumberType(name: string): name is NumberType {
  return Object.hasOwn(READERS, name);
}

export function byteSize(type: NumberType): number {
  return Number(type[1]);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Reads `count` numbers, `stride` bytes apart. The caller has checked that the bytes are there. */
export function readNumbers(
  bytes: Uint8Array,
  type: NumberType,
  littleEndian: boolean,
  count: number,
  stride: number = byteSize(type),
): Float64Array {
  const view = viewOf(bytes);
  const read = READERS[type];
  const values = new Float64Array(count);
  // The two usual types have loops of their own: a call through the table takes several times as long as the reading.
  if (type === 'f8') for (let k = 0; k < count; k++) values[k] = view.getFloat64(k * stride, littleEndian);
  else if (type === 'f4') for (let k = 0; k < count; k++) values[k] = view.getFloat32(k * stride, littleEndian);
  else for (let k = 0; k < count; k++) values[k] = read(view, k * stride, littleEndian);
  return values;
}

export function fromColumnMajor(shape: readonly number[], re: Float64Array, im?: Float64Array): ComplexArray {
  const reversed = { shape: shape.toReversed(), re, im: im ?? new Float64Array(re.length) };
  return permuteAxes(
    reversed,
    shape.map((_, axis) => shape.length - 1 - axis),
  );
}

export function startsWith(bytes: Uint8Array, magic: string, offset: number = 0): boolean {
  return [...magic].every((character, index) => bytes[offset + index] === character.charCodeAt(0));
}

export function damaged(format: string, cause: string): InputError {
  return new InputError(
    'channel',
    `The ${format} file is damaged or cut short: ${cause}. Save it again; with curl, send it by --data-binary.`,
  );
}

/** IEEE 754 binary16: a sign, 5 bits of exponent and 10 of fraction. */
function halfToNumber(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  if (exponent === 0x1f) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}
