import { bisect, lossDbAt, serAt, snrRangeDb, WIDENING_TO_FAIL, widenedSerAt } from '../error-rates/curve.ts';
import { DEFAULT_RULES, growthToDecide, type Rules, roundedUp } from '../error-rates/rules.ts';
import type { SerTarget } from '../vectors/ser-target.ts';

/** One SNR of someone's own curve. */
export interface Measured {
  readonly snrDb: number;
  readonly errors: number;
  readonly trials: number;
  /** How many errors a rate with few digits may be off by. */
  readonly rounding?: number;
  /** Trials that share one fade. */
  readonly trialsPerFade: number;
}

/** `suspect` lies beyond a limit, but not yet surely enough to fail. */
export type Finding = 'within' | 'worse' | 'better' | 'suspect' | 'undecided';

export interface JudgedPoint extends Measured {
  readonly ser: number;
  readonly serInterval: [low: number, high: number];
  readonly targetSer: number;
  /** Null where the target's curve does not reach the rate. */
  readonly lossDb: number | null;
  /** A larger loss is ruled out, with 95 % confidence over all the points. Null if none within the target's range is. */
  readonly lossRuledOutDb: number | null;
  readonly finding: Finding;
  /** For an open finding. Null if no number would decide. */
  readonly trialsNeeded?: number | null;
}

/** A sample that just decides on average does so half the time. This many times it nearly always does. */
const SPARE_TRIALS = 3;

function relativeEntropy(q: number, p: number): number {
  return (q > 0 ? q * Math.log(q / p) : 0) + (q < 1 ? (1 - q) * (Math.log1p(-q) - Math.log1p(-p)) : 0);
}

/**
 * −ln of a bound on the chance of a rate as far from `mean` as the measured one, signed by its side. A fade's share of
 * wrong symbols lies in [0, 1] and has a known variance, which is all that Theorem 3 of Hoeffding's "Probability
 * inequalities for sums of bounded random variables" needs. With one symbol a fade it is the binomial Chernoff bound.
 */
function surprise(target: SerTarget, point: Measured, mean: number): number {
  const { snrDb, trials, trialsPerFade, rounding = 0 } = point;
  // Of the counts that round to the rate, the least surprising.
  const errors = Math.min(Math.max(mean * trials, point.errors - rounding), point.errors + rounding);
  if (mean >= 1) return errors < trials ? Number.NEGATIVE_INFINITY : 0;
  const { serAfterError, ser } = target.points.findLast((point) => point.snrDb <= snrDb) ?? target.points[0];
  const afterError = Math.min(1, serAfterError + Math.max(0, mean - ser));
  const variance = mean * (afterError + (1 - afterError) / trialsPerFade - mean);
  const distance = errors / trials - mean;
  const reach = distance > 0 ? 1 - mean : mean;
  const shareAt = (t: number): number => Math.min(1, (variance + reach * t) / (variance + reach * reach));
  return Math.sign(distance) * (trials / trialsPerFade) * relativeEntropy(shareAt(Math.abs(distance)), shareAt(0));
}

/** The risks are this one point's. */
export function findingOf(target: SerTarget, point: Measured, { maxLossDb, failRisk, passRisk }: Rules): Finding {
  const against = (lossDb: number, widening: number): number =>
    surprise(target, point, widenedSerAt(target, point.snrDb - lossDb, widening));
  // Allowing more loss does not make a gain more believable.
  const maxGainDb = Math.min(maxLossDb, DEFAULT_RULES.maxLossDb);
  const [toFail, toPass] = [-Math.log(failRisk / 2), -Math.log(passRisk)];
  if (against(maxLossDb, WIDENING_TO_FAIL) >= toFail) return 'worse';
  if (against(-maxGainDb, -WIDENING_TO_FAIL) <= -toFail) return 'better';
  if (against(maxLossDb, 1) >= toPass || against(-maxGainDb, -1) <= -toPass) return 'suspect';
  return against(maxLossDb, -1) <= -toPass && against(-maxLossDb, 1) >= toPass ? 'within' : 'undecided';
}

export function isOpen(finding: Finding): boolean {
  return finding === 'suspect' || finding === 'undecided';
}

/** If the rate stays as measured or, where it cannot yet be told from the target's, turns out to be that. */
function trialsToDecide(target: SerTarget, point: Measured, rules: Rules): number | null {
  const targetSer = serAt(target, point.snrDb);
  const isApart = Math.abs(surprise(target, point, targetSer)) >= -Math.log(rules.passRisk);
  const errors = isApart ? point.errors : targetSer * point.trials;
  const grown = (growth: number): Measured => ({
    ...point,
    errors: growth * errors,
    trials: growth * point.trials,
    rounding: 0,
  });
  const growth = growthToDecide((each) => !isOpen(findingOf(target, grown(each), rules)));
  return growth === undefined ? null : roundedUp(SPARE_TRIALS * growth * point.trials);
}

/** Rounded up to a hundredth of a dB. */
function lossRuledOut(target: SerTarget, point: Measured, { passRisk }: Rules): number | null {
  const isRuledOut = (lossDb: number): boolean =>
    surprise(target, point, widenedSerAt(target, point.snrDb - lossDb, -1)) <= Math.log(passRisk);
  const most = point.snrDb - snrRangeDb(target)[0];
  return isRuledOut(most) ? Math.ceil(100 * bisect(0, most, isRuledOut)) / 100 : null;
}

export function judgePoint(target: SerTarget, point: Measured, rules: Rules): JudgedPoint {
  const ser = point.errors / point.trials;
  const finding = findingOf(target, point, rules);
  const level = -Math.log(0.025);
  const low = ser > 0 ? bisect(0, ser, (mean) => surprise(target, point, mean) < level) : 0;
  const high = bisect(ser, 1, (mean) => surprise(target, point, mean) <= -level);
  return {
    ...point,
    ser,
    serInterval: [low, high],
    targetSer: serAt(target, point.snrDb),
    lossDb: lossDbAt(target, point.snrDb, ser),
    lossRuledOutDb: lossRuledOut(target, point, rules),
    finding,
    ...(isOpen(finding) && { trialsNeeded: trialsToDecide(target, point, rules) }),
  };
}
