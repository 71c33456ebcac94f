import { z } from 'zod';
import { COMBINERS, type Combiner, combinedGain, receiveWeights } from '../../link/combiner.ts';
import { turnColumns, withNorm } from '../../math/columns.ts';
import {
  adjoint,
  asArray,
  asList,
  columns,
  copyOf,
  energy,
  identity,
  type Matrix,
  multiply,
} from '../../math/matrix.ts';
import { atSafeScale } from '../../math/scale.ts';
import { strongestCost, strongestDirections } from '../../math/simd/singular/strongest.ts';
import { bestIndex } from '../../math/ties.ts';
import { InputError } from '../../messages/input-error.ts';
import { beamBatch, receiveWeightsColumn, singularBatch } from '../../scheme-kit/batch.ts';
import { asMatrixWithRows, combinerField, complexField, receiveWeightsField } from '../../scheme-kit/fields.ts';
import { checkEqual, checkGainIsBest, checkReceiveWeights, checkUnitNorm } from '../../scheme-kit/judging/checks.ts';
import { checkPrecoderShape } from '../../scheme-kit/judging/same-precoder.ts';
import { type ChannelSize, defineScheme } from '../../scheme-kit/scheme.ts';
import { EXAMPLE_CHANNEL, LOVE_HEATH } from '../../scheme-kit/sources.ts';
import type { Tolerance } from '../../scheme-kit/tolerance.ts';
import { judgeOptimum, type Proof, proofFields, proofOf } from './judge-optimum.ts';
import { EqualGainOptimiser, type Method, methodField, optimiserCost } from './optimiser.ts';
import { mrtSpace } from './spaces.ts';
import { dominantOfTwoRows } from './two-rows.ts';

/** The best unit vector for one kind of combiner. */
interface BeamFinder {
  /** H is at a safe scale. The result may be overwritten by the next call. */
  find(H: Matrix): Matrix;
  prove(channel: Matrix, w: Matrix): Partial<Proof>;
  judge(channel: Matrix, w: Matrix, proof: Partial<Proof>, tolerance: Tolerance): number;
}

function unitOrFirstAxis(w: Matrix): Matrix {
  return turnColumns(withNorm(w) ?? identity(w.rows, 1));
}

function closedFormFinder(combiner: Combiner, find: (H: Matrix) => Matrix): BeamFinder {
  return {
    find,
    prove: () => ({}),
    judge(channel, w, _, tolerance) {
      const H = atSafeScale(channel);
      return checkGainIsBest('precoder', combinedGain(H, find(H), combiner), combinedGain(H, w, combiner), tolerance);
    },
  };
}

function matchStrongestRow(H: Matrix): Matrix {
  const reverse = adjoint(H);
  const matched = Array.from({ length: H.rows }, (_, r) => columns(reverse, r, 1));
  return unitOrFirstAxis(matched[bestIndex(matched.map(energy))]);
}

/** max |zᴴHw| over equal-gain z and unit w is equal gain transmission on Hᴴ, with w ∝ Hᴴz. */
function equalGainCombiningFinder({ nr, nt }: ChannelSize, method: Method): BeamFinder {
  const dual = new EqualGainOptimiser(nt, nr, 'mrc');
  return {
    find(H) {
      const reverse = adjoint(H);
      return unitOrFirstAxis(multiply(reverse, dual.solve(reverse, method)));
    },
    prove: (channel, w) => proofOf(dual, adjoint(channel), receiveWeights(channel, w, 'egc')),
    judge(channel, w, proof, tolerance) {
      const safeScaleGain = combinedGain(atSafeScale(channel), w, 'egc');
      const claim = { ...proof, weights: receiveWeights(channel, w, 'egc'), safeScaleGain };
      return judgeOptimum(dual, adjoint(channel), method, claim, tolerance);
    },
  };
}

function beamFinder(combiner: Combiner, method: Method, size: ChannelSize): BeamFinder {
  if (combiner === 'egc') return equalGainCombiningFinder(size, method);
  if (combiner === 'sdc') return closedFormFinder(combiner, matchStrongestRow);
  return closedFormFinder(combiner, (H) => strongestDirections(H, 1));
}

export const mrt = defineScheme({
  id: 'mrt',
  title: 'Maximum ratio transmission',
  summary: 'The best unit-norm beam, unquantised: the limit for every one-stream scheme.',
  source: `${LOVE_HEATH}, section III`,
  parameters: z.object({ combiner: combinerField.default('mrc'), method: methodField.optional() }),
  feedback: z.object({ weights: complexField('The beam, Nt × 1') }),
  details: proofFields.partial().extend({ receiveWeights: receiveWeightsField }),
  example: { channel: EXAMPLE_CHANNEL },
  space: mrtSpace,
  samples: COMBINERS.flatMap((combiner) => [
    { nr: 2, nt: 4, parameters: { combiner } },
    { nr: 4, nt: 3, parameters: { combiner } },
  ]),

  defaults: ({ combiner }) => (combiner === 'egc' ? { method: 'global' as const } : {}),
  cost({ combiner, method = 'global' }, { nr, nt }) {
    if (combiner === 'egc') return optimiserCost(nt, nr, 'mrc', method);
    return { setup: 0, ...strongestCost(nr, nt, 1) };
  },
  link: ({ combiner }) => ({ kind: 'beam', combiner }),

  transmitter: (_, { nt }) => ({
    precoder({ weights }) {
      const w = withNorm(asMatrixWithRows(weights, nt, 'feedback.weights', 1));
      if (!w) throw new InputError('feedback.weights', 'feedback.weights is zero. Send a vector of norm 1.');
      return w;
    },
  }),

  receiver({ combiner, method = 'global' }, size) {
    const finder = beamFinder(combiner, method, size);
    // For two receive antennas a closed form is faster still.
    const beams =
      combiner === 'mrc' && size.nr !== 2
        ? singularBatch(size, 1)
        : beamBatch(size, combiner, finder.find, combiner === 'mrc' ? dominantOfTwoRows : undefined);
    return {
      gain: (channel, w) => combinedGain(channel, w, combiner),
      batch(channels) {
        const report = beams(channels);
        return {
          ...report,
          feedback: () => ({ weights: asArray(report.precoders) }),
          details: combiner === 'egc' ? undefined : () => receiveWeightsColumn(channels, report.precoders, combiner),
        };
      },
      report(channel) {
        const w = copyOf(finder.find(atSafeScale(channel)));
        const details = { ...finder.prove(channel, w), receiveWeights: asList(receiveWeights(channel, w, combiner)) };
        return { feedback: { weights: asArray(w) }, feedbackBits: null, precoder: w, details };
      },
      pinCase(channel) {
        const { certified = true } = finder.prove(channel, finder.find(atSafeScale(channel)));
        return certified || method === 'cyclic' ? {} : undefined;
      },
      judge(channel, { feedback, precoder, feedbackBits, details }, tolerance) {
        checkPrecoderShape([size.nt, 1], precoder);
        checkUnitNorm('precoder', precoder, tolerance);
        if (feedback) checkUnitNorm('feedback.weights', feedback.weights, tolerance);
        const lossDb = finder.judge(channel, unitOrFirstAxis(precoder), details, tolerance);
        checkEqual('feedbackBits', null, feedbackBits);
        checkReceiveWeights(channel, precoder, combiner, details.receiveWeights, tolerance);
        return lossDb;
      },
    };
  },
});
