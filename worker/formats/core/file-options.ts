// What a user can tell the readers of a file, and what they tell back beside the numbers.

import type { ComplexForm } from './pairs.ts';

export const RAW_TYPES = ['complex64', 'complex128', 'int16'] as const;
export type RawType = (typeof RAW_TYPES)[number];

export interface FileOptions {
  /** A name, or a path into cells and structs such as `csi{3}.csi`. */
  variable?: string;
  /** The readers join `pairs`. Any other form only tells them that a last axis of two is no pair. */
  complex?: ComplexForm;
  /** The file is bare samples of this type. */
  dtype?: RawType;
  /** The ports of S-parameters, counted from 1. */
  rxPorts?: readonly number[];
  txPorts?: readonly number[];
  /** Checked before allocating or inflating. */
  maxElements?: number;
}

/**
 * What a header says that the columns are. `parts` are named as real or imaginary, and `ports` are S-parameters, which
 * are read as [frequency][rx][tx].
 */
export type ColumnKind = 'parts' | 'rx' | 'subcarrier' | 'ports';
