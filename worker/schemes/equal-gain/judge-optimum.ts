import { z } from 'zod';
import { combinedGain } from '../../link/combiner.ts';
import { shortfallDb } from '../../link/decibels.ts';
import { columns, copyOf, energy, type Matrix, multiply } from '../../math/matrix.ts';
import { atSafeScale, safeScaleFactor } from '../../math/scale.ts';
import { rightSingularSystem } from '../../math/singular.ts';
import { checkGainIsBest } from '../../scheme-kit/judging/checks.ts';
import { brief, Rejection } from '../../scheme-kit/judging/rejection.ts';
import { spend } from '../../scheme-kit/judging/work-meter.ts';
import { isGoodEnough, type Tolerance } from '../../scheme-kit/tolerance.ts';
import { CERTIFIED_GAP, isCertified } from './certificate.ts';
import { type EqualGainOptimiser, type Method, optimiserCost } from './optimiser.ts';
import { equalGainVector, relativePhases } from './phases.ts';

export const proofFields = z.object({
  gainBound: z.number().describe('No equal-gain vector has more gain than this'),
  certified: z.boolean().describe('Whether gainBound is within a relative 1e-9 of gain, which proves the optimum'),
});
export type Proof = z.infer<typeof proofFields>;

/** The certificate of w, at the channel's own scale. */
export function proofOf(optimiser: EqualGainOptimiser, channel: Matrix, w: Matrix): Proof {
  const H = atSafeScale(channel);
  const factor = safeScaleFactor(channel);
  const gain = combinedGain(H, w, optimiser.combiner);
  const bound = Math.max(gain, optimiser.gainBound(H, w));
  return { gainBound: bound / factor / factor, certified: isCertified(gain, bound) };
}

/**
 * The gain at the cyclic method's start, the phases of the dominant right singular vector v. Where rounding could
 * choose those phases, it is what any choice reaches: ‖Hw‖² ≥ λ₁·|vᴴw|² = λ₁·‖v‖₁²/Nt, and ‖v‖₁ ≥ 1.
 */
function gainAtStart(optimiser: EqualGainOptimiser, H: Matrix, tolerance: Tolerance): number {
  const { values, vectors: v } = rightSingularSystem(H, 1);
  const magnitudes = v.re.map((re, k) => Math.hypot(re, v.im[k]));
  const isRepeated = values[0] - values[1] <= tolerance.entry * values[0];
  const isPhaseFree = magnitudes.some((magnitude, k) => magnitude <= tolerance.entry && energy(columns(H, k, 1)) > 0);
  if (isRepeated || isPhaseFree) {
    const oneNorm = isRepeated ? 1 : magnitudes.reduce((sum, magnitude) => sum + magnitude);
    return (values[0] * oneNorm ** 2) / H.cols / (optimiser.combiner === 'egc' ? H.rows : 1);
  }
  const modulus = Math.sqrt(1 / H.cols);
  const start = {
    ...v,
    re: v.re.map((re, k) => (magnitudes[k] > 0 ? (modulus * re) / magnitudes[k] : modulus)),
    im: v.im.map((im, k) => (magnitudes[k] > 0 ? (modulus * im) / magnitudes[k] : 0)),
  };
  return combinedGain(H, start, optimiser.combiner);
}

/** Where a live antenna receives nothing, any z is best for `egc`, so the next step is not defined. */
function hasFreeCombiner(H: Matrix, w: Matrix): boolean {
  const y = multiply(H, w);
  return y.re.some((re, r) => {
    const row = { re: H.re.subarray(r * H.cols, (r + 1) * H.cols), im: H.im.subarray(r * H.cols, (r + 1) * H.cols) };
    return re * re + y.im[r] * y.im[r] < 1e-24 * energy(row);
  });
}

/** An answer to the equal-gain problem on `channel`. */
export interface Claim extends Partial<Proof> {
  /** Only its phases count. */
  readonly weights: Matrix;
  /** The gain reached on the channel at a safe scale, if that is less than the phases of `weights` would give. */
  readonly safeScaleGain?: number;
}

