// The codes of MathWorks, "MAT-File Format", tables 1-1 (data types) and 1-3 (array classes).

import type { NumberType } from '../core/binary.ts';

export const MAT_HEADER_BYTES = 128;
export const MATRIX_ELEMENT = 14;
export const COMPRESSED_ELEMENT = 15;
export const COMPLEX_FLAG = 0x800;
export const LOGICAL_FLAG = 0x200;

export const ARRAY_CLASS = { cell: 1, struct: 2, char: 4, sparse: 5, opaque: 17 } as const;

export const NUMBER_CODES: readonly { type: NumberType; element: number; arrayClass: number }[] = [
  { type: 'f8', element: 9, arrayClass: 6 },
  { type: 'f4', element: 7, arrayClass: 7 },
  { type: 'i1', element: 1, arrayClass: 8 },
  { type: 'u1', element: 2, arrayClass: 9 },
  { type: 'i2', element: 3, arrayClass: 10 },
  { type: 'u2', element: 4, arrayClass: 11 },
  { type: 'i4', element: 5, arrayClass: 12 },
  { type: 'u4', element: 6, arrayClass: 13 },
  { type: 'i8', element: 12, arrayClass: 14 },
  { type: 'u8', element: 13, arrayClass: 15 },
];
