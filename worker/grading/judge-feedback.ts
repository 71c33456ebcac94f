import { z } from 'zod';
import { isRecord } from '../formats/json/json-array.ts';
import { shortfallDb } from '../link/decibels.ts';
import { describeShape } from '../math/complex-array.ts';
import { asArray, energy, page, type Stack } from '../math/matrix.ts';
import type { Body } from '../operations/context.ts';
import type { FeedbackPlan } from '../operations/feedback.ts';
import { channelAt } from '../operations/read-channels.ts';
import { readFeedback } from '../operations/transmitter-side.ts';
import { checkEqual, checkWithin } from '../scheme-kit/judging/checks.ts';
import { Rejection, rejectionOf } from '../scheme-kit/judging/rejection.ts';
import { OutOfWork } from '../scheme-kit/judging/work-meter.ts';
import type { Answer, Gain, Precoder, Transmitter } from '../scheme-kit/scheme.ts';
import type { Tolerance } from '../scheme-kit/tolerance.ts';
import { checkTransmitted } from './judge-transmitter.ts';
import { answerReading, checkHead, onAnswer, readPrecoder, readPresent } from './read-answer.ts';

const commonFields = z.object({ feedbackBits: z.number().nullable(), gain: z.array(z.number()) });

function asList(gain: Gain): readonly number[] {
  return typeof gain === 'number' ? [gain] : gain;
}

/** A gain is judged relative to itself, but near zero only as finely as the precoder's entries fix it. */
function checkGain(expected: Gain, actual: readonly number[], channel: Stack, tolerance: Tolerance): void {
  const gains = asList(expected);
  if (actual.length !== gains.length) {
    const reason = `gain must have ${gains.length} entries, but it is ${describeShape([actual.length])}.`;
    throw new Rejection('gain', reason, { expected, actual });
  }
  for (const [k, gain] of gains.entries()) {
    const floor = Math.max(tolerance.entry ** 2 * energy(gains.length > 1 ? page(channel, k) : channel), 1e-307);
    checkWithin(typeof expected === 'number' ? 'gain' : `gain[${k}]`, gain, actual[k], tolerance.entry * gain + floor);
  }
}

/** The answer, with a precoder that agrees with its feedback. */
function readAnswer(plan: FeedbackPlan, transmitter: Transmitter, response: Body, tolerance: Tolerance): Answer {
  const { scheme, channels } = plan;
  const given = response.precoder === undefined ? undefined : readPrecoder(response.precoder, channels.size);
  const feedback =
    response.feedback === undefined ? undefined : readFeedback(scheme, response.feedback, answerReading(), false);
  const implied = feedback === undefined ? undefined : transmitter.precoder(feedback);
  const precoder = given ?? implied;
  if (!precoder) throw new Rejection('feedback', 'The answer has neither feedback nor precoder. One is required.');
  if (given && implied) checkTransmitted({ transmitter, feedback, precoder: implied }, given, tolerance);
  const { feedbackBits } = readPresent(commonFields, response);
  return { feedback, feedbackBits, precoder, details: readPresent(scheme.details, response) };
}

/** What a precoder costs against the reference's, by gain for each unit of radiated energy. */
function gainLossDb({ receiver }: FeedbackPlan, channel: Stack, precoder: Precoder): number | undefined {
  const ours = receiver.report(channel).precoder;
  if (asArray(ours).shape.join() !== asArray(precoder).shape.join()) return undefined;
  const efficiency = (F: Precoder): number => asList(receiver.gain(channel, F)).reduce((a, b) => a + b) / energy(F);
  return shortfallDb(efficiency(ours), efficiency(precoder));
}

function judgeOne(
  plan: FeedbackPlan,
  transmitter: Transmitter,
  channel: Stack,
  response: Body,
  tolerance: Tolerance,
): number {
  const answer = onAnswer(() => readAnswer(plan, transmitter, response, tolerance));
  let lossDb = 0;
  const rejection = rejectionOf(() =>
    onAnswer(() => {
      lossDb = plan.receiver.judge(channel, answer, tolerance);
      const { gain } = readPresent(commonFields, response);
      if (gain) checkGain(plan.receiver.gain(channel, answer.precoder), gain, channel, tolerance);
    }),
  );
  if (!rejection) return lossDb;
  const { field, reason, evidence } = rejection;
  throw new Rejection(field, reason, {
    ...evidence,
    lossDb: evidence.lossDb ?? gainLossDb(plan, channel, answer.precoder),
  });
}

/** Returns the loss in dB, the largest over a batch, or throws the first `Rejection`. */
export function judgeFeedback(plan: FeedbackPlan, response: Body, tolerance: Tolerance): number {
  const { scheme, parameters, channels } = plan;
  const transmitter = scheme.transmitter(parameters, channels.size);
  onAnswer(() => checkHead(scheme.id, channels.size, response));
  if (channels.batchShape.length === 0) return judgeOne(plan, transmitter, channelAt(channels, 0), response, tolerance);

  // MATLAB writes a list of one without its brackets.
  const results: unknown[] = [response.results].flat();
  if (results.length !== channels.count || !results.every(isRecord)) {
    throw new Rejection('results', `The request is a batch, so results must be a list of ${channels.count} answers.`);
  }
  checkEqual<unknown>(
    'batchShape',
    channels.batchShape,
    response.batchShape === undefined ? undefined : [response.batchShape].flat(),
  );
  let worstDb = 0;
  for (const [index, result] of results.entries()) {
    try {
      worstDb = Math.max(worstDb, judgeOne(plan, transmitter, channelAt(channels, index), result, tolerance));
    } catch (thrown) {
      if (thrown instanceof OutOfWork) thrown.channelsDone = index;
      if (!(thrown instanceof Rejection)) throw thrown;
      throw new Rejection(`results[${index}].${thrown.field}`, `Channel ${index}: ${thrown.reason}`, thrown.evidence);
    }
  }
  return worstDb;
}
