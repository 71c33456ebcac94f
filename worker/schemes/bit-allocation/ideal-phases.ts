import { combinedGain } from '../../link/combiner.ts';
import { hermitianEigen } from '../../math/eigen.ts';
import { conjugate, copyOf, gram, type Matrix, scaled } from '../../math/matrix.ts';
import { rejectionOf } from '../../scheme-kit/judging/rejection.ts';
import type { Tolerance } from '../../scheme-kit/tolerance.ts';
import { Certificate } from '../equal-gain/certificate.ts';
import { judgeOptimum } from '../equal-gain/judge-optimum.ts';
import type { EqualGainOptimiser } from '../equal-gain/optimiser.ts';
import { relativePhases } from '../equal-gain/phases.ts';

/** The slack's second eigenvalue, over the gain, above which rounding H to 16 bits barely moves the phases. */
const LEAST_CURVATURE = 0.1;

/** Whether w is the proven, only and well-conditioned optimum, so that every implementation finds the same phases. */
export function isWellDetermined(H: Matrix, w: Matrix): boolean {
  if (H.cols === 1) return true;
  const slack = new Certificate(new Float64Array(H.cols).fill(1)).slackAt(gram(H), scaled(w, Math.sqrt(H.cols)));
  const { values } = hermitianEigen(slack, 0);
  const gain = combinedGain(H, w, 'mrc');
  return values[H.cols - 1] >= -1e-12 * gain && values[H.cols - 2] > LEAST_CURVATURE * gain;
}

/**
 * Other phases that `egt` could rightly have returned and that an answer may have quantised: the mirror image of
 * ours, the cyclic method's, and the fixed point nearest to the answer itself.
 */
export function otherOptima(
  optimiser: EqualGainOptimiser,
  H: Matrix,
  answer: Matrix,
  tolerance: Tolerance,
): number[][] {
  const ours = copyOf(optimiser.solve(H, 'global'));
  if (isWellDetermined(H, ours)) return [];
  const candidates = [conjugate(ours), copyOf(optimiser.solve(H, 'cyclic'))];
  if (!optimiser.hasClosedForm) candidates.push(copyOf(optimiser.climbFrom(H, answer)));
  return [...candidates, answer]
    .filter((weights) => !rejectionOf(() => judgeOptimum(optimiser, H, 'global', { weights }, tolerance)))
    .map(relativePhases);
}