/**
 * The optimum is required where it is known. Otherwise any fixed point of the cyclic method passes that is no worse
 * than its start. Returns the loss in dB against the best point known.
 */
export function judgeOptimum(
  optimiser: EqualGainOptimiser,
  channel: Matrix,
  method: Method,
  claim: Claim,
  tolerance: Tolerance,
): number {
  const H = atSafeScale(channel);
  const gainOf = (w: Matrix): number => combinedGain(H, w, optimiser.combiner);
  const w = equalGainVector(relativePhases(claim.weights));
  const gain = claim.safeScaleGain ?? gainOf(w);
  // The cost of `cyclic` leaves this search out, and bit allocation may ask for it several times.
  spend(optimiserCost(H.rows, H.cols, optimiser.combiner, 'global').perChannel);
  const optimum = copyOf(optimiser.solve(H, 'global'));
  const best = gainOf(optimum);
  const lossDb = shortfallDb(best, gain);
  if (optimiser.hasClosedForm || (method === 'global' && isCertified(best, optimiser.gainBound(H, optimum)))) {
    checkGainIsBest('precoder', best, gain, tolerance);
  } else if (!isGoodEnough(gain, best, tolerance)) {
    const next = optimiser.combiner === 'egc' && hasFreeCombiner(H, w) ? gain : gainOf(optimiser.stepFrom(H, w));
    if (!isGoodEnough(gain, next, tolerance)) {
      const reason = `The precoder is no fixed point: one more cyclic step gains ${brief(shortfallDb(next, gain), 3)} dB.`;
      throw new Rejection('precoder', reason, { lossDb });
    }
    if (!isGoodEnough(gain, gainAtStart(optimiser, H, tolerance), tolerance)) {
      throw new Rejection('precoder', 'The precoder is worse than the start of the cyclic method.', { lossDb });
    }
  }
  const factor = safeScaleFactor(channel);
  const bound = claim.gainBound === undefined ? undefined : claim.gainBound * factor * factor;
  if (bound !== undefined) checkBound(bound, best, optimiser.gainBound(H, w), claim, tolerance);
  checkCertified(claim.certified, gain, best, bound, tolerance);
  return lossDb;
}

/** A bound must hold, and be no looser than the certificate's formula at the answer's own point. */
function checkBound(bound: number, best: number, formula: number, claim: Claim, tolerance: Tolerance): void {
  const actual = claim.gainBound;
  if (bound < best * (1 - tolerance.entry)) {
    const reason = `gainBound is no bound: an equal-gain vector exceeds it by ${brief(shortfallDb(best, bound), 3)} dB.`;
    throw new Rejection('gainBound', reason, { actual });
  }
  if (bound > Math.max(best, formula) * (1 + 10 * tolerance.entry)) {
    throw new Rejection('gainBound', 'gainBound is looser than the certificate at this precoder.', { actual });
  }
}

function checkCertified(
  certified: boolean | undefined,
  gain: number,
  best: number,
  bound: number | undefined,
  tolerance: Tolerance,
): void {
  if (certified === true && !isGoodEnough(gain, Math.max(best, (bound ?? 0) * (1 - tolerance.entry)), tolerance)) {
    const reason = 'certified is true, but the gain does not reach the optimum or its own gainBound.';
    throw new Rejection('certified', reason, { expected: false, actual: true });
  }
  // Below double precision an implementation cannot see a gap of 1e-9, so it may always decline to certify.
  const canTell = tolerance.score <= CERTIFIED_GAP;
  if (certified === false && canTell && bound !== undefined && bound <= gain * (1 + CERTIFIED_GAP / 100)) {
    const reason = 'certified is false, although gainBound equals the gain.';
    throw new Rejection('certified', reason, { expected: true, actual: false });
  }
}
