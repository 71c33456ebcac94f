// NumPy's .npy: one array behind a header.

import { elementCount } from '../../math/complex-array.ts';
import { quoted } from '../../messages/wording.ts';
import { byteSize, damaged, fromColumnMajor, isNumberType, readNumbers, startsWith, viewOf } from '../core/binary.ts';
import { type Stored, type StoredOther, TEXT } from '../core/stored.ts';

export const NPY_MAGIC = '\x93NUMPY';
/** NumPy itself refuses headers over 10,000 bytes. */
const LONGEST_HEADER = 10_012;

interface Header {
  descr: string;
  fortranOrder: boolean;
  shape: number[];
  dataOffset: number;
}

/**
 * Describes a .npy file of `size` bytes from its first bytes; `whole` is called only when the numbers are read.
 * The layout is that of NumPy's `numpy.lib.format`, versions 1 to 3.
 */
export function openNpy(head: Uint8Array, size: number = head.length, whole: () => Uint8Array = () => head): Stored {
  const { descr, fortranOrder, shape, dataOffset } = readHeader(head);
  const [, order, kind, width] = /^([<>|=]?)([cfiu])(\d+)$/.exec(descr) ?? [];
  const complex = kind === 'c';
  const type = complex ? `f${Number(width) / 2}` : `${kind}${width}`;
  if (!isNumberType(type)) return unreadable(descr);
  const count = elementCount(shape);
  const stride = Number(width);
  if (size - dataOffset < count * stride) {
    throw damaged('.npy', `its shape (${shape.join(', ')}) needs more than the ${size - dataOffset} bytes that follow`);
  }
  if (size - dataOffset > count * stride) {
    throw damaged('.npy', 'more follows its array (for several arrays, use numpy.stack or numpy.savez)');
  }
  return {
    kind: 'numbers',
    shape,
    complex,
    read: () => {
      const data = whole().subarray(dataOffset);
      const part = (offset: number): Float64Array =>
        readNumbers(data.subarray(offset), type, order !== '>', count, stride);
      const re = part(0);
      const im = complex ? part(byteSize(type)) : new Float64Array(count);
      return fortranOrder ? fromColumnMajor(shape, re, im) : { shape, re, im };
    },
  };
}

/** How many bytes come before the numbers. */
export function npyHeaderLength(bytes: Uint8Array): number {
  if (bytes.length < 12 || !startsWith(bytes, NPY_MAGIC)) throw damaged('.npy', 'it has no header');
  const length = bytes[6] === 1 ? 10 + viewOf(bytes).getUint16(8, true) : 12 + viewOf(bytes).getUint32(8, true);
  if (length > LONGEST_HEADER) throw damaged('.npy', 'its header is too long');
  return length;
}

function readHeader(bytes: Uint8Array): Header {
  const dataOffset = npyHeaderLength(bytes);
  if (dataOffset > bytes.length) throw damaged('.npy', 'its header does not end');
  const text = String.fromCharCode(...bytes.subarray(10, dataOffset));
  const descr = /['"]descr['"]: ?(?:['"]([^'"]*)|\[)/.exec(text);
  const fortranOrder = /['"]fortran_order['"]: ?(True|False)/.exec(text);
  const lengths = /['"]shape['"]: ?\(([\dL, ]*)\)/.exec(text);
  if (!descr || !fortranOrder || !lengths) throw damaged('.npy', 'its header lacks the type, the order or the shape');
  const shape = (lengths[1].match(/\d+/g) ?? []).map(Number);
  if (!shape.every(Number.isSafeInteger)) throw damaged('.npy', 'its shape is impossible');
  return { descr: descr[1] ?? 'records', fortranOrder: fortranOrder[1] === 'True', shape, dataOffset };
}

function unreadable(descr: string): StoredOther {
  if (/^.?[US]/.test(descr)) return TEXT;
  if (/^.?O/.test(descr)) {
    return {
      kind: 'other',
      description: 'a pickled array of Python objects, which is never loaded because a pickle can run code',
      advice: 'NumPy pickles dicts and arrays of unequal shapes: save numpy.stack(arrays), or use numpy.savez.',
    };
  }
  if (descr === 'records') {
    return {
      kind: 'other',
      description: 'a structured array',
      advice: "Save the numbers alone, such as x['re'] + 1j * x['im'].",
    };
  }
  return { kind: 'other', description: `of the NumPy type ${quoted(descr)}`, advice: 'Save x.astype(complex).' };
}
