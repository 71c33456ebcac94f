// Confidence bounds on the mean of skewed values, such as losses: most are near 0, and a few are large.

import erfc from '@stdlib/math-base-special-erfc';
import { bisect } from '../error-rates/curve.ts';

/** With fewer independent values than this, nothing is bounded. */
const FEWEST_VALUES = 5;

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Student's quantile, by inverting Gleason, "A note on a proposed Student t approximation". */
export function studentQuantile(risk: number, freedom: number): number {
  const z = bisect(0, 10, (x) => erfc(x / Math.SQRT2) / 2 < risk);
  return Math.sqrt(freedom * Math.expm1((z ** 2 * (freedom - 1.5)) / (freedom - 1) ** 2));
}

/** The means of `count` runs of neighbours. Neighbours may be alike, as in a log, while whole runs are not. */
function runMeans(values: readonly number[], count: number): number[] {
  const edge = (run: number): number => Math.round((run * values.length) / count);
  return Array.from({ length: count }, (_, run) => mean(values.slice(edge(run), edge(run + 1))));
}

/**
 * Each bound is wrong with about this risk. It is Student's, or on the side of the long tail that of Willink, "A
 * confidence interval and test for the mean of an asymmetric distribution". `runs` is how many values are independent.
 */
export function meanBounds(values: readonly number[], risk: number, runs = values.length): [low: number, high: number] {
  const parts = runs < values.length ? runMeans(values, runs) : values;
  const count = parts.length;
  if (count < FEWEST_VALUES) return [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
  const centre = mean(values);
  let [squares, cubes] = [0, 0];
  for (const value of parts) {
    const offset = value - centre;
    squares += offset * offset;
    cubes += offset * offset * offset;
  }
  const deviation = Math.sqrt(squares / (count - 1));
  if (deviation === 0) return [centre, centre];
  const t = studentQuantile(risk, count - 1);
  const a = cubes / count / deviation ** 3 / (6 * Math.sqrt(count));
  const bent = (r: number): number => (Math.abs(a) < 1e-9 ? r : (Math.cbrt(1 + 6 * a * (r - a)) - 1) / (2 * a));
  const error = deviation / Math.sqrt(count);
  // One outlier in a small sample sends the cube root far off, so a side grows to twice Student's at most.
  const reach = (bound: number): number => Math.min(2 * t, Math.max(t, bound)) * error;
  return [centre - reach(bent(t)), centre + reach(-bent(-t))];
}
