// The bound on the memory that reading one file may take.

import { elementCount } from '../../math/complex-array.ts';
import { InputError } from '../../messages/input-error.ts';

/** 2 GB of complex doubles. */
const DEFAULT_MAX_ELEMENTS = 2 ** 27;
/** A complex double, and half as much again for the cells and structs around it. */
const BYTES_PER_ELEMENT = 24;
const SPARE_BYTES = 8 << 20;
/** About what one variable, cell or field costs to describe. */
const ENTRY_BYTES = 160;

/** What reading one file may cost. Every charge comes before the allocation that it stands for. */
export class Budget {
  private readonly maxElements: number;
  bytesLeft: number;

  constructor(maxElements: number = DEFAULT_MAX_ELEMENTS) {
    this.maxElements = maxElements;
    this.bytesLeft = maxElements * BYTES_PER_ELEMENT + SPARE_BYTES;
  }

  checkShape(shape: readonly number[]): void {
    if (elementCount(shape) <= this.maxElements) return;
    throw new InputError(
      'channel',
      `The array holds ${elementCount(shape)} numbers, and at most ${this.maxElements} fit. Split it into smaller files.`,
      'too-large',
    );
  }

  spendBytes(bytes: number): void {
    this.bytesLeft -= bytes;
    if (this.bytesLeft >= 0) return;
    throw new InputError(
      'channel',
      `The file unpacks to too much. Save the channel alone as .npy, with at most ${this.maxElements} numbers in a file.`,
      'too-large',
    );
  }

  spendEntries(count: number): void {
    this.spendBytes(count * ENTRY_BYTES);
  }
}
