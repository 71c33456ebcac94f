import { bitErrorRule } from '../../link/bit-errors.ts';
import { averageErrorRate, awgnErrorRate, type CraigRule, symbolErrorRule } from '../../link/craig.ts';
import { fromDb } from '../../link/decibels.ts';
import { tabulated } from '../../math/chebyshev.ts';
import type { Plan } from './plan.ts';

/** base^exponent for a whole exponent, several times as fast as `**`. */
export function wholePower(base: number, exponent: number): number {
  let result = 1;
  for (let square = base, rest = exponent; rest > 0; rest >>= 1, square *= square) if (rest & 1) result *= square;
  return result;
}

/**
 * The exact error rate at one SNR as a function of a beam's gain. Where the norm is integrated out, the argument is
 * g = gain/‖H‖² on the reported channel, which is independent of ‖H‖² ~ Gamma(L), L = Nt·Nr. Then, with feedback of
 * correlation ρ and σ² = 1 − ρ²:  E[exp(−s·gain)] = (1 + sσ²)^−Nr · (1 + sρ²g/(1 + sσ²))^−L.
 */
export function errorRateOfGain(plan: Plan, rule: CraigRule, snr: number): (gain: number) => number {
  if (!plan.integratesNorm) return tabulated((gain) => awgnErrorRate(rule, snr * gain));
  const { nr, nt } = plan.size;
  const { meanFactor, errorVariance } = plan.quality;
  return tabulated((share) =>
    averageErrorRate(rule, (rate) => {
      const spread = 1 / (1 + rate * snr * errorVariance);
      const mean = 1 / (1 + rate * snr * meanFactor * meanFactor * share * spread);
      return wholePower(spread, nr) * wholePower(mean, nr * nt);
    }),
  );
}

export interface BeamLaw {
  ser(gain: number): number;
  ber(gain: number): number;
}

/** One law an SNR point. */
export function beamLaws(plan: Plan): BeamLaw[] {
  return plan.settings.snrDb.map((snrDb) => ({
    ser: errorRateOfGain(plan, symbolErrorRule(plan.modulation), fromDb(snrDb)),
    ber: errorRateOfGain(plan, bitErrorRule(plan.modulation), fromDb(snrDb)),
  }));
}
