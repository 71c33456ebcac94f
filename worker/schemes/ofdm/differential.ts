import { z } from 'zod';
import { subcarrierGains } from '../../link/subcarrier-gains.ts';
import type { Stack } from '../../math/matrix.ts';
import { InputError } from '../../messages/input-error.ts';
import { required } from '../../scheme-kit/fields.ts';
import { checkEqual } from '../../scheme-kit/judging/checks.ts';
import { Rejection } from '../../scheme-kit/judging/rejection.ts';
import { checkEveryEntry } from '../../scheme-kit/judging/same-precoder.ts';
import {
  type ChannelSize,
  defineScheme,
  type Receiver,
  type Transmitter,
  type TransmitterSize,
} from '../../scheme-kit/scheme.ts';
import { searchCost } from '../../scheme-kit/search/search.ts';
import { YANG } from '../../scheme-kit/sources.ts';
import { storedCodebook, storedSizes } from '../../scheme-kit/stored-codebooks.ts';
import { TOLERANCES } from '../../scheme-kit/tolerance.ts';
import { storedBitsField } from '../packings/grassmannian.ts';
import { chooseSteps } from './choose-steps.ts';
import {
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
import { checkDirections, checkOrthonormalPages } from './judge-directions.ts';
import { judgeSteps } from './judge-steps.ts';
import { DIFFERENTIAL_MISTAKES } from './mistakes.ts';
import { recoverIndices } from './recover-indices.ts';
import { describeRho, distanceBetween, estimateRho, type Rho, requireCorrelation, rhoField } from './rho.ts';
import { differentialSpace, differentialTables } from './spaces.ts';
import { type TrackDesign, Tracker } from './tracker.ts';

const parameters = z.object({
  bits: storedBitsField.describe('b₂, the feedback bits for each cluster after the first'),
  firstBits: storedBitsField.optional().describe('b₁, the feedback bits for the first cluster; by default bits'),
  rho: rhoField.optional().describe('ρ, the correlation across one cluster; by default estimated from the channel'),
  track: z.enum(['channel', 'beam']).default('channel').describe('Track the channel, or for Nr = 1 the beam'),
  ...ofdmFields.shape,
});
type Parameters = z.infer<typeof parameters>;

const feedback = z.object({
  rho: rhoField.optional().describe('ρ; it may be left out where the parameter rho gives it'),
  indices: indicesField,
});
type Feedback = z.infer<typeof feedback>;

function receiveAntennas({ track }: Parameters, size: TransmitterSize): number {
  const nr = required(size.nr ?? (track === 'beam' ? 1 : undefined), 'nr', 'the codewords are Nt × Nr');
  if (track === 'beam' && nr > 1) {
    throw new InputError('track', `track beam is for one receive antenna, but Nr = ${nr}. Use track channel.`);
  }
  if (nr <= size.nt) return nr;
  const advice = 'Use fewer receive antennas or ofdm-clustering, or exchange rx and tx in axes';
  throw new InputError(
    'nr',
    `Nr = ${nr} exceeds Nt = ${size.nt}, so no codeword has Nr orthonormal columns. ${advice}.`,
  );
}

function innovations(given: Parameters, size: TransmitterSize, bits: 'bits' | 'firstBits'): Stack {
  const fields = { columns: 'nr', bits };
  return storedCodebook('stiefel', size.nt, receiveAntennas(given, size), given[bits] ?? given.bits, fields);
}

function designOf(given: Parameters, size: TransmitterSize): TrackDesign {
  requireCorrelation(given.rho, 'rho');
  return {
    streams: streamsOf(given, { ...size, nr: receiveAntennas(given, size) }),
    codewords: innovations(given, size, 'bits'),
    firstCodewords: innovations(given, size, 'firstBits'),
    clusters: clustersOf(given, size),
    tracksBeam: given.track === 'beam',
  };
}

function transmitter(given: Parameters, size: TransmitterSize): Transmitter<Feedback> {
  const design = designOf(given, size);

  function follow({ rho: sent, indices }: Feedback): [Tracker, Stack] {
    const rho = required(sent ?? given.rho, 'feedback.rho', 'the transmitter needs it to follow the indices');
    requireCorrelation(rho, 'feedback.rho');
    // A receiver reports the ρ that it used, which may be the parameter rounded.
    if (distanceBetween(rho, given.rho ?? rho) > TOLERANCES.fixed16.entry) {
      const both = `feedback.rho is ${describeRho(rho)}, but rho is ${describeRho(given.rho ?? rho)}`;
      throw new InputError('feedback.rho', `${both}. Make them agree, or give only one.`);
    }
    requireClusterIndices(indices, design.clusters, (m) => (m === 0 ? design.firstCodewords : design.codewords).pages);
    const tracker = new Tracker(design, rho);
    return [tracker, tracker.walk((_, cluster) => indices[cluster])];
  }

  return {
    precoder(sent) {
      const [tracker, states] = follow(sent);
      return tracker.precoders(states);
    },
    checkAgainstFeedback: (sent, actual, tolerance) => checkDirections(...follow(sent), actual, tolerance),
  };
}

function receiver(given: Parameters, size: ChannelSize): Receiver<Feedback> {
  const design = designOf(given, size);
  const objective = subcarrierObjective(given, size);
  const feedbackBits = (given.firstBits ?? given.bits) + (design.clusters.count - 1) * given.bits;
  const rhoOf = (channel: Stack): Rho => given.rho ?? estimateRho(channel, design.clusters.size);
  return {
    gain: subcarrierGains,
    report(channel) {
      const rho = rhoOf(channel);
      const tracker = new Tracker(design, rho);
      const { indices, states } = chooseSteps(tracker, objective, given, channel);
      return { feedback: { rho, indices }, feedbackBits, precoder: tracker.precoders(states), details: {} };
    },
    judge(channel, answer, tolerance) {
      const expected = rhoOf(channel);
      const actual = answer.feedback?.rho ?? expected;
      if (distanceBetween(actual, expected) > tolerance.entry) {
        const reason = `feedback.rho is ${describeRho(actual)}, but it should be ${describeRho(expected)}.`;
        throw new Rejection('feedback.rho', reason, { expected, actual });
      }
      const trial = { tracker: new Tracker(design, actual), objective, channel, tolerance };
      const indices =
        answer.feedback?.indices ??
        recoverIndices(trial, checkOrthonormalPages(trial.tracker, answer.precoder, tolerance));
      const lossDb = judgeSteps(trial, indices, (m) => (answer.feedback ? `feedback.indices[${m}]` : 'precoder'));
      checkEqual('feedbackBits', feedbackBits, answer.feedbackBits);
      return lossDb;
    },
  };
}

export const ofdmDifferential = defineScheme({
  id: 'ofdm-differential',
  title: 'Differential feedback over OFDM',
  summary: 'Both ends track the channel from cluster to cluster, and only the innovation is fed back.',
  source: `${YANG}, sections III and IV`,
  wideband: 'always',
  parameters,
  feedback,
  details: z.object({}),
  mistakes: DIFFERENTIAL_MISTAKES,
  example: { bits: 6, rho: 0.925, ...OFDM_EXAMPLE },
  space: differentialSpace,
  tables: differentialTables,
  samples: [
    { nr: 2, nt: 4, subcarriers: 30, parameters: { bits: 6, rho: 0.85, snrDb: 8 } },
    {
      nr: 2,
      nt: 4,
      subcarriers: 16,
      parameters: { bits: 4, firstBits: 7, clusterSize: 4, criterion: 'mse', snrDb: 12 },
    },
    { nr: 3, nt: 4, subcarriers: 12, parameters: { bits: 5, clusterSize: 3, rho: { re: 0.75, im: -0.5 }, snrDb: 8 } },
    { nr: 1, nt: 4, subcarriers: 20, parameters: { bits: 4, track: 'beam', snrDb: 8 } },
  ],

  storedSizes: () => storedSizes('stiefel'),
  defaults: ({ bits, track }, size) => ({
    firstBits: bits,
    ...streamDefault({ nr: track === 'beam' ? 1 : undefined, ...size }),
  }),
  cost({ bits, firstBits = bits, clusterSize, streams }, size) {
    const { subcarriers = 1, nr, nt } = size;
    const matrices = 2 ** firstBits + Math.ceil(subcarriers / clusterSize) * 2 ** bits + subcarriers;
    // No codebook has more than four columns, and a wider channel is refused for that, not for its cost.
    const columns = Math.min(nr, 4);
    const decomposition = 40 + (8 * nt + (columns > 2 ? 120 * columns : 10)) * columns ** 2;
    return { setup: 0, perChannel: searchCost(matrices, size, streams) + matrices * decomposition };
  },
  link: () => OFDM_LINK,
  // A codeword is added to the state, so its phase matters.
  codebook: (given, size) => ({
    codewords: innovations(given, size, 'bits'),
    distance: 'euclidean',
    check: checkEveryEntry,
  }),
  transmitter,
  receiver,
});
