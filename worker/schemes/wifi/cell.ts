import { Random } from '../../link/random.ts';
import { TWO_PI } from '../../math/angle.ts';
import { turnColumns } from '../../math/columns.ts';
import type { Eigensystem } from '../../math/eigen.ts';
import { adjoint, columns, type Matrix, multiply, zeros } from '../../math/matrix.ts';
import { atSafeScale } from '../../math/scale.ts';
import { rightSingularSystem } from '../../math/singular.ts';
import { spend } from '../../scheme-kit/judging/work-meter.ts';
import { anglesOfLevels, type Layout } from './angles.ts';
import { type BoxProblem, reachesGoal } from './box-fit.ts';
import { compose, decompose } from './givens.ts';

/** Tried after the point nearest our own angles and the cell's centre. */
const RANDOM_STARTS = 6;

/** A channel's right singular system, and the angles that the reference finds for it. */
export interface Exact {
  readonly system: Eigensystem;
  readonly angles: readonly number[];
}

export function exactOf(H: Matrix, layout: Layout): Exact {
  const system = rightSingularSystem(atSafeScale(H));
  return { system, angles: decompose(layout, turnColumns(columns(system.vectors, 0, layout.streams))) };
}

/** |σ_c − σⱼ|/σ₁ · vⱼᴴ·V[:, c] for all j and c: zero just when each column is a singular vector of its own rank. */
function misfit(layout: Layout, { values, vectors }: Eigensystem): BoxProblem['residuals'] {
  const { nt, streams } = layout;
  const sigma = values.map((value) => (values[0] > 0 ? Math.sqrt(value / values[0]) : 0));
  const basis = adjoint(vectors);
  const [V, parts] = [zeros(nt, streams), zeros(nt, streams)];
  const weights = V.re.map((_, k) => Math.abs(sigma[k % streams] - sigma[Math.floor(k / streams)]));
  const work = 1000 + layout.slots.length * (50 + 5 * streams) + 4 * nt ** 2 * streams;
  return (angles) => {
    spend(work);
    multiply(basis, compose(layout, angles, V), parts);
    const residuals = new Float64Array(2 * weights.length);
    for (let k = 0; k < weights.length; k++) {
      residuals[2 * k] = weights[k] * parts.re[k];
      residuals[2 * k + 1] = weights[k] * parts.im[k];
    }
    return residuals;
  };
}

/**
 * Whether the levels quantise any right answer: whether their cell, the box of angles that round to them, holds a matrix
 * of singular vectors. Equal singular values, zero entries and rounding boundaries then need no rules of their own.
 */
export function cellHoldsSingularVectors(
  layout: Layout,
  levels: readonly number[],
  exact: Exact,
  allowedMisfit: number,
): boolean {
  const centre = Float64Array.from(anglesOfLevels(layout, levels));
  const low = centre.map((angle, k) => angle - layout.slots[k].step / 2);
  const high = centre.map((angle, k) => angle + layout.slots[k].step / 2);
  const problem = { low, high, residuals: misfit(layout, exact.system) };
  const reachesFrom = (start: Float64Array): boolean => reachesGoal(problem, start, allowedMisfit);
  const nearest = centre.map((angle, k) => {
    const unwrapped = exact.angles[k] + TWO_PI * Math.round((angle - exact.angles[k]) / TWO_PI);
    return Math.min(high[k], Math.max(low[k], unwrapped));
  });
  if (reachesFrom(nearest) || reachesFrom(centre)) return true;
  const random = new Random(0);
  for (let start = 0; start < RANDOM_STARTS; start++) {
    if (reachesFrom(low.map((from, k) => from + random.uniform() * (high[k] - from)))) return true;
  }
  return false;
}
