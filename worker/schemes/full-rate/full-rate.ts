import { z } from 'zod';
import { combinedGain } from '../../link/combiner.ts';
import { argument } from '../../math/angle.ts';
import { columns, type Matrix, zeros } from '../../math/matrix.ts';
import { radiansField, requireLength } from '../../scheme-kit/fields.ts';
import { checkEqual } from '../../scheme-kit/judging/checks.ts';
import { brief, Rejection } from '../../scheme-kit/judging/rejection.ts';
import { checkPrecoderShape, mismatchUpToCommonPhase, precoderCheck } from '../../scheme-kit/judging/same-precoder.ts';
import { defineScheme } from '../../scheme-kit/scheme.ts';
import { EXAMPLE_CHANNEL } from '../../scheme-kit/sources.ts';
import type { Tolerance } from '../../scheme-kit/tolerance.ts';
import { checkAngles, fullRateAngles, phasors } from './angles.ts';
import { bitsPerSymbolField, constellation } from './constellation.ts';
import { FULL_RATE_MISTAKES } from './mistakes.ts';
import { detect, encode, requireSetsExist } from './operations.ts';
import { fullRateSpace } from './space.ts';

/** (3): F = [a … a]. */
function precoderOf(angles: readonly number[]): Matrix {
  const a = phasors(angles);
  const F = zeros(a.rows, a.rows);
  for (let n = 0; n < a.rows; n++) {
    F.re.fill(a.re[n], n * a.rows, (n + 1) * a.rows);
    F.im.fill(a.im[n], n * a.rows, (n + 1) * a.rows);
  }
  return F;
}

/** The angles that a precoder of the right form stands for. */
function anglesOf(F: Matrix, nt: number, tolerance: Tolerance): number[] {
  checkPrecoderShape([nt, nt], F);
  const phase = (n: number): number => argument(F.re[n * nt], F.im[n * nt]);
  const angles = Array.from({ length: nt - 1 }, (_, k) => phase(k + 1) - phase(0));
  const error = mismatchUpToCommonPhase(precoderOf(angles), F);
  if (error <= tolerance.entry) return angles;
  const reason = `precoder must repeat one column whose entries have magnitude 1, but is off by ${brief(error, 3)}.`;
  throw new Rejection('precoder', reason, { expected: precoderOf(angles), actual: F });
}

export const fullRate = defineScheme({
  id: 'full-rate',
  title: 'Full-rate precoding',
  summary: 'Nt symbols a channel use with full diversity, from Nt − 1 angles that cancel the cross terms of ‖Ha‖².',
  source: 'Dutta, Barik and Chockalingam, "Full-Rate Full-Diversity Achieving MIMO Precoding with Partial CSIT"',
  parameters: z.object({
    bitsPerSymbol: bitsPerSymbolField,
    angleBits: z.int().min(1).max(32).optional().describe('The bits of each angle; without it they are not quantised'),
  }),
  feedback: z.object({ angles: radiansField().describe('θ₁ … θ_{Nt−1} in radians') }),
  details: z.object({}),
  mistakes: FULL_RATE_MISTAKES,
  example: { channel: EXAMPLE_CHANNEL },
  space: fullRateSpace,
  samples: [
    { nr: 1, nt: 3, parameters: { bitsPerSymbol: 1 } },
    { nr: 2, nt: 4, parameters: {} },
    { nr: 2, nt: 3, parameters: { angleBits: 4 } },
    { nr: 1, nt: 8, parameters: { bitsPerSymbol: 1 } },
  ],
  operations: { constellation, encode, detect },

  cost: (_, { nr, nt }) => ({ setup: 0, perChannel: (2 * nr + 50) * nt ** 2 }),
  link({ bitsPerSymbol }, { nt }) {
    requireSetsExist(nt, 'nt');
    return { kind: 'sum-constellation', bitsPerSymbol };
  },

  transmitter: (_, { nt }) => ({
    precoder({ angles }) {
      requireLength(angles, nt - 1, 'feedback.angles', 'one for each antenna after the first');
      return precoderOf(angles);
    },
    // Turning one column alone would change the sum.
    checkPrecoder: precoderCheck(mismatchUpToCommonPhase),
  }),

  receiver({ angleBits }, { nt }) {
    const ownBits = angleBits === undefined ? null : angleBits * (nt - 1);
    return {
      gain: (channel, F) => combinedGain(channel, columns(F, 0, 1), 'mrc'),
      report(channel) {
        const angles = fullRateAngles(channel, angleBits);
        return { feedback: { angles }, feedbackBits: ownBits, precoder: precoderOf(angles), details: {} };
      },
      judge(channel, { feedback, feedbackBits, precoder }, tolerance) {
        const angles = feedback?.angles ?? anglesOf(precoder, nt, tolerance);
        checkAngles(feedback ? 'feedback.angles' : 'precoder', channel, angles, angleBits, tolerance);
        checkEqual('feedbackBits', ownBits, feedbackBits);
        return 0;
      },
    };
  },
});
