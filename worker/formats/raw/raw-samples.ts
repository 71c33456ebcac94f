// Samples without a header, as GNU Radio, `tofile` and `fwrite` save them: little-endian, I and then Q.

import { InputError } from '../../messages/input-error.ts';
import { byteSize, type NumberType, readNumbers } from '../core/binary.ts';
import type { RawType } from '../core/file-options.ts';
import { hint } from '../core/hint.ts';
import type { StoredNumbers } from '../core/stored.ts';

const PART_TYPES: Record<RawType, NumberType> = { complex64: 'f4', complex128: 'f8', int16: 'i2' };
const SAMPLED_PARTS = 256;

export function openRawSamples(bytes: Uint8Array, dtype: RawType, warnings: string[]): StoredNumbers {
  const type = PART_TYPES[dtype];
  const stride = 2 * byteSize(type);
  const count = bytes.length / stride;
  const likely = likelyType(bytes);
  const advice = likely && likely !== dtype ? ` The bytes look like ${likely}: try ${hint({ dtype: likely })}` : '';
  if (!Number.isInteger(count)) {
    const cause = `The file has ${bytes.length} bytes, which is no whole number of ${dtype} samples of ${stride} bytes.`;
    throw new InputError('dtype', `${cause}${advice || ' It may be cut short, or have a header'}.`);
  }
  if (advice) warnings.push(`The samples were read as ${dtype}.${advice}.`);
  const part = (index: number): Float64Array =>
    readNumbers(bytes.subarray(index * byteSize(type)), type, true, count, stride);
  return { kind: 'numbers', shape: [count], complex: true, read: () => ({ shape: [count], re: part(0), im: part(1) }) };
}

/** For a file that is neither text nor of a known format. */
export function rawSamplesAdvice(bytes: Uint8Array): string {
  const dtype = likelyType(bytes) ?? 'complex64';
  return `If it is raw samples, add ${hint({ dtype })} and give nr and nt (the types are complex64, complex128 and int16). Otherwise save it as CSV, .npy, .mat or JSON.`;
}

/** Bytes of another type give floats of absurd sizes. Singles can pass for doubles, so they are tried first. */
function likelyType(bytes: Uint8Array): RawType | undefined {
  const first = bytes.findIndex(Boolean);
  if (first < 0) return undefined;
  const sample = bytes.subarray(first - (first % 16));
  const isPlausible = (type: NumberType): boolean => {
    const count = Math.min(SAMPLED_PARTS, Math.floor(sample.length / byteSize(type)));
    const sizes = readNumbers(sample, type, true, count).map(Math.abs);
    // Doubles with few digits read as singles that are 0 in every other place.
    if (type === 'f4' && sizes.every((size, index) => index % 2 === 1 || size === 0)) return false;
    const absurd = sizes.filter((size) => size !== 0 && !(size > 1e-18 && size < 1e12));
    return count > 0 && absurd.length <= count / 16;
  };
  return isPlausible('f4') ? 'complex64' : isPlausible('f8') ? 'complex128' : 'int16';
}
