import { argument, levelAngle, wrapAngle } from '../../math/angle.ts';
import { energy, gram, multiply } from '../../math/matrix.ts';
import { atSafeScale } from '../../math/scale.ts';
import { FLOOR_FOR_ROUND, isComplexArray, numbersIn } from '../../scheme-kit/replay-mistakes.ts';
import type { Fit, Mistake, Trial } from '../../scheme-kit/scheme.ts';
import { phasors } from './angles.ts';

/** Each angle lies at most a step below a root of (13), given the answer's earlier angles. */
function fitsFloor({ request: { channel }, parameters: { angleBits }, feedback, size, tolerance }: Trial): Fit {
  const angles = numbersIn(feedback?.angles);
  if (!isComplexArray(channel) || typeof angleBits !== 'number' || !angles || !size?.nr) return undefined;
  if (angles.length !== size.nt - 1) return false;
  const H = atSafeScale({ ...channel, rows: size.nr, cols: size.nt });
  const G = gram(H);
  const step = levelAngle(1, angleBits);
  return angles.every((angle, k) => {
    if (wrapAngle(angle + tolerance.entry) % step > 2 * tolerance.entry) return false;
    const earlier = phasors(angles);
    for (const part of [earlier.re, earlier.im]) part.fill(0, k + 1);
    const { re, im } = multiply(G, earlier);
    // Where the sum vanishes, every angle is a root.
    if (Math.hypot(re[k + 1], im[k + 1]) <= tolerance.entry * energy(H)) return true;
    const below = wrapAngle(argument(re[k + 1], im[k + 1]) - Math.PI / 2 - angle + tolerance.entry) % Math.PI;
    return below <= step + 2 * tolerance.entry;
  });
}

export const FULL_RATE_MISTAKES: readonly Mistake[] = [{ ...FLOOR_FOR_ROUND, fits: fitsFloor }];
