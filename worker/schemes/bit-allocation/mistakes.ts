import { circularDistance, levelAngle, wrapAngle } from '../../math/angle.ts';
import {
  changedFields,
  FLOOR_FOR_ROUND,
  INDICES_FROM_ONE,
  numbersIn,
  REVERSED_BITS,
  regradeFeedback,
  regradeNumbers,
  reverseBits,
  SWAPPED_FIELDS,
} from '../../scheme-kit/replay-mistakes.ts';
import type { Fit, Mistake, Trial } from '../../scheme-kit/scheme.ts';
import { quantisationError, quantisedPhase, uniformAllocation } from './allocations.ts';

/** The error of a phase with some bits, as mistaken code measures it. */
type ErrorRule = (phase: number, bits: number) => number;

/** The feedback's allocation, if it is one of the request's bits. */
function allocationOf({ feedback, parameters, size }: Trial): number[] | undefined {
  const [count, bits] = [(size?.nt ?? 1) - 1, Number(parameters.bits)];
  const given = numbersIn(
    feedback?.bitsPerPhase ?? (parameters.allocation === 'uniform' && uniformAllocation(count, bits)),
  );
  const isValid = given?.length === count && given.every((b) => Number.isInteger(b) && b >= 0);
  return isValid && given.reduce((sum, b) => sum + b, 0) === bits ? given : undefined;
}

function regradeLevels(meant: (level: number, bits: number) => number): (trial: Trial) => Fit {
  return (trial) => {
    const allocation = allocationOf(trial);
    return allocation && regradeNumbers(trial, ['levels'], (level, k) => meant(level, allocation[k] ?? 0));
  };
}

interface Quantisation {
  readonly phases: readonly { readonly ideal: number; readonly bits: number; readonly sent: number }[];
  readonly within: number;
}

function quantisationOf(trial: Trial): Quantisation | undefined {
  if (trial.operation !== 'feedback') return undefined;
  const [allocation, levels] = [allocationOf(trial), numbersIn(trial.feedback?.levels)];
  const ideal = allocation && numbersIn(trial.reference().idealPhases);
  if (!allocation || !ideal || levels?.length !== allocation.length) return undefined;
  const phases = allocation.map((bits, k) => ({ ideal: ideal[k], bits, sent: levelAngle(levels[k], bits) }));
  return { phases, within: trial.tolerance.entry };
}

/** A phase got its last bit only after its error had been the largest at every step, so no error left is above that. */
function isGreedyBy(error: ErrorRule, { phases, within }: Quantisation): boolean {
  const leastWon = phases.map(({ ideal, bits }) =>
    Math.min(...Array.from({ length: bits }, (_, b) => error(ideal, b))),
  );
  return phases.every(({ ideal, bits }, k) =>
    leastWon.every((won, other) => other === k || Math.min(error(ideal, bits), leastWon[k]) <= won + within),
  );
}

function isRounded({ phases, within }: Quantisation): boolean {
  return phases.every(({ ideal, bits, sent }) => circularDistance(ideal, sent) <= levelAngle(0.5, bits) + within);
}

function fitsFloor(trial: Trial): Fit {
  const answer = quantisationOf(trial);
  if (!answer) return undefined;
  const { phases, within } = answer;
  const isFloored = phases.every(
    ({ ideal, bits, sent }) => wrapAngle(ideal - sent + within) <= levelAngle(1, bits) + 2 * within,
  );
  if (!isFloored || trial.hasPassed || !isRounded(answer)) return isFloored;
  // The levels are also the nearest ones, so the fault can only be an allocation that rounding down led to.
  const error: ErrorRule = (phase, bits) => circularDistance(phase % levelAngle(1, bits), 0);
  const hasWrongAllocation = trial.regrade({ response: { gain: undefined } }) === false;
  return trial.parameters.allocation === 'greedy' && hasWrongAllocation && isGreedyBy(error, answer);
}

function unwrappedError(name: string, error: ErrorRule): Mistake {
  return {
    id: 'no-wrap',
    name,
    advice: 'An error is the distance around the circle, at most π, also before the first bit.',
    fits(trial) {
      const answer = trial.parameters.allocation === 'greedy' ? quantisationOf(trial) : undefined;
      if (!answer) return undefined;
      // Where the right rule gives the same allocation, this mistake explains no failure.
      const isRight = !trial.hasPassed && isGreedyBy(quantisationError, answer);
      return !isRight && isRounded(answer) && isGreedyBy(error, answer);
    },
  };
}

export const BIT_ALLOCATION_MISTAKES: readonly Mistake[] = [
  { ...FLOOR_FOR_ROUND, fits: fitsFloor },
  unwrappedError('a first error that is not wrapped, as the paper prints it', (phase, bits) =>
    bits === 0 ? phase : quantisationError(phase, bits),
  ),
  unwrappedError('errors that are not wrapped', (phase, bits) => Math.abs(phase - quantisedPhase(phase, bits))),
  {
    id: 'no-wrap',
    name: 'negative levels',
    advice: 'atan2 returns −π to π. Add 2π to a negative phase, or 2^b to a negative level.',
    fits: regradeLevels((level, bits) => (level < 0 ? level + 2 ** bits : level)),
  },
  {
    id: 'unreduced-level',
    name: 'a level of 2^b left unreduced',
    advice: 'A phase just below 2π rounds to level 2^b, which is level 0: take the level mod 2^b.',
    fits: regradeLevels((level, bits) => (level === 2 ** bits ? 0 : level)),
  },
  { ...INDICES_FROM_ONE, fits: regradeLevels((level) => level - 1) },
  { ...REVERSED_BITS, fits: regradeLevels(reverseBits) },
  {
    ...SWAPPED_FIELDS,
    name: 'phases listed from the last antenna to the second',
    fits: (trial) =>
      regradeFeedback(
        trial,
        changedFields(trial.feedback ?? {}, ['bitsPerPhase', 'levels'], (list) => numbersIn(list)?.reverse()),
      ),
  },
];
