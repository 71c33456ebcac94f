// What a file's variables are, before any of their numbers is read.

import type { ComplexArray } from '../../math/complex-array.ts';

/** What a file holds, described without reading the numbers, so that only the chosen variable costs memory. */
export type Stored = StoredNumbers | StoredCells | StoredStructs | StoredOther;

export interface StoredNumbers {
  kind: 'numbers';
  shape: readonly number[];
  /** Whether the file stores an imaginary part. */
  complex: boolean;
  /** Row-major. */
  read(): ComplexArray;
}

export interface StoredCells {
  kind: 'cells';
  shape: readonly number[];
  /** Column-major, as MATLAB counts them. */
  items(): Stored[];
}

export interface StoredStructs {
  kind: 'structs';
  shape: readonly number[];
  /** Column-major, as MATLAB counts them. */
  items(): Variables[];
}

export interface StoredOther {
  kind: 'other';
  /** Completes "x is …". */
  description: string;
  /** What would make it readable. */
  advice?: string;
}

export type Variables = Map<string, Stored>;

export function storedArray(array: ComplexArray): StoredNumbers {
  return { kind: 'numbers', shape: array.shape, complex: array.im.some((part) => part !== 0), read: () => array };
}

export const SPARSE: StoredOther = { kind: 'other', description: 'a sparse matrix', advice: 'Save full(H).' };
export const TEXT: StoredOther = { kind: 'other', description: 'text' };
export const LOGICAL: StoredOther = { kind: 'other', description: 'logical', advice: 'Save double(H).' };
export const OBJECT: StoredOther = {
  kind: 'other',
  description: 'an object, such as a table, a string or a fi array',
  advice: 'Save plain numbers, with double(H) or table2array(H).',
};
