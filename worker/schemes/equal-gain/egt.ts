import { z } from 'zod';
import { COMBINERS, combinedGain, receiveWeights } from '../../link/combiner.ts';
import { asList } from '../../math/matrix.ts';
import { atSafeScale } from '../../math/scale.ts';
import { beamBatch } from '../../scheme-kit/batch.ts';
import { combinerField, receiveWeightsField } from '../../scheme-kit/fields.ts';
import { checkEqual, checkEqualGain, checkReceiveWeights } from '../../scheme-kit/judging/checks.ts';
import { checkPrecoderShape } from '../../scheme-kit/judging/same-precoder.ts';
import { defineScheme } from '../../scheme-kit/scheme.ts';
import { EXAMPLE_CHANNEL, LOVE_HEATH } from '../../scheme-kit/sources.ts';
import { judgeOptimum, proofFields, proofOf } from './judge-optimum.ts';
import { EqualGainOptimiser, methodField, optimiserCost } from './optimiser.ts';
import { equalGainVector, phaseColumns, phasesField, relativePhases, requirePhaseCount } from './phases.ts';
import { egtSpace } from './spaces.ts';

export const egt = defineScheme({
  id: 'egt',
  title: 'Equal gain transmission',
  summary: 'Every antenna sends at the same power; the unquantised phases maximise the gain.',
  source: `${LOVE_HEATH}, section IV`,
  parameters: z.object({ combiner: combinerField.default('mrc'), method: methodField.default('global') }),
  feedback: z.object({ phases: phasesField.describe('Radians, for each antenna after the first') }),
  details: proofFields.extend({ receiveWeights: receiveWeightsField }),
  example: { channel: EXAMPLE_CHANNEL },
  space: egtSpace,
  samples: COMBINERS.flatMap((combiner) => [
    { nr: 2, nt: 4, parameters: { combiner } },
    { nr: 3, nt: 2, parameters: { combiner } },
    { nr: 3, nt: 3, parameters: { combiner, method: 'cyclic' } },
  ]),

  cost: ({ combiner, method }, { nr, nt }) => optimiserCost(nr, nt, combiner, method),
  link: ({ combiner }) => ({ kind: 'beam', combiner }),

  transmitter: (_, { nt }) => ({
    precoder({ phases }) {
      requirePhaseCount(phases, nt, 'feedback.phases');
      return equalGainVector(phases);
    },
  }),

  receiver({ combiner, method }, { nr, nt }) {
    const optimiser = new EqualGainOptimiser(nr, nt, combiner);
    const beams = beamBatch({ nr, nt }, combiner, (H) => optimiser.solve(H, method), optimiser.shortcut(method));
    return {
      gain: (channel, w) => combinedGain(channel, w, combiner),
      batch(channels) {
        const report = beams(channels);
        return { ...report, feedback: () => ({ phases: phaseColumns(report.precoders) }) };
      },
      report(channel) {
        const phases = relativePhases(optimiser.solve(atSafeScale(channel), method));
        const w = equalGainVector(phases);
        const details = {
          ...proofOf(optimiser, channel, w),
          receiveWeights: asList(receiveWeights(channel, w, combiner)),
        };
        return { feedback: { phases }, feedbackBits: null, precoder: w, details };
      },
      pinCase(channel) {
        if (method === 'cyclic') return {};
        return proofOf(optimiser, channel, optimiser.solve(atSafeScale(channel), method)).certified ? {} : undefined;
      },
      judge(channel, { precoder, feedbackBits, details }, tolerance) {
        checkPrecoderShape([nt, 1], precoder);
        checkEqualGain('precoder', precoder, tolerance);
        const lossDb = judgeOptimum(optimiser, channel, method, { ...details, weights: precoder }, tolerance);
        checkEqual('feedbackBits', null, feedbackBits);
        checkReceiveWeights(channel, precoder, combiner, details.receiveWeights, tolerance);
        return lossDb;
      },
    };
  },
});
