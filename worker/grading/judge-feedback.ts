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
import type { Answer, ChannelSize, Gain, Precoder, Scheme, Transmitter } from '../scheme-kit/scheme.ts';
import type { Tolerance } from '../scheme-kit/tolerance.ts';
import { ChoiceMeter, type ChoiceRule, isJudgedFree } from './choice-meter.ts';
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
export function readAnswer(
  scheme: Scheme,
  size: ChannelSize,
  transmitter: Transmitter,
  response: Body,
  tolerance: Tolerance,
): Answer {
  const given = response.precoder === undefined ? undefined : readPrecoder(response.precoder, size);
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

/** The answer, once it is known to be legal, and the feedback that it stands for. Throws a `Rejection` if it is not. */
export function readLegalAnswer(
  { scheme, size, reports, transmitter }: ChoiceMeter,
  channel: Stack,
  response: Body,
  tolerance: Tolerance,
): Answer {
  return onAnswer(() => {
    const answer = readAnswer(scheme, size, transmitter, response, tolerance);
    return { ...answer, feedback: reports.check(channel, answer, tolerance) ?? answer.feedback };
  });
}

function checkStatedGain({ receiver }: FeedbackPlan, channel: Stack, F: Precoder, response: Body, at: Tolerance): void {
  const { gain } = onAnswer(() => readPresent(commonFields, response));
  if (gain) checkGain(receiver.gain(channel, F), gain, channel, at);
}

/** Returns the loss in dB of one channel's answer, or throws a `Rejection`. */
type ChannelJudge = (channel: Stack, response: Body) => number;

function freeJudge(plan: FeedbackPlan, tolerance: Tolerance): ChannelJudge {
  const meter = new ChoiceMeter(plan);
  return (channel, response) => {
    const { precoder } = readLegalAnswer(meter, channel, response, tolerance);
    checkStatedGain(plan, channel, precoder, response, tolerance);
    return meter.lossDb(channel, precoder, plan.parameters.snrDb);
  };
}

/** Without a standard to ask: a judge names a loss only for a precoder of the scheme, and feedback has been read. */
function isOtherChoice({ field, evidence }: Rejection): boolean {
  return evidence.lossDb !== undefined || /^feedback\b/.test(field);
}

function referenceJudge(plan: FeedbackPlan, tolerance: Tolerance): ChannelJudge {
  const { scheme, parameters, channels, receiver } = plan;
  const transmitter = scheme.transmitter(parameters, channels.size);
  return (channel, response) => {
    const answer = onAnswer(() => readAnswer(scheme, channels.size, transmitter, response, tolerance));
    const objection = (check: () => unknown): Rejection | undefined => rejectionOf(() => onAnswer(check));
    let lossDb = 0;
    const ofChoice = objection(() => {
      lossDb = receiver.judge(channel, answer, tolerance);
    });
    const reports = ofChoice && scheme.freeChoice?.reports(parameters, channels.size);
    const ofLaw = reports && objection(() => reports.check(channel, answer, tolerance));
    const rejection =
      ofLaw ?? ofChoice ?? objection(() => checkStatedGain(plan, channel, answer.precoder, response, tolerance));
    if (!rejection) return lossDb;
    const isLegal = rejection === ofChoice && (reports !== undefined || isOtherChoice(rejection));
    throw new Rejection(rejection.field, rejection.reason, {
      ...rejection.evidence,
      kind: isLegal ? 'suboptimal' : 'illegal',
      lossDb: rejection.evidence.lossDb ?? gainLossDb(plan, channel, answer.precoder),
    });
  };
}

/** Returns the loss in dB, the largest over a batch, or throws the first `Rejection`. */
export function judgeFeedback(plan: FeedbackPlan, response: Body, tolerance: Tolerance, rule: ChoiceRule): number {
  const { scheme, channels } = plan;
  const judge = (isJudgedFree(scheme, rule) ? freeJudge : referenceJudge)(plan, tolerance);
  onAnswer(() => checkHead(scheme.id, channels.size, response));
  if (channels.batchShape.length === 0) return judge(channelAt(channels, 0), response);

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
      worstDb = Math.max(worstDb, judge(channelAt(channels, index), result));
    } catch (thrown) {
      if (thrown instanceof OutOfWork) thrown.channelsDone = index;
      if (!(thrown instanceof Rejection)) throw thrown;
      throw new Rejection(`results[${index}].${thrown.field}`, `Channel ${index}: ${thrown.reason}`, thrown.evidence);
    }
  }
  return worstDb;
}
