import { fromDb } from '../../link/decibels.ts';
import { CONSTELLATIONS } from '../../link/modulation.ts';
import { energy, zeroStack } from '../../math/matrix.ts';
import type { Receiver } from '../../scheme-kit/scheme.ts';
import type { Plan } from '../setup/plan.ts';
import type { Link } from './link.ts';
import { Outcome } from './tally.ts';

/** Roughly the κ for which the error rate falls as exp(−κX) with the feedback's norm X. A poor one costs only time. */
function decayAt({ size, quality, modulation }: Plan, snrDb: number): number {
  const perBeam = (CONSTELLATIONS[modulation].g * fromDb(snrDb)) / Math.min(size.nr, size.nt);
  return (perBeam * quality.meanFactor ** 2 * quality.channelVariance) / (1 + perBeam * quality.errorVariance);
}

/**
 * With good feedback, errors come from the rare channels that are reported weak. So each channel is measured twice:
 * as drawn, with X = ‖channel‖²/variance of density p = Gamma(Nt·Nr), and with X shrunk by 1 + κ, of density q.
 * Weighting both by p/(p + q) keeps the mean (Veach and Guibas's balance heuristic), and no weight exceeds 1.
 */
export function withWeakFeedback(plan: Plan, receivers: readonly Receiver[], link: Link): Link {
  const { nr, nt } = plan.size;
  const decays = plan.settings.snrDb.map((snrDb) => decayAt(plan, snrDb));
  const shrunk = zeroStack(1, nr, nt);
  const weakFade = { number: 0, reported: shrunk, actual: shrunk };
  const weak = new Outcome();
  const weightAt = (norm: number, decay: number): number =>
    1 / (1 + Math.exp(nr * nt * Math.log1p(decay) - decay * norm));
  return (fade, precoders, point, out) => {
    const decay = decays[point];
    const factor = 1 / Math.sqrt(1 + decay);
    for (let k = 0; k < nr * nt; k++) {
      shrunk.re[k] = factor * fade.reported.re[k];
      shrunk.im[k] = factor * fade.reported.im[k];
    }
    link(fade, precoders, point, out);
    link(weakFade, [receivers[point].report(shrunk).precoder], point, weak.clear());
    const norm = energy(fade.reported) / plan.quality.channelVariance;
    const asDrawn = weightAt(norm, decay);
    const asShrunk = weightAt(norm / (1 + decay), decay);
    out.symbolErrors = asDrawn * out.symbolErrors + asShrunk * weak.symbolErrors;
    out.bitErrors = asDrawn * out.bitErrors + asShrunk * weak.bitErrors;
  };
}
