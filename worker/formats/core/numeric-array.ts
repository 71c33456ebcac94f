// Arrays in the type that a writer saves them in.

import type { NumberType } from './binary.ts';

export type NumericData =
  Float64Array | Float32Array | Int8Array | Int16Array | Int32Array | Uint8Array | Uint16Array | Uint32Array;

/** A row-major array to write, in the type of its data. It is complex if it has `im`; a `ComplexArray` is one. */
export interface NumericArray {
  readonly shape: readonly number[];
  readonly re: NumericData;
  readonly im?: NumericData;
}

export function scalarArray(value: number): NumericArray {
  return { shape: [], re: Float64Array.of(value) };
}

export function numberTypeOf(data: NumericData): NumberType {
  const kind = data[Symbol.toStringTag][0].toLowerCase();
  return `${kind}${data.BYTES_PER_ELEMENT}` as NumberType;
}

/** In the machine's byte order, which is little-endian wherever Node and workerd are in common use. */
export function bytesOf(data: NumericData): Uint8Array {
  return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
}

export function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
