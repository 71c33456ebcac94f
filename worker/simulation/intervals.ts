import type { RateSums } from './links/tally.ts';

export type Interval = [low: number, high: number];

/** The normal quantile of a two-sided 95 % interval. */
const Z = 1.959963984540054;

/** The relative accuracy of the exact error rates, below which no interval shrinks. */
const ARITHMETIC_ERROR = 1e-9;

/** A variance below this share of the mean square is rounding: every channel gave the same. */
const ROUNDING_VARIANCE = 1e-9;

/** Fewer channels miss the rare bad ones, and so understate the very skewness by which they are judged. */
const LEAST_RELIABLE_CHANNELS = 100;

/** Student's quantile for a variance estimated from this many channels, by Fisher's expansion in 1/ν. */
function studentQuantile(channels: number): number {
  const exact = [12.706205, 12.706205, 4.302653][channels - 1];
  const x = 1 / (channels - 1);
  return exact ?? Z + x * (2.372271 + x * (2.822499 + x * (2.55585 + x * 1.589534)));
}

/** Wilson's score interval with Newcombe's continuity correction. `trials` need not be whole. */
function wilson(rate: number, trials: number, z: number): Interval {
  const end = (side: number): number => {
    const shifted = rate + side / (2 * trials);
    if (shifted <= 0 || shifted >= 1) return shifted <= 0 ? 0 : 1;
    const pull = (z * z) / trials;
    return (shifted + pull / 2 + side * Math.sqrt(pull) * Math.sqrt(shifted * (1 - shifted) + pull / 4)) / (1 + pull);
  };
  return [Math.max(0, end(-1)), Math.min(1, end(1))];
}

/** Cochran's rule: a mean is near enough to normal once there are 25·skewness² samples. */
function isNearlyNormal({ errors, errorSquares, errorCubes }: RateSums, channels: number): boolean {
  const mean = errors / channels;
  const squares = errorSquares - mean * errors;
  const cubes = errorCubes - 3 * mean * errorSquares + 2 * mean * mean * errors;
  if (channels < LEAST_RELIABLE_CHANNELS || !(errorCubes > 0)) return false;
  return squares <= ROUNDING_VARIANCE * errorSquares || 25 * (cubes / squares / Math.sqrt(squares)) ** 2 <= 1;
}

export interface RateEstimate {
  readonly rate: number;
  readonly interval: Interval;
  /** False where a few channels hold most of the errors, so that rarer and worse ones have probably been missed. */
  readonly reliable: boolean;
}

/**
 * Errors over trials, with a 95 % interval that takes channels, not symbols, as independent: Wilson's, at the number
 * of trials that has the observed variance (Kish's design effect). `isCounted`: errors were drawn, not expected.
 */
export function estimateRate(sums: RateSums, channels: number, isCounted: boolean): RateEstimate {
  const { errors, trials, errorSquares, products, trialSquares } = sums;
  const rate = Math.min(1, Math.max(0, errors / trials));
  // With nothing to estimate a variance from, assume the worst: that a channel's trials all fail together.
  if (rate === 0 || rate === 1 || channels === 1 || (isCounted && trials === channels)) {
    return { rate, interval: wilson(rate, channels, Z), reliable: channels >= LEAST_RELIABLE_CHANNELS };
  }
  const scatter = Math.max(0, errorSquares - 2 * rate * products + rate * rate * trialSquares);
  const relativeVariance = errorSquares > 0 ? (scatter / errors / errors) * (channels / (channels - 1)) : 1;
  const equivalent = (1 - rate) / (rate * Math.max(relativeVariance, ARITHMETIC_ERROR ** 2));
  const effectiveTrials = Math.min(equivalent, isCounted ? trials : 1e300);
  const interval = wilson(rate, effectiveTrials, studentQuantile(channels));
  return { rate, interval, reliable: isNearlyNormal(sums, channels) };
}

/** Kish's (Σe)²/Σe²: how many channels in effect carry the errors. */
export function effectiveSampleSize({ errors, errorSquares }: RateSums, channels: number): number {
  return errorSquares > 0 ? Math.min(channels, (errors / errorSquares) * errors) : 0;
}

/** Student's 95 % interval for the mean of a positive quantity. One sample is taken to scatter by its own size. */
export function meanInterval(sum: number, squares: number, channels: number): Interval {
  const mean = sum / channels;
  const variance = channels > 1 ? Math.max(0, squares - mean * sum) / (channels - 1) : squares;
  const margin = studentQuantile(channels) * Math.sqrt(variance / channels);
  return [Math.max(0, mean - margin), mean + margin];
}
