import { z } from 'zod';
import { subcarrierGains } from '../../link/subcarrier-gains.ts';
import { readPage, type Stack, setPage, zeroStack, zeros } from '../../math/matrix.ts';
import { checkEqual } from '../../scheme-kit/judging/checks.ts';
import { checkPrecoderShape, checkUpToColumnPhases } from '../../scheme-kit/judging/same-precoder.ts';
import { defineScheme, type TransmitterSize } from '../../scheme-kit/scheme.ts';
import { searchCost } from '../../scheme-kit/search/search.ts';
import { YANG } from '../../scheme-kit/sources.ts';
import { storedSizes } from '../../scheme-kit/stored-codebooks.ts';
import { grassmannianCodewords, storedBitsField } from '../packings/grassmannian.ts';
import {
  type Clusters,
  clusterEnd,
  clustersOf,
  indicesField,
  OFDM_EXAMPLE,
  OFDM_LINK,
  ofdmFields,
  requireClusterIndices,
  streamDefault,
  streamsOf,
  subcarrierObjective,
} from './clusters.ts';
import { chooseCodewords, judgeCodewords } from './codeword-choice.ts';
import { baselineTables, clusteringSpace } from './spaces.ts';

const parameters = z.object({
  bits: storedBitsField.describe('Feedback bits for each cluster'),
  representative: z
    .enum(['centre', 'first'])
    .default('centre')
    .describe('The subcarrier of a cluster on which its codeword is chosen'),
  ...ofdmFields.shape,
});
type Parameters = z.infer<typeof parameters>;

function codewordsOf(given: Parameters, size: TransmitterSize): Stack {
  return grassmannianCodewords(size.nt, streamsOf(given, size), given.bits);
}

function heldCodewords(codewords: Stack, clusters: Clusters, indices: readonly number[]): Stack {
  const precoders = zeroStack(clusters.subcarriers, codewords.rows, codewords.cols);
  const W = zeros(codewords.rows, codewords.cols);
  for (let k = 0; k < precoders.pages; k++) {
    setPage(precoders, k, readPage(codewords, indices[Math.floor(k / clusters.size)], W));
  }
  return precoders;
}

export const ofdmClustering = defineScheme({
  id: 'ofdm-clustering',
  title: 'Clustered feedback over OFDM',
  summary: 'One Grassmannian codeword for each cluster of subcarriers.',
  source: `${YANG}, a baseline`,
  wideband: 'always',
  parameters,
  feedback: z.object({ indices: indicesField }),
  details: z.object({}),
  example: { bits: 6, ...OFDM_EXAMPLE },
  space: clusteringSpace,
  tables: baselineTables,
  samples: [
    { nr: 2, nt: 4, subcarriers: 30, parameters: { bits: 6, snrDb: 8 } },
    { nr: 3, nt: 4, subcarriers: 12, parameters: { bits: 4, clusterSize: 4, criterion: 'mse', snrDb: 12 } },
    { nr: 3, nt: 2, subcarriers: 20, parameters: { bits: 3, representative: 'first', snrDb: 8 } },
  ],

  storedSizes: () => storedSizes('grassmannian'),
  defaults: (_, size) => streamDefault(size),
  cost({ bits, clusterSize, streams }, size) {
    const { subcarriers = 1 } = size;
    const searches = Math.ceil(subcarriers / clusterSize) * 2 ** bits;
    return { setup: 0, perChannel: searchCost(searches + subcarriers, size, streams) };
  },
  link: () => OFDM_LINK,
  codebook: (given, size) => ({ codewords: codewordsOf(given, size), distance: 'chordal' }),

  transmitter(given, size) {
    const codewords = codewordsOf(given, size);
    const clusters = clustersOf(given, size);
    return {
      precoder({ indices }) {
        requireClusterIndices(indices, clusters, () => codewords.pages);
        return heldCodewords(codewords, clusters, indices);
      },
    };
  },

  receiver(given, size) {
    const codewords = codewordsOf(given, size);
    const clusters = clustersOf(given, size);
    const representatives = Array.from({ length: clusters.count }, (_, cluster) => {
      const first = cluster * clusters.size;
      return given.representative === 'first' ? first : Math.floor((first + clusterEnd(clusters, cluster)) / 2);
    });
    const choice = { codewords, objective: subcarrierObjective(given, size), representatives };
    const feedbackBits = clusters.count * given.bits;
    return {
      gain: subcarrierGains,
      report(channel) {
        const indices = chooseCodewords(choice, channel);
        const precoder = heldCodewords(codewords, clusters, indices);
        return { feedback: { indices }, feedbackBits, precoder, details: {} };
      },
      judge(channel, answer, tolerance) {
        checkPrecoderShape([clusters.subcarriers, codewords.rows, codewords.cols], answer.precoder);
        const { indices, lossDb } = judgeCodewords(choice, channel, answer, tolerance);
        checkUpToColumnPhases(heldCodewords(codewords, clusters, indices), answer.precoder, tolerance);
        checkEqual('feedbackBits', feedbackBits, answer.feedbackBits);
        return lossDb;
      },
    };
  },
});
