import type { ComplexArray } from '../../math/complex-array.ts';
import { InputError } from '../../messages/input-error.ts';
import { type ArrayFile, type FileOptions, readArrayFile } from '../array-file.ts';

export function read(content: string | Uint8Array, options?: FileOptions): ArrayFile {
  return readArrayFile(typeof content === 'string' ? Buffer.from(content) : content, options);
}

/** A shape and its entries on one line, such as `1×2: 1+2i 3`. */
export function show({ shape, re, im }: ComplexArray): string {
  const round = (value: number): number => Number(value.toPrecision(12));
  const entries = [...re].map((real, index) =>
    im[index] === 0 ? `${round(real)}` : `${round(real)}${im[index] > 0 ? '+' : ''}${round(im[index])}i`,
  );
  return `${shape.join('×')}: ${entries.join(' ')}`;
}

export function complexArray(shape: number[], re: number[], im: number[] = re.map(() => 0)): ComplexArray {
  return { shape, re: Float64Array.from(re), im: Float64Array.from(im) };
}

export function refusalOf(action: () => unknown): InputError {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error('The input was accepted.');
}
