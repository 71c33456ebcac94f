import { deflateSync } from 'node:zlib';
import { MAT_HEADER_BYTES } from '../mat/mat-codes.ts';

/** A .npy file with any header, true or not. */
export function npyFile(descr: string, shape: string, data: Uint8Array, fortranOrder: string = 'False'): Buffer {
  const header = `{'descr': ${descr}, 'fortran_order': ${fortranOrder}, 'shape': (${shape}), }\n`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, 'latin1'),
    data,
  ]);
}

/** Turns a level 5 file of one variable into what `save -v7` writes. */
export function compressedMat(plain: Uint8Array): Buffer {
  const packed = deflateSync(plain.subarray(MAT_HEADER_BYTES));
  const tag = new Uint8Array(Uint32Array.of(15, packed.length).buffer);
  return Buffer.concat([plain.subarray(0, MAT_HEADER_BYTES), tag, packed]);
}

/** A level 4 file holding the complex 1 × 2 matrix H = [1+3i, 2+4i]. */
export const MAT4 = Buffer.concat([
  new Uint8Array(Uint32Array.of(0, 1, 2, 1, 2).buffer),
  Buffer.from('H\0'),
  new Uint8Array(Float64Array.of(1, 2, 3, 4).buffer),
]);

export const OCTAVE_TEXT = `# Created by Octave
# name: s
# type: scalar struct
# ndims: 2
 1 1
# length: 1
# name: c
# type: cell
# rows: 1
# columns: 2
# name: <cell-element>
# type: complex matrix
# rows: 1
# columns: 2
 (1,2) (3,-4)

# name: <cell-element>
# type: int16 matrix
# ndims: 2
 1 2
  5
  6
`;
