import { fromDb } from '../../link/decibels.ts';
import { type ComplexArray, elementCount } from '../../math/complex-array.ts';
import { asArray, energy, page, type Stack } from '../../math/matrix.ts';
import {
  changedFields,
  conjugatedResult,
  fitsConjugatedCodebook,
  INDICES_FROM_ONE,
  isComplexArray,
  mapNumbers,
  REVERSED_BITS,
  regradeLabels,
  regradeNumbers,
  reverseBits,
} from '../../scheme-kit/replay-mistakes.ts';
import type { Fit, Mistake, Trial } from '../../scheme-kit/scheme.ts';
import { levelFields } from './levels.ts';
import { sentPrecoder } from './trial.ts';

/** The array with each matrix scaled to the norm of the model's, if the two are of one size. */
function withNormsOf(model: unknown, array: unknown): unknown {
  if (!isComplexArray(model) || !isComplexArray(array) || model.re.length !== array.re.length) return array;
  const length = elementCount(model.shape.slice(-2));
  const energyAt = ({ re, im }: ComplexArray, start: number): number =>
    energy({ re: re.subarray(start, start + length), im: im.subarray(start, start + length) });
  const factors = Array.from({ length: model.re.length / length }, (_, k) =>
    Math.sqrt(energyAt(model, k * length) / energyAt(array, k * length)),
  );
  if (!factors.every(Number.isFinite)) return array;
  const scale = (part: number, k: number): number => part * factors[Math.floor(k / length)];
  return { ...array, re: array.re.map(scale), im: array.im.map(scale) };
}

function fitsWrongNorm({ response, feedback, operation, reference, regrade }: Trial): Fit {
  const arrays = Object.keys(response).filter((name) => isComplexArray(response[name]));
  const hasWeights = operation === 'feedback' && isComplexArray(feedback?.weights);
  if (arrays.length === 0 && !hasWeights) return undefined;
  const right = reference();
  const weights = hasWeights && { feedback: { ...feedback, weights: withNormsOf(right.precoder, feedback?.weights) } };
  const scaled = changedFields(response, arrays, (array, name) => withNormsOf(right[name], array));
  return regrade({ response: { ...scaled, ...weights } });
}

function fitsReversedBits(trial: Trial): Fit {
  const { bits, firstBits = bits } = trial.parameters;
  if (trial.feedback?.indices !== undefined && typeof bits === 'number') {
    return regradeNumbers(trial, ['indices'], (index, at) => reverseBits(index, at > 0 ? bits : Number(firstBits)));
  }
  const count = trial.feedback?.index === undefined ? undefined : trial.table()?.pages;
  return count
    ? regradeNumbers(trial, ['index'], (index) => reverseBits(index, Math.ceil(Math.log2(count))))
    : undefined;
}

/** `source` says where the entry of a row and column lies within one of the answer's matrices. */
function rearranged(source: (row: number, column: number, F: Stack) => number): (trial: Trial) => Fit {
  return (trial) => {
    const field = trial.operation === 'codebook' ? 'codewords' : 'precoder';
    const precoder = trial.response[field];
    const right =
      isComplexArray(precoder) &&
      (trial.operation === 'codebook' ? trial.table() : sentPrecoder({ ...trial, response: trial.reference() }));
    if (!right || right.cols === 1 || right.re.length !== precoder.re.length) return undefined;
    const length = right.rows * right.cols;
    const moved = (parts: Float64Array): Float64Array =>
      parts.map(
        (_, k) => parts[k - (k % length) + source(Math.floor((k % length) / right.cols), k % right.cols, right)],
      );
    const meant = { ...right, re: moved(precoder.re), im: moved(precoder.im) };
    return trial.regrade({ response: { [field]: asArray(precoder.shape.length > 2 ? meant : page(meant, 0)) } });
  };
}

function reportedAs(names: readonly string[], undo: (value: number) => number): (trial: Trial) => Fit {
  return (trial) => {
    const response = changedFields(trial.response, names, (value) => mapNumbers(value, undo));
    return response && trial.regrade({ response });
  };
}

export const ANSWER_MISTAKES: readonly Mistake[] = [
  {
    ...INDICES_FROM_ONE,
    fits: (trial) =>
      regradeNumbers(trial, levelFields(trial.scheme), (index) => index - 1) ??
      regradeLabels(trial, (label) => label - 1),
  },
  { ...REVERSED_BITS, fits: fitsReversedBits },
  {
    id: 'degrees',
    name: 'angles in degrees',
    advice: 'Angles are in radians.',
    fits: (trial) => regradeNumbers(trial, ['phases', 'angles'], (angle) => (angle * Math.PI) / 180),
  },
  {
    id: 'conjugated-precoder',
    name: 'a conjugated precoder',
    advice:
      "Look for a row of NumPy's Vh taken as a column of V, MATLAB's ' in place of .', or re and im written in reverse.",
    fits(trial) {
      const response = conjugatedResult(trial);
      return response && trial.regrade({ response });
    },
  },
  {
    id: 'conjugated-codebook',
    name: 'a conjugated codebook',
    advice: 'Look for +j and −j exchanged in the table, or its re and im loaded in reverse.',
    fits: (trial) => trial.scheme.codebook && fitsConjugatedCodebook(trial),
  },
  {
    id: 'transposed-precoder',
    name: 'a precoder written column by column',
    advice: 'The precoder has a row for each antenna and a column for each stream, and JSON lists it row by row.',
    fits: rearranged((row, column, { rows }) => column * rows + row),
  },
  {
    id: 'reversed-streams',
    name: 'the streams in reverse order',
    advice: 'Check the order of the columns. eig and eigh put the strongest last.',
    fits: rearranged((row, column, { cols }) => row * cols + cols - 1 - column),
  },
  {
    id: 'wrong-norm',
    name: 'a wrong norm',
    advice: 'The direction is right and the scale is not. Look for a missing 1/√Nt or 1/√Ns, or a missing square root.',
    fits: fitsWrongNorm,
  },
  {
    id: 'db-for-linear',
    name: 'a gain or an SINR in dB',
    advice: 'Only fields whose names end in Db are in decibels.',
    fits: reportedAs(['gain', 'sinr'], fromDb),
  },
  {
    id: 'amplitude-gain',
    name: 'a gain that is not squared',
    advice: 'gain is a power: |zᴴHw|².',
    fits: reportedAs(['gain'], (gain) => gain * gain),
  },
];
