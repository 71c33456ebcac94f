import { z } from 'zod';
import { subcarrierGains } from '../../link/subcarrier-gains.ts';
import { asStack, pageRange, type Stack } from '../../math/matrix.ts';
import { required } from '../../scheme-kit/fields.ts';
import { checkEqual } from '../../scheme-kit/judging/checks.ts';
import { checkEveryEntry, checkPrecoderShape, checkUpToColumnPhases } from '../../scheme-kit/judging/same-precoder.ts';
import { type ChannelSize, defineScheme, type Receiver, type TransmitterSize } from '../../scheme-kit/scheme.ts';
import { searchCost } from '../../scheme-kit/search/search.ts';
import { YANG } from '../../scheme-kit/sources.ts';
import { storedSizes } from '../../scheme-kit/stored-codebooks.ts';
import { grassmannianCodewords, storedBitsField } from '../packings/grassmannian.ts';
import {
  clustersOf,
  inCluster,
  indicesField,
  OFDM_EXAMPLE,
  OFDM_LINK,
  ofdmFields,
  requireClusterIndices,
  requireIndices,
  streamDefault,
  streamsOf,
  subcarrierObjective,
} from './clusters.ts';
import { chooseCodewords, judgeCodewords } from './codeword-choice.ts';
import { Interpolator } from './interpolator.ts';
import { INTERPOLATION_MISTAKES } from './mistakes.ts';
import { RotationChoice, type Stretch } from './rotation-choice.ts';
import { baselineTables, interpolationSpace } from './spaces.ts';

const parameters = z.object({
  bits: storedBitsField.describe("Bits for each cluster's codeword"),
  phaseBits: z.int().min(0).max(6).default(2).describe('Further bits for the rotation between two clusters'),
  ...ofdmFields.shape,
});
type Parameters = z.infer<typeof parameters>;

const feedback = z.object({
  indices: indicesField,
  rotations: z.array(z.int().min(0)).describe('The q of the rotation 2πq/2^phaseBits, for each cluster but the last'),
});
type Feedback = z.infer<typeof feedback>;

function codewordsOf(given: Parameters, size: TransmitterSize): Stack {
  return grassmannianCodewords(size.nt, streamsOf(given, size), given.bits);
}

function receiver(given: Parameters, size: ChannelSize): Receiver<Feedback> {
  const codewords = codewordsOf(given, size);
  const clusters = clustersOf(given, size);
  required(given.snrDb, 'snrDb', `a ${given.criterion} summed over a cluster depends on the SNR`);
  const objective = subcarrierObjective(given, size);
  const representatives = Array.from({ length: clusters.count }, (_, cluster) => cluster * clusters.size);
  const choice = { codewords, objective, representatives };
  const interpolator = new Interpolator(codewords, clusters, given.phaseBits);
  const rotationChoice = new RotationChoice(interpolator, objective, size.nr, size.nt);
  const feedbackBits = clusters.count * given.bits + (clusters.count - 1) * given.phaseBits;
  const pagesOf = (stack: Stack, cluster: number): Stack => pageRange(stack, cluster * clusters.size, clusters.size);

  function stretchesOf(channel: Stack, indices: readonly number[]): Stretch[] {
    objective.prepare(channel);
    return indices.slice(1).map((to, cluster) => ({ channel: pagesOf(channel, cluster), from: indices[cluster], to }));
  }

  return {
    gain: subcarrierGains,
    report(channel) {
      const indices = chooseCodewords(choice, channel);
      const rotations = stretchesOf(channel, indices).map((stretch) => rotationChoice.choose(stretch));
      const precoder = interpolator.precoders(indices, rotations);
      return { feedback: { indices, rotations }, feedbackBits, precoder, details: {} };
    },
    judge(channel, answer, tolerance) {
      checkPrecoderShape([clusters.subcarriers, codewords.rows, codewords.cols], answer.precoder);
      let { indices, lossDb } = judgeCodewords(choice, channel, answer, tolerance);
      const rotations: number[] = [];
      for (const [cluster, stretch] of stretchesOf(channel, indices).entries()) {
        inCluster(cluster, () => {
          rotations[cluster] =
            answer.feedback?.rotations[cluster] ??
            rotationChoice.identify(stretch, pagesOf(asStack(answer.precoder), cluster), tolerance);
          const field = answer.feedback ? `feedback.rotations[${cluster}]` : 'precoder';
          lossDb = Math.max(lossDb, rotationChoice.check(stretch, rotations[cluster], tolerance, field));
        });
      }
      checkUpToColumnPhases(interpolator.precoders(indices, rotations), answer.precoder, tolerance);
      checkEqual('feedbackBits', feedbackBits, answer.feedbackBits);
      return lossDb;
    },
  };
}

export const ofdmInterpolation = defineScheme({
  id: 'ofdm-interpolation',
  title: 'Interpolated feedback over OFDM',
  summary: 'One Grassmannian codeword for each cluster, and a phase with which to interpolate towards the next.',
  source: `${YANG}, a baseline`,
  wideband: 'always',
  parameters,
  feedback,
  details: z.object({}),
  mistakes: INTERPOLATION_MISTAKES,
  example: { bits: 4, ...OFDM_EXAMPLE },
  space: interpolationSpace,
  tables: baselineTables,
  samples: [
    { nr: 2, nt: 4, subcarriers: 30, parameters: { bits: 4, snrDb: 8 } },
    { nr: 3, nt: 4, subcarriers: 12, parameters: { bits: 5, clusterSize: 3, criterion: 'mse', snrDb: 12 } },
    { nr: 3, nt: 2, subcarriers: 20, parameters: { bits: 3, phaseBits: 3, snrDb: 8 } },
  ],

  storedSizes: () => storedSizes('grassmannian'),
  defaults: (_, size) => streamDefault(size),
  cost({ bits, phaseBits, clusterSize, streams = 1 }, size) {
    const { subcarriers = 1, nt } = size;
    const blends = subcarriers * (2 ** phaseBits + 1);
    const scores = Math.ceil(subcarriers / clusterSize) * 2 ** bits + blends;
    return {
      setup: 0,
      perChannel: searchCost(scores, size, streams) + blends * (20 * nt + 60 * streams) * streams ** 2,
    };
  },
  link: () => OFDM_LINK,
  // The interpolation depends on each codeword's basis and phase, not on its span alone.
  codebook: (given, size) => ({ codewords: codewordsOf(given, size), distance: 'chordal', check: checkEveryEntry }),
  receiver,

  transmitter(given, size) {
    const codewords = codewordsOf(given, size);
    const clusters = clustersOf(given, size);
    const interpolator = new Interpolator(codewords, clusters, given.phaseBits);
    return {
      precoder({ indices, rotations }) {
        requireClusterIndices(indices, clusters, () => codewords.pages);
        const what = 'one for each cluster but the last';
        requireIndices(rotations, clusters.count - 1, 'feedback.rotations', what, () => interpolator.rotationCount);
        return interpolator.precoders(indices, rotations);
      },
    };
  },
});
