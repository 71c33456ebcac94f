import { argument, circularDistance, levelAngle, nearestLevel, TWO_PI, wrapAngle } from '../../math/angle.ts';
import { gram, type Matrix, zeros } from '../../math/matrix.ts';
import { atSafeScale } from '../../math/scale.ts';
import { SCORE_TIE } from '../../math/ties.ts';
import { brief, Rejection } from '../../scheme-kit/judging/rejection.ts';
import { roundoff, type Tolerance } from '../../scheme-kit/tolerance.ts';

/** Σ G[n, m]·aₘ over m < n. The inner sum of (13) is the real part of this times e^{−jθₙ}. */
interface Pull {
  readonly re: number;
  readonly im: number;
  /** Σ‖hₙ‖·‖hₘ‖: what the sum would be if nothing cancelled. */
  readonly reach: number;
}

function pullOn(n: number, G: Matrix, a: Matrix): Pull {
  let [re, im, reach] = [0, 0, 0];
  for (let m = 0, k = n * G.cols; m < n; m++, k++) {
    re += G.re[k] * a.re[m] - G.im[k] * a.im[m];
    im += G.re[k] * a.im[m] + G.im[k] * a.re[m];
    reach += Math.sqrt(G.re[m * (G.cols + 1)]);
  }
  return { re, im, reach: reach * Math.sqrt(G.re[n * (G.cols + 1)]) };
}

function rootOf({ re, im, reach }: Pull): number {
  const vanishes = Math.abs(re) + Math.abs(im) <= SCORE_TIE * reach;
  return wrapAngle((vanishes ? 0 : argument(re, im)) - Math.PI / 2);
}

function onGrid(radians: number, bits: number | undefined): number {
  return bits === undefined ? radians : levelAngle(nearestLevel(wrapAngle(radians), bits), bits);
}

function setPhase(a: Matrix, n: number, radians: number): void {
  a.re[n] = Math.cos(radians);
  a.im[n] = Math.sin(radians);
}

/** a = (1, e^{jθ₁}, …). */
export function phasors(angles: readonly number[]): Matrix {
  const a = zeros(angles.length + 1, 1);
  for (let n = 0; n < a.rows; n++) setPhase(a, n, n > 0 ? angles[n - 1] : 0);
  return a;
}

/** θ₁ … θ_{Nt−1} by (14), each rounded to `bits`, if given, before the next is computed. */
export function fullRateAngles(H: Matrix, bits?: number): number[] {
  const G = gram(atSafeScale(H));
  const a = zeros(H.cols, 1);
  const angles: number[] = [];
  a.re[0] = 1;
  for (let n = 1; n < H.cols; n++) {
    angles.push(onGrid(rootOf(pullOn(n, G, a)), bits));
    setPhase(a, n, angles[n - 1]);
  }
  return angles;
}

/** How far the root moves when the earlier angles are off by the tolerance and G is rounded. */
function rootSlack(n: number, G: Matrix, pull: Pull, tolerance: Tolerance): number {
  let error = roundoff(tolerance) * pull.reach;
  for (let m = 1; m < n; m++) error += tolerance.entry * Math.hypot(G.re[n * G.cols + m], G.im[n * G.cols + m]);
  const length = Math.hypot(pull.re, pull.im);
  return error >= length ? Math.PI : Math.asin(error / length);
}

/** Each angle must be either root of (13), or a grid point nearest to one, given the answer's own earlier angles. */
export function checkAngles(
  field: string,
  H: Matrix,
  angles: readonly number[],
  bits: number | undefined,
  tolerance: Tolerance,
): void {
  const G = gram(atSafeScale(H));
  const a = phasors(angles);
  const halfStep = bits === undefined ? 0 : TWO_PI / 2 ** (bits + 1);
  for (const [k, actual] of angles.entries()) {
    const pull = pullOn(k + 1, G, a);
    const roots = [rootOf(pull), wrapAngle(rootOf(pull) + Math.PI)];
    const level = onGrid(actual, bits);
    const allowed = halfStep + tolerance.entry + rootSlack(k + 1, G, pull, tolerance);
    const isNearRoot = roots.some((root) => circularDistance(root, level) <= allowed);
    if (isNearRoot && circularDistance(level, actual) <= tolerance.entry) continue;
    const expected = roots.map((root) => onGrid(root, bits));
    const wanted = expected.map((radians) => brief(radians)).join(' or ');
    const reason = `Antenna ${k + 1} has the angle ${brief(actual)}, but after the angles before it, it should have ${wanted}.`;
    throw new Rejection(field, reason, { expected, actual });
  }
}
