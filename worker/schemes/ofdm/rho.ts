import { z } from 'zod';
import { energy, pageRange, type Stack } from '../../math/matrix.ts';
import { atSafeScale } from '../../math/scale.ts';
import { InputError } from '../../messages/input-error.ts';
import { brief } from '../../scheme-kit/judging/rejection.ts';

export const rhoField = z.union([z.number(), z.strictObject({ re: z.number(), im: z.number().optional() })], {
  error: 'It must be a number, or {"re": …, "im": …} with two numbers.',
});
export type Rho = z.infer<typeof rhoField>;

/** A magnitude of 1 may exceed it by this much once it has been through single precision. */
const ROUNDING = 1e-6;

/** Where 1 − |ρ|² is below this it is rounding noise, which its square root would raise to 1e-8. */
const NO_INNOVATION = 1e-12;

export function partsOf(rho: Rho): [re: number, im: number] {
  return typeof rho === 'number' ? [rho, 0] : [rho.re, rho.im ?? 0];
}

export function distanceBetween(a: Rho, b: Rho): number {
  const [[aRe, aIm], [bRe, bIm]] = [partsOf(a), partsOf(b)];
  return Math.hypot(aRe - bRe, aIm - bIm);
}

export function describeRho(rho: Rho): string {
  const [re, im] = partsOf(rho);
  return im === 0 ? brief(re) : `${brief(re)} ${im < 0 ? '−' : '+'} ${brief(Math.abs(im))}j`;
}

export function requireCorrelation(rho: Rho | undefined, field: string): void {
  if (rho === undefined || distanceBetween(rho, 0) <= 1 + ROUNDING) return;
  throw new InputError(field, `${field} is ${describeRho(rho)}, but a correlation has a magnitude of at most 1.`);
}

/** √(1 − |ρ|²). */
export function innovationWeight(rho: Rho): number {
  const [re, im] = partsOf(rho);
  const rest = 1 - re * re - im * im;
  return rest < NO_INNOVATION ? 0 : Math.sqrt(rest);
}

/** The magnitude of Yang's (2) over all pairs of subcarriers `lag` apart; 0 without pairs or without energy. */
export function estimateRho(channel: Stack, lag: number): number {
  const pairs = channel.pages - lag;
  if (pairs <= 0) return 0;
  const earlier = atSafeScale(pageRange(channel, 0, pairs));
  const later = atSafeScale(pageRange(channel, lag, pairs));
  let re = 0;
  let im = 0;
  for (let k = 0; k < later.re.length; k++) {
    re += later.re[k] * earlier.re[k] + later.im[k] * earlier.im[k];
    im += later.im[k] * earlier.re[k] - later.re[k] * earlier.im[k];
  }
  const scale = Math.sqrt(energy(earlier) * energy(later));
  const rho = scale > 0 ? Math.hypot(re, im) / scale : 0;
  return innovationWeight(rho) === 0 ? 1 : rho;
}
