import type { SerTarget } from '../vectors/ser-target.ts';
import { serAt, WIDENING_TO_FAIL, widenedSerAt } from './curve.ts';
import type { Excess } from './excess.ts';
import { DEFAULT_RULES, growthToDecide, type Rules, roundedUp, type Verdict } from './rules.ts';

/** The rules of a check by precoders. */
export interface Sampling extends Rules {
  readonly minChannels: number;
  readonly maxChannels: number;
}

/** A fault on 0.9 % of channels shows among 512 of them 99 times in 100. */
export const DEFAULT_SAMPLING: Sampling = { ...DEFAULT_RULES, minChannels: 512, maxChannels: 32_768 };

/** An implementation that is fast enough goes on to this many. A fault on 0.2 % of channels escapes them once in 60. */
export const THOROUGH_CHANNELS = 2048;

/** Enough to fail a gross mistake. */
const FIRST_STAGE = 64;

/** The sample sizes at which a verdict is tried. */
export function stageEnds({ minChannels, maxChannels }: Sampling): number[] {
  const ends = FIRST_STAGE < Math.min(minChannels, maxChannels) ? [FIRST_STAGE] : [];
  for (let end = minChannels; end < maxChannels; end *= 2) ends.push(end);
  return [...ends, maxChannels];
}

/** What the allowed loss adds to the target's error rate, with the target's own uncertainty against either decision. */
export interface Allowance {
  readonly toPass: number;
  readonly toFail: number;
}

/** Both error rates come from the same channels, so their difference is no less sure, as a share, than the lower one. */
export function allowedExcess(target: SerTarget, snrDb: number, { maxLossDb }: Rules): Allowance {
  const share = serAt(target, snrDb - maxLossDb) / serAt(target, snrDb) - 1;
  const [toPass, toFail] = [-1, WIDENING_TO_FAIL].map((widening) => share * widenedSerAt(target, snrDb, widening));
  return { toPass, toFail };
}

/** A clean sample passes as it is. One answer beyond the limit shows that there are others, and calls for the bound. */
export function verdictOnExcess(excess: Excess, allowed: Allowance, sampling: Sampling, growth = 1): Verdict {
  const isEnough = growth * excess.channels >= sampling.minChannels;
  if (excess.beyondLimit === 0) return isEnough ? 'pass' : 'inconclusive';
  if (excess.isAbove(allowed.toFail, sampling.failRisk, growth)) return 'fail';
  return isEnough && excess.isBelow(allowed.toPass, sampling.passRisk, growth) ? 'pass' : 'inconclusive';
}

/** If the answers went on as they began. Null if the loss lies too near the limit. */
export function channelsToDecide(excess: Excess, allowed: Allowance, sampling: Sampling): number | null {
  if (excess.beyondLimit === 0) return sampling.minChannels;
  const growth = growthToDecide((each) => verdictOnExcess(excess, allowed, sampling, each) !== 'inconclusive');
  return growth === undefined ? null : roundedUp(growth * excess.channels);
}
