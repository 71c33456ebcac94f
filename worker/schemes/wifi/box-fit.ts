import { solvePositiveDefinite } from '../../math/cholesky.ts';
import { spend } from '../../scheme-kit/judging/work-meter.ts';

/** Least squares with a range for each variable. */
export interface BoxProblem {
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** A new array on each call. Its derivatives must be of the order of 1 at most. */
  residuals(x: Float64Array): Float64Array;
}

const MOST_STEPS = 200;
const DIFFERENCE_STEP = 1e-7;

/** A step that gains less than this share of the squared residual has found a minimum. */
const STALL = 1e-5;

const LEAST_DAMPING = 1e-16;
const MOST_DAMPING = 1e3;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** JᵀJ and −Jᵀr over the free variables: those that descent does not press against a bound. */
interface Linearisation {
  readonly free: readonly number[];
  readonly curvature: Float64Array;
  readonly descent: Float64Array;
}

function linearise({ low, high, residuals }: BoxProblem, x: Float64Array, r: Float64Array): Linearisation {
  spend(x.length * r.length * (20 + x.length / 2));
  const jacobian = Array.from(x, (value, k) => {
    const column = residuals(x.with(k, value + DIFFERENCE_STEP));
    for (let at = 0; at < column.length; at++) column[at] = (column[at] - r[at]) / DIFFERENCE_STEP;
    return column;
  });
  const slopes = jacobian.map((column) => dot(column, r));
  const free = [...x.keys()].filter((k) => (slopes[k] > 0 ? x[k] > low[k] : x[k] < high[k]));
  const curvature = new Float64Array(free.length ** 2);
  for (const [i, k] of free.entries()) {
    for (let j = 0; j <= i; j++) curvature[i * free.length + j] = dot(jacobian[k], jacobian[free[j]]);
  }
  return { free, curvature, descent: Float64Array.from(free, (k) => -slopes[k]) };
}

function stepFrom(x: Float64Array, { low, high }: BoxProblem, model: Linearisation, damping: number): Float64Array {
  const n = model.free.length;
  spend(500 + n ** 2 * (20 + n / 6));
  const step = model.descent.slice();
  const damped = model.curvature.map((value, k) => (k % (n + 1) === 0 ? value + damping : value));
  const next = x.slice();
  if (!solvePositiveDefinite(damped, step, n, 0)) return next;
  for (const [i, k] of model.free.entries()) next[k] = Math.min(high[k], Math.max(low[k], x[k] + step[i]));
  return next;
}

/** Whether Levenberg-Marquardt from `start`, kept inside the box, brings the residuals' norm down to `goal`. */
export function reachesGoal(problem: BoxProblem, start: Float64Array, goal: number): boolean {
  let x = start;
  let r = problem.residuals(x);
  let damping = 1e-3;
  for (let step = 0; step < MOST_STEPS && dot(r, r) > goal * goal; step++) {
    const before = dot(r, r);
    const model = linearise(problem, x, r);
    for (; ; damping *= 4) {
      if (damping > MOST_DAMPING) return false;
      const next = stepFrom(x, problem, model, damping);
      const residuals = problem.residuals(next);
      if (!(dot(residuals, residuals) < before)) continue;
      [x, r] = [next, residuals];
      break;
    }
    // Heavy damping makes any step small, which is no sign of a minimum.
    if (dot(r, r) > before * (1 - STALL) && damping < 1e-12) break;
    damping = Math.max(LEAST_DAMPING, damping / 10);
  }
  return dot(r, r) <= goal * goal;
}
