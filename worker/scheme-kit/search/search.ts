import { z } from 'zod';
import { precoderGain, receiveWeights } from '../../link/combiner.ts';
import { asList, type Matrix, page, type Stack } from '../../math/matrix.ts';
import { bestIndex } from '../../math/ties.ts';
import { type IndexFeedback, receiveWeightsField, requireIndex } from '../fields.ts';
import { checkEqual, checkReceiveWeights } from '../judging/checks.ts';
import { brief, Rejection } from '../judging/rejection.ts';
import { checkPrecoderShape, type Mismatch, mismatchUpToColumnPhases } from '../judging/same-precoder.ts';
import type { ChannelSize, Receiver, Transmitter } from '../scheme.ts';
import { isGoodEnough, type Tolerance } from '../tolerance.ts';
import { searchBatch } from './batch.ts';
import type { Objective } from './objective.ts';

export const searchDetails = z.object({ receiveWeights: receiveWeightsField });
export type SearchDetails = z.infer<typeof searchDetails>;

/** Every codeword's score, on a channel that the objective has prepared. */
export function scoreAll<Channel extends Matrix>(
  objective: Objective<Channel>,
  channel: Channel,
  codewords: Stack,
  out: Float64Array = new Float64Array(codewords.pages),
): Float64Array {
  for (let index = 0; index < codewords.pages; index++) out[index] = objective.score(channel, codewords, index);
  return out;
}

/** The index that a bare precoder stands for: of the codewords that it matches, the one that scores best. */
export function identifyCodeword(
  precoder: Matrix,
  codewords: Stack,
  scores: Float64Array,
  tolerance: Tolerance,
  mismatch: Mismatch = mismatchUpToColumnPhases,
): number {
  const errors = scores.map((_, index) => mismatch(page(codewords, index), precoder));
  const nearest = bestIndex(errors.map((error) => -error));
  if (errors[nearest] <= tolerance.entry) {
    return bestIndex(scores.map((score, index) => (errors[index] <= tolerance.entry ? score : -Number.MAX_VALUE)));
  }
  const reason = `precoder is not in the codebook: the nearest codeword, ${nearest}, is off by ${brief(errors[nearest], 3)}.`;
  throw new Rejection('precoder', reason, { expected: page(codewords, bestIndex(scores)), actual: precoder });
}

/** Returns the loss in dB of an index that is as good as the best. */
export function checkChoice<Channel extends Matrix>(
  objective: Objective<Channel>,
  channel: Channel,
  codewords: Stack,
  index: number,
  tolerance: Tolerance,
  field = 'feedback.index',
): number {
  const scores = scoreAll(objective, channel, codewords);
  const best = bestIndex(scores);
  const lossDb = objective.lossDb(channel, codewords, index, scores[best]);
  if (isGoodEnough(scores[index], scores[best], tolerance)) return lossDb;
  const reason = `Codeword ${index} is not the best: codeword ${best} has a better ${objective.name}.`;
  throw new Rejection(field, reason, { expected: best, actual: index, lossDb });
}

export function searchTransmitter(codewords: Stack): Transmitter<IndexFeedback> {
  return {
    precoder({ index }) {
      requireIndex(index, codewords.pages, 'feedback.index');
      return page(codewords, index);
    },
  };
}

/** The receiver of any scheme that feeds back the index of the best codeword. */
export function searchReceiver(codewords: Stack, objective: Objective): Receiver<IndexFeedback, SearchDetails> {
  const feedbackBits = Math.ceil(Math.log2(codewords.pages));
  const combiner = objective.combiner ?? 'mrc';
  const scratch = new Float64Array(codewords.pages);
  const scores = (channel: Matrix, out?: Float64Array): Float64Array =>
    scoreAll(objective, objective.prepare(channel), codewords, out);
  return {
    scores,
    batch: searchBatch(codewords, objective, (channel) => bestIndex(scores(channel, scratch))),
    gain: (channel, precoder) => precoderGain(channel, precoder, combiner),
    report(channel) {
      const index = bestIndex(scores(channel, scratch));
      const precoder = page(codewords, index);
      const details = precoder.cols > 1 ? {} : { receiveWeights: asList(receiveWeights(channel, precoder, combiner)) };
      return { feedback: { index }, feedbackBits, precoder, details };
    },
    judge(channel, answer, tolerance) {
      checkPrecoderShape([codewords.rows, codewords.cols], answer.precoder);
      const index = answer.feedback?.index ?? identifyCodeword(answer.precoder, codewords, scores(channel), tolerance);
      const field = answer.feedback ? 'feedback.index' : 'precoder';
      const lossDb = checkChoice(objective, objective.prepare(channel), codewords, index, tolerance, field);
      checkEqual('feedbackBits', feedbackBits, answer.feedbackBits);
      if (codewords.cols === 1) {
        checkReceiveWeights(channel, answer.precoder, combiner, answer.details.receiveWeights, tolerance);
      }
      return lossDb;
    },
  };
}

/** Multiply-adds to score `count` codewords on one channel. */
export function searchCost(count: number, { nr, nt }: ChannelSize, streams = 1): number {
  return count * 4 * (nr * nt * streams + (streams > 1 ? nr * streams ** 2 + streams ** 3 + 20 : nr));
}
