// What wrong numbers have in common.

import { circularDistance } from '../../../math/angle.ts';
import { brief } from '../../../scheme-kit/judging/rejection.ts';

export interface Miss {
  readonly given: number;
  readonly right: number;
  /** In radians, and so neither high nor low. */
  readonly isAngle?: boolean;
}

/** A pattern among wrong numbers is told only if this many show it: as many tosses of a coin. */
const LEAST_MISSES = 14;

/** One that takes a whole value to state is rarer by chance. */
const LEAST_MISSES_FOR_VALUE = 8;

/** Completes "it is …", or is undefined. `misses` come from `answers` different answers. */
export function tendencyOf(misses: readonly Miss[], answers: number): string | undefined {
  const common = (of: (miss: Miss) => number): number | undefined => {
    const first = of(misses[0]);
    const isCommon = misses.every((miss) => Math.abs(of(miss) - first) <= 1e-4 * Math.abs(first));
    return answers >= LEAST_MISSES_FOR_VALUE && Number.isFinite(first) && isCommon ? first : undefined;
  };
  if (misses.length === 0) return undefined;
  const value = common(({ given }) => given);
  if (value !== undefined) return `always ${brief(value, 4)}`;
  if (misses[0].isAngle) {
    const turn = common(({ given, right }) => circularDistance(given, right));
    return turn === undefined ? undefined : `always off by ${brief(turn / Math.PI, 4)}·π`;
  }
  const offset = common(({ given, right }) => given - right);
  if (offset !== undefined) return `always too ${offset > 0 ? 'high' : 'low'} by ${brief(Math.abs(offset), 4)}`;
  const ratio = common(({ given, right }) => given / right);
  if (ratio !== undefined) return `always ${brief(ratio, 4)} times what it should be`;
  if (answers < LEAST_MISSES) return undefined;
  if (misses.every(({ given, right }) => given < right)) return 'always too low';
  return misses.every(({ given, right }) => given > right) ? 'always too high' : undefined;
}
