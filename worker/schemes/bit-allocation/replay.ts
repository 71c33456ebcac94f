import { combinedGain } from '../../link/combiner.ts';
import { circularDistance, levelAngle, nearestLevel, TWO_PI } from '../../math/angle.ts';
import type { Matrix } from '../../math/matrix.ts';
import { checkGainIsBest } from '../../scheme-kit/judging/checks.ts';
import { brief, Rejection } from '../../scheme-kit/judging/rejection.ts';
import { spend } from '../../scheme-kit/judging/work-meter.ts';
import type { Tolerance } from '../../scheme-kit/tolerance.ts';
import { equalGainVector } from '../equal-gain/phases.ts';
import {
  type Allocation,
  greedyAllocation,
  quantisationError,
  quantisedPhase,
  uniformAllocation,
} from './allocations.ts';
import { ExhaustiveSearch } from './exhaustive.ts';

/** An answer's quantised phases and, if it gave feedback, the allocation behind them. */
export interface Quantised {
  readonly phases: readonly number[];
  readonly bitsPerPhase?: readonly number[];
}

/** For each phase, the numbers of bits that it may have had. */
type Options = readonly (readonly number[])[];

function canTotal(options: Options, bits: number): boolean {
  spend(200 * options.reduce((count, choices) => count + 1 + choices.length, 0));
  const totals = options.reduce((sums, choices) => choices.reduce((next, b) => next | (sums << BigInt(b)), 0n), 1n);
  return ((totals >> BigInt(bits)) & 1n) === 1n;
}

/** Near a rounding boundary, either neighbour is the nearest level. */
function isNearestLevel(ideal: number, quantised: number, bits: number, tolerance: Tolerance): boolean {
  return circularDistance(ideal, quantised) <= TWO_PI / 2 ** (bits + 1) + tolerance.entry;
}

function optionsOf(ideal: readonly number[], answer: Quantised, bits: number, tolerance: Tolerance): Options {
  if (!answer.bitsPerPhase) spend(150 * ideal.length * bits);
  // A phase read from a precoder has the error of two entries of size 1/√Nt.
  const slack = 2 * tolerance.entry * Math.sqrt(ideal.length + 1);
  return answer.phases.map((phase, k) => {
    const given = answer.bitsPerPhase?.[k];
    const options = (given === undefined ? Array.from({ length: bits + 1 }, (_, b) => b) : [given]).filter((b) => {
      const level = quantisedPhase(phase, b);
      return circularDistance(phase, level) <= slack && isNearestLevel(ideal[k], level, b, tolerance);
    });
    if (options.length > 0) return options;
    if (given === undefined) {
      const reason = `The phase of antenna ${k + 1} is not ${brief(ideal[k], 6)} rad rounded to any number of bits.`;
      throw new Rejection('precoder', reason, { actual: phase });
    }
    const [expected, actual] = [nearestLevel(ideal[k], given), nearestLevel(phase, given)];
    const reason = `With ${given} bits, ${brief(ideal[k], 6)} rad rounds to level ${expected}, not ${actual}.`;
    throw new Rejection(`feedback.levels[${k}]`, reason, { expected, actual });
  });
}

/**
 * A phase's error never grows with its bits, so the greedy rule can end at an allocation exactly if some threshold
 * lies above every error left and below every error that earned a bit.
 */
function isGreedy(ideal: readonly number[], options: Options, bits: number, tolerance: Tolerance): boolean {
  const spans = options.map((choices, k) =>
    choices.map((b) => ({
      b,
      left: quantisationError(ideal[k], b),
      earned: b === 0 ? Number.POSITIVE_INFINITY : quantisationError(ideal[k], b - 1),
    })),
  );
  const fits = (threshold: number): boolean =>
    canTotal(
      spans.map((choices) =>
        choices
          .filter(({ left, earned }) => left <= threshold && earned >= threshold - tolerance.entry)
          .map(({ b }) => b),
      ),
      bits,
    );
  // The threshold only has to be known to a fraction of the tie, which keeps the candidates few.
  const grain = tolerance.entry / 16;
  const thresholds = new Set(spans.flat().map(({ left }) => (Math.floor(left / grain) + 1) * grain));
  spend(10 * thresholds.size * spans.flat().length);
  return [0, ...thresholds].some(fits);
}

function judgeExhaustive(
  H: Matrix,
  ideal: readonly number[],
  answer: Quantised,
  bits: number,
  tolerance: Tolerance,
): number {
  // Another rounding of a boundary gives other candidates, so only those clear of boundaries set the bar.
  const isOnBoundary = (phase: number, b: number): boolean =>
    b > 0 && quantisationError(phase, b) >= levelAngle(0.5, b) - tolerance.entry;
  const best = new ExhaustiveSearch(H.cols, bits).find(H, ideal, isOnBoundary);
  if (!best) return 0;
  const gainOf = (phases: readonly number[]): number => combinedGain(H, equalGainVector(phases), 'mrc');
  return checkGainIsBest(
    'allocation',
    gainOf(ideal.map((phase, k) => quantisedPhase(phase, best[k]))),
    gainOf(answer.phases),
    tolerance,
  );
}

/** Checks that the answer is what `allocation` makes of the ideal phases. Returns its loss in dB. */
export function replayAllocation(
  H: Matrix,
  ideal: readonly number[],
  { allocation, bits }: { readonly allocation: Allocation; readonly bits: number },
  answer: Quantised,
  tolerance: Tolerance,
): number {
  const options = optionsOf(ideal, answer, bits, tolerance);
  const field = answer.bitsPerPhase ? 'feedback.bitsPerPhase' : 'precoder';
  if (allocation === 'exhaustive') {
    if (!canTotal(options, bits)) throw new Rejection(field, `No allocation of ${bits} bits gives this precoder.`);
    // The score is that of the levels meant, not of a precoder's rounded entries.
    const phases = answer.phases.map((phase, k) => quantisedPhase(phase, Math.max(...options[k])));
    return judgeExhaustive(H, ideal, { phases }, bits, tolerance);
  }
  const expected = allocation === 'greedy' ? greedyAllocation(ideal, bits) : uniformAllocation(ideal.length, bits);
  if (expected.every((b, k) => options[k].includes(b))) return 0;
  if (allocation === 'greedy' && isGreedy(ideal, options, bits, tolerance)) return 0;
  const reason = `The ${allocation} rule gives the phases ${expected.join(', ')} bits, and this answer does not.`;
  throw new Rejection(field, reason, { expected, actual: answer.bitsPerPhase });
}
