import { DFT_SIGN, fitsConjugatedCodebook, regradeNumbers, SWAPPED_FIELDS } from '../../scheme-kit/replay-mistakes.ts';
import type { Mistake } from '../../scheme-kit/scheme.ts';

function reverseDigits(value: number, base: number, length: number): number {
  const digits = Array.from({ length }, (_, k) => Math.floor(value / base ** k) % base);
  return value < base ** length ? digits.reduce((number, digit) => number * base + digit, 0) : value;
}

export const QEGT_MISTAKES: readonly Mistake[] = [
  { ...DFT_SIGN, fits: (trial) => (trial.parameters.codebook === 'dft' ? fitsConjugatedCodebook(trial) : undefined) },
  {
    ...SWAPPED_FIELDS,
    name: 'a grid index with the last antenna as its most significant digit',
    fits(trial) {
      const phases = (trial.size?.nt ?? 1) - 1;
      if (trial.parameters.codebook !== 'grid' || phases === 0) return undefined;
      const base = 2 ** (Number(trial.parameters.bits) / phases);
      return regradeNumbers(trial, ['index'], (index) => reverseDigits(index, base, phases));
    },
  },
];
