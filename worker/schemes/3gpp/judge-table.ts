import { describeShape } from '../../math/complex-array.ts';
import { asArray, asStack, page, zeros } from '../../math/matrix.ts';
import { bestIndex } from '../../math/ties.ts';
import { brief, type Evidence, Rejection } from '../../scheme-kit/judging/rejection.ts';
import { mismatchUpToCommonPhase } from '../../scheme-kit/judging/same-precoder.ts';
import { spend } from '../../scheme-kit/judging/work-meter.ts';
import type { Precoder } from '../../scheme-kit/scheme.ts';
import type { Tolerance } from '../../scheme-kit/tolerance.ts';
import { layers, type Table } from './standard.ts';

export function failureOfStandard(field: string, detail: string, evidence?: Evidence): Rejection {
  return new Rejection(field, `A failure of the standard: ${detail}.`, evidence);
}

/** The other end assumes the table's entry, so only one phase common to all columns is free. */
export function checkTableEntry(expected: Precoder, actual: Precoder, tolerance: Tolerance): void {
  const [shape, actualShape] = [asArray(expected).shape, asArray(actual).shape];
  if (shape.join() !== actualShape.join()) {
    const detail = `precoder must be ${describeShape(shape)}, but it is ${describeShape(actualShape)}`;
    throw failureOfStandard('precoder', detail, { expected: shape, actual: actualShape });
  }
  const [wanted, given] = [asStack(expected), asStack(actual)];
  for (let k = 0; k < wanted.pages; k++) {
    const error = mismatchUpToCommonPhase(page(wanted, k), page(given, k));
    if (error <= tolerance.entry) continue;
    const where = 'pages' in expected ? ` on subcarrier ${k}` : '';
    const detail = `precoder is not the table's entry for its indices, but off by ${brief(error, 3)}${where}`;
    throw failureOfStandard('precoder', detail, { expected: page(wanted, k), actual: page(given, k) });
  }
}

/**
 * The entries that a precoder without feedback stands for: one a subband, all in one group. In mode 2 several groups
 * may give it. Throws a `Rejection` if none does.
 */
export function* identifyEntries(
  precoder: Precoder,
  table: Table,
  subbandSize: number,
  tolerance: Tolerance,
): Generator<number[]> {
  const { codewords, groupSize } = table;
  const given = asStack(precoder);
  const W = zeros(codewords.rows, codewords.cols);
  function errorsOn(subcarrier: number, first: number, length: number): number[] {
    const own = page(given, subcarrier);
    spend(length * (50 + 10 * W.re.length));
    return Array.from({ length }, (_, k) => mismatchUpToCommonPhase(codewords.write(first + k, W), own));
  }
  const nearest = (errors: number[]): number => bestIndex(errors.map((error) => -error));

  function entriesInGroup(first: number): number[] | undefined {
    const entries: number[] = [];
    for (let k = 0; k < given.pages; k++) {
      if (k % subbandSize === 0) entries.push(first + nearest(errorsOn(k, first, groupSize)));
      if (errorsOn(k, entries[entries.length - 1], 1)[0] > tolerance.entry) return undefined;
    }
    return entries;
  }
  let isFound = false;
  for (let first = 0; first < codewords.pages; first += groupSize) {
    const entries = entriesInGroup(first);
    isFound ||= entries !== undefined;
    if (entries) yield entries;
  }
  if (isFound) return;

  const errors = errorsOn(0, 0, codewords.pages);
  const entry = nearest(errors);
  if (errors[entry] <= tolerance.entry) {
    throw failureOfStandard('precoder', 'no one report gives this precoder on all subcarriers');
  }
  const detail = `precoder is not in the table for ${layers(given.cols)}, whose nearest entry is off by ${brief(errors[entry], 3)}`;
  throw failureOfStandard('precoder', detail, { expected: codewords.at(entry), actual: page(given, 0) });
}
