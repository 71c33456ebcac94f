// Level 4 MAT-files, after MathWorks, "MAT-File Format": each matrix has five 32-bit words, a name and its numbers.

import { byteSize, damaged, fromColumnMajor, type NumberType, readNumbers, viewOf } from '../core/binary.ts';
import type { Budget } from '../core/budget.ts';
import { SPARSE, type Stored, TEXT, type Variables } from '../core/stored.ts';

const HEADER_BYTES = 20;
const LONGEST_NAME = 256;
const PRECISIONS: readonly NumberType[] = ['f8', 'f4', 'i4', 'i2', 'u2', 'u1'];

interface Matrix {
  name: string;
  stored: Stored;
  /** In bytes, with the header. */
  length: number;
}

/** The format has no signature, but no text starts with a valid header. */
export function isMat4(bytes: Uint8Array): boolean {
  return openMatrix(bytes) !== undefined;
}

export function openMat4(bytes: Uint8Array, budget: Budget): Variables {
  const variables: Variables = new Map();
  for (let rest = bytes; rest.length > 0; ) {
    budget.spendEntries(1);
    const matrix = openMatrix(rest);
    if (!matrix || matrix.length > rest.length) throw damaged('.mat', 'it ends inside a variable');
    variables.set(matrix.name, matrix.stored);
    rest = rest.subarray(matrix.length);
  }
  return variables;
}

function openMatrix(bytes: Uint8Array): Matrix | undefined {
  if (bytes.length < HEADER_BYTES) return undefined;
  // The first word's decimal digits are the byte order (0 little, 1 big), 0, the precision and the kind.
  const littleEndian = viewOf(bytes).getUint32(0, true) < 1000;
  const [code, rows, columns, imaginary, nameLength] = readNumbers(bytes, 'u4', littleEndian, 5);
  const digits = littleEndian ? code : code - 1000;
  const type: NumberType | undefined = PRECISIONS[Math.floor(digits / 10)];
  const kind = digits % 10;
  if (!type || kind > 2 || imaginary > 1 || nameLength < 1 || nameLength > LONGEST_NAME) return undefined;
  const start = HEADER_BYTES + nameLength;
  const partBytes = rows * columns * byteSize(type);
  const part = (index: number): Float64Array =>
    readNumbers(bytes.subarray(start + index * partBytes), type, littleEndian, rows * columns);
  const shape = [rows, columns];
  const numbers: Stored = {
    kind: 'numbers',
    shape,
    complex: imaginary === 1,
    read: () => fromColumnMajor(shape, part(0), imaginary ? part(1) : undefined),
  };
  return {
    name: String.fromCharCode(...bytes.subarray(HEADER_BYTES, start - 1)),
    stored: [numbers, TEXT, SPARSE][kind],
    length: start + (1 + imaginary) * partBytes,
  };
}
