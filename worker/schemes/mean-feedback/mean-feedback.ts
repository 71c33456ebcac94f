import { z } from 'zod';
import { precoderGain } from '../../link/combiner.ts';
import { fromDb } from '../../link/decibels.ts';
import { asArray, type Matrix, page, type Stack, scaled } from '../../math/matrix.ts';
import { largestPart } from '../../math/scale.ts';
import { singularCost } from '../../math/singular.ts';
import { InputError } from '../../messages/input-error.ts';
import { complexField, required, snrDbField } from '../../scheme-kit/fields.ts';
import { checkEqual, checkWithin } from '../../scheme-kit/judging/checks.ts';
import { rejectionOf } from '../../scheme-kit/judging/rejection.ts';
import { defineScheme, type TransmitterSize } from '../../scheme-kit/scheme.ts';
import { EXAMPLE_CHANNEL } from '../../scheme-kit/sources.ts';
import { asChannel, checkArray } from '../../scheme-kit/symbols/arrays.ts';
import type { Tolerance } from '../../scheme-kit/tolerance.ts';
import { type Beams, beamsFor, type Setting } from './beams.ts';
import { checkDetails, detailFields, detailsOf } from './details.ts';
import { checkBeams } from './judge-beams.ts';
import { LOADINGS } from './loading.ts';
import { MEAN_FEEDBACK_MISTAKES } from './mistakes.ts';
import { detect, encode, modulationField } from './operations.ts';
import { meanFeedbackSpace } from './space.ts';
import { isDelayed, refuseTwoCases, type Trust, trustFields, trustOf, varianceField } from './trust.ts';

const parameterFields = trustFields.extend({
  snrDb: snrDbField.optional().describe('Es/N0 in dB, with Es spent on one symbol over its whole block'),
  modulation: modulationField,
  directions: z.int().min(1).max(64).optional().describe('The number of beams, and of columns; by default Nt'),
  loading: z.enum(LOADINGS).default('nakagami').describe('How the power is shared among the beams'),
});

const feedbackFields = z.object({
  mean: complexField("H̄, Nr × Nt: the channel's mean"),
  errorVariance: varianceField.describe('The variance of each entry about its mean'),
});
type Feedback = z.infer<typeof feedbackFields>;

/** Multiply-adds for each direction: the nodes of the error rate's integral and the steps of the loading's search. */
const COST_PER_DIRECTION = 10_000;

function settingOf(parameters: z.infer<typeof parameterFields>, nt: number): Setting {
  const { snrDb, modulation, directions = nt, loading } = parameters;
  if (directions > nt) {
    throw new InputError(
      'directions',
      `${directions} directions need as many antennas, but Nt = ${nt}. Use at most ${nt}.`,
    );
  }
  const snr = fromDb(required(snrDb, 'snrDb', 'the powers and the error rate depend on Es/N0'));
  return { snr, modulation, directions, loading };
}

function meanOf(channel: Stack, trust: Trust): Matrix {
  return scaled(page(channel, 0), trust.meanFactor);
}

function beamsOfFeedback({ mean, errorVariance }: Feedback, setting: Setting, { nt, nr }: TransmitterSize): Beams {
  return beamsFor(asChannel(mean, 'feedback.mean', nt, nr), errorVariance, setting, 'feedback.mean');
}

/** A ρ that is itself computed has an absolute error, which matters where ρ is near 0 or ±1. */
function checkFeedback(channel: Stack, trust: Trust, feedback: Feedback, tolerance: Tolerance): void {
  const mean = meanOf(channel, trust);
  const allowed = tolerance.entry * largestPart(mean) + tolerance.entry ** 2 * largestPart(channel);
  checkArray('feedback.mean', asArray(mean), feedback.mean, () => allowed);
  const variance = tolerance.entry * trust.errorVariance + tolerance.entry ** 2 * trust.channelVariance;
  checkWithin('feedback.errorVariance', trust.errorVariance, feedback.errorVariance, variance);
}

export const meanFeedback = defineScheme({
  id: 'mean-feedback',
  title: 'Mean feedback',
  summary: 'Eigen-beams of imperfect feedback, loaded for the least error rate, under an orthogonal space-time code.',
  source:
    'Zhou and Giannakis, "Optimal Transmitter Eigen-Beamforming and Space-Time Block Coding Based on Channel Mean Feedback"',
  parameters: parameterFields,
  feedback: feedbackFields,
  details: detailFields,
  mistakes: MEAN_FEEDBACK_MISTAKES,
  example: { rho: 0.6, snrDb: 10, channel: EXAMPLE_CHANNEL },
  space: meanFeedbackSpace,
  samples: [
    { nr: 1, nt: 4, parameters: { rho: 0.6, snrDb: 12 } },
    { nr: 2, nt: 4, parameters: { rho: 0.9, snrDb: 15, directions: 2 } },
    {
      nr: 2,
      nt: 4,
      parameters: { errorVariance: 0.5, snrDb: 18, loading: 'ricean', modulation: '16qam', directions: 3 },
    },
    { nr: 3, nt: 2, parameters: { dopplerHz: 100, delaySeconds: 0.002, snrDb: 5, modulation: '8psk' } },
  ],
  operations: { encode, detect },

  defaults: (parameters, { nt }) => ({ directions: nt, ...(isDelayed(parameters) && { channelVariance: 1 }) }),
  cost: (_, { nr, nt }) => ({
    setup: singularCost(nr, nt),
    perChannel: singularCost(nr, nt) + COST_PER_DIRECTION * nt,
  }),
  link: (given, { nt }) => ({
    kind: 'space-time',
    directions: given.directions ?? nt,
    ...trustOf(given),
    channelVariance: given.channelVariance ?? 1,
  }),

  transmitter(parameters, size) {
    refuseTwoCases(parameters);
    // Equal loading is the same at every SNR, so this side need not be told one.
    const setting = settingOf(parameters.loading === 'equal' ? { ...parameters, snrDb: 0 } : parameters, size.nt);
    return {
      precoder: (feedback) => beamsOfFeedback(feedback, setting, size).precoder,
      checkAgainstFeedback: (feedback, F, tolerance) =>
        checkBeams(beamsOfFeedback(feedback, setting, size), F, tolerance),
    };
  },

  receiver(parameters, size) {
    const trust = trustOf(parameters);
    const setting = settingOf(parameters, size.nt);
    const beamsOf = (channel: Stack): Beams =>
      beamsFor(meanOf(channel, trust), trust.errorVariance, setting, 'channel');
    return {
      gain: (channel, F) => precoderGain(meanOf(channel, trust), F),
      report(channel) {
        const beams = beamsOf(channel);
        const feedback = { mean: asArray(beams.mean), errorVariance: trust.errorVariance };
        return { feedback, feedbackBits: null, precoder: beams.precoder, details: detailsOf(beams) };
      },
      judge(channel, { feedback, feedbackBits, precoder, details }, tolerance) {
        const beams = beamsOf(channel);
        // A precoder that comes with feedback has already been held to that feedback.
        if (feedback) checkFeedback(channel, trust, feedback, tolerance);
        else checkBeams(beams, precoder, tolerance);
        checkEqual('feedbackBits', null, feedbackBits);
        const followsOwnFeedback =
          feedback && !rejectionOf(() => checkDetails(beamsOfFeedback(feedback, setting, size), details, tolerance));
        if (!followsOwnFeedback) checkDetails(beams, details, tolerance);
        return 0;
      },
    };
  },
});
