// Seeded damage to a sample, for the fuzz tests of the readers.

import * as fc from 'fast-check';

export const FUZZ = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 400) };

/** The sample with a few bytes changed, and often cut short. */
export function damagedCopies(
  sample: Uint8Array,
  byte = fc.oneof(fc.nat(255), fc.nat(18), fc.constantFrom(0, 0x7f, 0xff, 0x39, 0x0a)),
) {
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(sample.length - 1)), byte), { maxLength: 4 });
  return fc.tuple(edits, fc.option(fc.noBias(fc.nat(sample.length)), { freq: 2 })).map(([changes, length]) => {
    const bytes = Uint8Array.from(sample);
    for (const [offset, value] of changes) bytes[offset] = value;
    return bytes.subarray(0, length ?? undefined);
  });
}

/** The same with the characters of `marks`, which leave it a text. */
export function mistypedCopies(sample: string, marks: string) {
  return damagedCopies(Buffer.from(sample), fc.constantFrom(...Buffer.from(marks)));
}
