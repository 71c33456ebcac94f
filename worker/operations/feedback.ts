import { z } from 'zod';
import { InputError } from '../input-error.ts';
import type { Cost, Receiver, Scheme } from '../scheme-kit/scheme.ts';
import { bytesHeldBy, collect, type LazyAnswer } from './batch-answer.ts';
import { type Body, type Context, startReading, warningsField } from './context.ts';
import { type Limits, numbersIn, requireAnswerFits, requireResultFits, requireWorkFits } from './limits.ts';
import { type Parameters, withDefaults } from './parameters.ts';
import { type Channels, channelAt, channelFields, readChannels } from './read-channels.ts';
import { readFields, refuseUnknown } from './read-fields.ts';
import { toJson } from './to-json.ts';

export const feedbackOptions = z.object({
  scores: z
    .boolean()
    .optional()
    .describe("For a search, also return every index's score, or null if it may not be reported"),
  format: z.enum(['json', 'npz']).optional().describe('Over HTTP, npz answers with one NumPy array a field'),
});

/** A `feedback` request that has been read, checked and found to fit the limits. */
export interface FeedbackPlan {
  readonly scheme: Scheme;
  readonly parameters: Parameters;
  readonly channels: Channels;
  readonly cost: Cost;
  readonly receiver: Receiver;
  readonly withScores: boolean;
  readonly warnings: string[];
  readonly limits: Limits;
}

export function planFeedback(scheme: Scheme, body: Body, context: Context): FeedbackPlan {
  refuseUnknown(body, [scheme.parameters, channelFields, feedbackOptions]);
  const reading = startReading(body);
  const given = readFields(scheme.parameters, body, reading);
  const withScores = readFields(feedbackOptions, body, reading).scores === true;
  const channels = readChannels(
    body,
    scheme.impliesSubcarriers?.(given) ? 'always' : scheme.wideband,
    context,
    reading,
  );
  const parameters = withDefaults(scheme, given, channels.size);
  const cost = scheme.cost(parameters, channels.size);
  requireWorkFits(cost, channels.count, context.limits);
  const receiver = scheme.receiver(parameters, channels.size);
  if (withScores && !receiver.scores) {
    throw new InputError(
      'scores',
      `${scheme.id} is not a search over one index, so it has no scores. Leave scores out.`,
    );
  }
  return {
    scheme,
    parameters,
    channels,
    cost,
    receiver,
    withScores,
    warnings: reading.warnings,
    limits: context.limits,
  };
}

/** The fields that all channels share. */
export function feedbackHead(plan: FeedbackPlan): Record<string, unknown> {
  const { size, batchShape } = plan.channels;
  return { scheme: plan.scheme.id, ...size, ...(batchShape.length > 0 && { batchShape }), ...warningsField(plan) };
}

/** One channel's fields, as JSON. */
export function feedbackResult(
  { receiver, channels, withScores, limits }: FeedbackPlan,
  index: number,
): Record<string, unknown> {
  const channel = channelAt(channels, index);
  const { feedback, feedbackBits, precoder, details } = receiver.report(channel);
  const gain = receiver.gain(channel, precoder);
  const all = withScores ? receiver.scores?.(channel) : undefined;
  requireResultFits(2 * precoder.re.length + numbersIn(feedback) + numbersIn(details) + numbersIn(all), limits);
  const scores = all && Array.from(all, (score) => (score === Number.NEGATIVE_INFINITY ? null : score));
  return toJson({ feedback, feedbackBits, gain, precoder, ...details, scores });
}

/** The size of one channel's JSON, allowing every number its full length. */
export function resultBytes(result: Record<string, unknown>): number {
  return JSON.stringify(result).replace(/-?\d[\d.e+-]*/g, '-0.12345678901234567').length;
}

export function lazyFeedback(plan: FeedbackPlan): LazyAnswer {
  const { channels, cost, limits } = plan;
  const first = feedbackResult(plan, 0);
  if (channels.batchShape.length === 0) return { whole: { ...feedbackHead(plan), ...first } };
  requireAnswerFits(resultBytes(first), channels.count, limits.answerBytes);
  if (channels.count === 1) return { whole: { ...feedbackHead(plan), results: [first] } };
  return {
    head: feedbackHead(plan),
    count: channels.count,
    heldBytes: bytesHeldBy(channels, [cost]),
    resultAt: (index) => feedbackResult(plan, index),
  };
}

export function answerFeedback(scheme: Scheme, body: Body, context: Context): Record<string, unknown> {
  return collect(lazyFeedback(planFeedback(scheme, body, context)));
}
