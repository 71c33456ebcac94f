import type { ComplexArray } from '../math/complex-array.ts';
import type { Fit, Mistake, Trial, Values } from './scheme.ts';

export function isComplexArray(value: unknown): value is ComplexArray {
  return typeof value === 'object' && value !== null && 're' in value && value.re instanceof Float64Array;
}

export function conjugated(array: ComplexArray): ComplexArray {
  return { ...array, im: array.im.map((y) => -y) };
}

/** A number or a list of numbers as a list; undefined for anything else. */
export function numbersIn(value: unknown): number[] | undefined {
  const list: unknown[] = [value].flat();
  return list.every((entry) => typeof entry === 'number') ? list : undefined;
}

/** Changes a number, or those in a list or a list of lists. `position` counts along the innermost list. */
export function mapNumbers(value: unknown, change: (value: number, position: number) => number): unknown {
  const one = (entry: unknown, position: number): unknown =>
    typeof entry === 'number' ? change(entry, position) : entry;
  if (!Array.isArray(value)) return one(value, 0);
  return value.map((entry, position) => (Array.isArray(entry) ? entry.map(one) : one(entry, position)));
}

/** Those of the named fields that are present, changed; undefined if none is. */
export function changedFields(
  values: Values,
  names: readonly string[],
  change: (value: unknown, name: string) => unknown,
): Values | undefined {
  const present = names.filter((name) => values[name] !== undefined);
  return present.length > 0 ? Object.fromEntries(present.map((name) => [name, change(values[name], name)])) : undefined;
}

/**
 * For code that writes feedback in a way of its own, and so also reads it that way. `meant` has the fields as the
 * scheme writes what that code means by the trial's feedback.
 */
export function regradeFeedback(trial: Trial, meant: Values | undefined): Fit {
  if (!meant) return undefined;
  const feedback = { ...trial.feedback, ...meant };
  return trial.regrade(trial.operation === 'precoder' ? { request: { feedback } } : { response: { feedback } });
}

/** The same, where each number of the named fields is translated by itself. */
export function regradeNumbers(
  trial: Trial,
  names: readonly string[],
  meant: (value: number, position: number) => number,
): Fit {
  return regradeFeedback(
    trial,
    changedFields(trial.feedback ?? {}, names, (value) => mapNumbers(value, meant)),
  );
}

/** The same for symbols' labels, which `encode` reads and `detect` writes. */
export function regradeLabels(trial: Trial, meant: (label: number) => number): Fit {
  const [request, response] = [trial.request, trial.response].map((values) =>
    changedFields(values, ['labels'], (labels) => mapNumbers(labels, meant)),
  );
  return (request ?? response) && trial.regrade({ request, response });
}

/** The answer's `precoder` or `codewords`, conjugated. */
export function conjugatedResult({ response }: Trial): Values | undefined {
  return changedFields(response, ['precoder', 'codewords'], (value) =>
    isComplexArray(value) ? conjugated(value) : value,
  );
}

/** A search of conjugated codewords chooses as a right one does on the conjugated channel: |H·w̄| = |H̄·w|. */
export function fitsConjugatedCodebook(trial: Trial): Fit {
  const { channel } = trial.request;
  const request = isComplexArray(channel) ? { channel: conjugated(channel) } : {};
  const { receiveWeights } = trial.response;
  const combiner = isComplexArray(receiveWeights) && { receiveWeights: conjugated(receiveWeights) };
  return trial.regrade({ request, response: { ...conjugatedResult(trial), ...combiner } });
}

export function reverseBits(value: number, width: number): number {
  if (value < 0 || value >= 2 ** width) return value;
  let reversed = 0;
  for (let bit = 0; bit < width; bit++) reversed = 2 * reversed + (Math.floor(value / 2 ** bit) % 2);
  return reversed;
}

type Wording = Omit<Mistake, 'fits'>;

// Mistakes that several schemes replay, each in its own way.

export const INDICES_FROM_ONE: Wording = {
  id: 'indices-from-one',
  name: 'indices counted from 1',
  advice: "Every index starts at 0. Subtract 1 from what MATLAB's max returns, and add 1 before a look-up.",
};

export const REVERSED_BITS: Wording = {
  id: 'reversed-bits',
  name: 'indices with their bits reversed',
  advice: 'Check which end of the field holds the most significant bit, and whether an FFT left its output unsorted.',
};

export const DFT_SIGN: Wording = {
  id: 'dft-sign',
  name: 'the other sign in the DFT',
  advice: 'The exponent is +j2π…, as in an inverse FFT; fft and dftmtx have −j2π….',
};

export const FLOOR_FOR_ROUND: Wording = {
  id: 'floor-for-round',
  name: 'angles rounded down',
  advice: 'Round to the nearest level. A cast to an integer and a right shift both round down.',
};

export const WEAKEST_EIGENVECTOR: Wording = {
  id: 'weakest-eigenvector',
  name: 'the weakest eigenvector in place of the strongest',
  advice: 'eig and eigh sort the eigenvalues in rising order, so the strongest comes last.',
};

export const SWAPPED_FIELDS: Omit<Wording, 'name'> = {
  id: 'swapped-fields',
  advice: 'The values are right, but in the wrong places. Check the order in which they are packed.',
};
