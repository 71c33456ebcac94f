import { z } from 'zod';
import { precoderGain, receiveWeights } from '../../link/combiner.ts';
import { orthonormalised, orthonormalityError } from '../../math/columns.ts';
import { asArray, asList } from '../../math/matrix.ts';
import { atSafeScale } from '../../math/scale.ts';
import { strongestCost, strongestDirections } from '../../math/simd/singular/strongest.ts';
import { InputError } from '../../messages/input-error.ts';
import { receiveWeightsColumn, singularBatch } from '../../scheme-kit/batch.ts';
import {
  asMatrixWithRows,
  complexField,
  receiveWeightsField,
  requireStreamsFit,
  streamsField,
} from '../../scheme-kit/fields.ts';
import { checkEqual, checkGainIsBest, checkOrthonormal, checkReceiveWeights } from '../../scheme-kit/judging/checks.ts';
import { checkPrecoderShape } from '../../scheme-kit/judging/same-precoder.ts';
import { defineScheme } from '../../scheme-kit/scheme.ts';
import { EXAMPLE_CHANNEL, YANG } from '../../scheme-kit/sources.ts';
import { TOLERANCES } from '../../scheme-kit/tolerance.ts';
import { svdSpace } from './space.ts';

export const svd = defineScheme({
  id: 'svd',
  title: 'Singular vectors',
  summary: 'The strongest right singular vectors, unquantised: the limit for orthonormal precoders.',
  source: `${YANG}, the ideal case`,
  parameters: z.object({ streams: streamsField.default(1) }),
  feedback: z.object({ weights: complexField('The precoder, Nt × Ns with orthonormal columns') }),
  details: z.object({ receiveWeights: receiveWeightsField }),
  example: { streams: 2, channel: EXAMPLE_CHANNEL },
  space: svdSpace,
  samples: [
    { nr: 2, nt: 4, parameters: { streams: 1 } },
    { nr: 2, nt: 4, parameters: { streams: 2 } },
    { nr: 4, nt: 3, parameters: { streams: 2 } },
  ],

  cost: ({ streams }, { nr, nt }) => ({ setup: 0, ...strongestCost(nr, nt, streams) }),
  link: ({ streams }) =>
    streams === 1 ? { kind: 'beam', combiner: 'mrc' } : { kind: 'streams', power: 'split', usesSnr: false },

  transmitter({ streams }, size) {
    requireStreamsFit(streams, size);
    return {
      precoder({ weights }) {
        const F = asMatrixWithRows(weights, size.nt, 'feedback.weights', streams);
        // Rounded weights are made orthonormal again; anything further off is a mistake.
        if (orthonormalityError(F) <= 2 * TOLERANCES.fixed16.entry) return orthonormalised(F);
        throw new InputError('feedback.weights', 'feedback.weights must have orthonormal columns, to two decimals.');
      },
    };
  },

  receiver({ streams }, size) {
    requireStreamsFit(streams, size);
    const directions = singularBatch(size, streams);
    return {
      gain: (channel, F) => precoderGain(channel, F),
      batch(channels) {
        const report = directions(channels);
        return {
          ...report,
          feedback: () => ({ weights: asArray(report.precoders) }),
          details: () => receiveWeightsColumn(channels, report.precoders, 'mrc'),
        };
      },
      report(channel) {
        const F = strongestDirections(channel, streams);
        const details = streams > 1 ? {} : { receiveWeights: asList(receiveWeights(channel, F, 'mrc')) };
        return { feedback: { weights: asArray(F) }, feedbackBits: null, precoder: F, details };
      },
      judge(channel, { feedback, precoder, feedbackBits, details }, tolerance) {
        checkPrecoderShape([size.nt, streams], precoder);
        checkOrthonormal('precoder', precoder, tolerance);
        if (feedback) checkOrthonormal('feedback.weights', { ...precoder, ...feedback.weights }, tolerance);
        const H = atSafeScale(channel);
        const best = precoderGain(H, strongestDirections(H, streams));
        const lossDb = checkGainIsBest('precoder', best, precoderGain(H, orthonormalised(precoder)), tolerance);
        checkEqual('feedbackBits', null, feedbackBits);
        if (streams === 1) checkReceiveWeights(channel, precoder, 'mrc', details.receiveWeights, tolerance);
        return lossDb;
      },
    };
  },
});
