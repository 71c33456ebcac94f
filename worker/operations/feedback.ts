import { z } from 'zod';
import { InputError } from '../messages/input-error.ts';
import type { Cost, Gain, Precoder, Receiver, Scheme } from '../scheme-kit/scheme.ts';
import { type Body, type Context, type Reading, warningsField, withReading } from './context.ts';
import { doubtSnr } from './doubt.ts';
import { type Limits, numbersIn, requireAnswerFits, requireResultFits, requireWorkFits } from './limits.ts';
import { type Parameters, withDefaults } from './parameters.ts';
import { type Channels, channelAt, channelFields, readChannels } from './read-channels.ts';
import { readFields, refuseUnknown } from './read-fields.ts';
import { fieldsField, parseFields } from './result-fields.ts';
import { toJson } from './to-json.ts';

export const feedbackOptions = z.object({
  scores: z
    .boolean()
    .optional()
    .describe("For a search, also return every index's score, or null if it may not be reported"),
  fields: fieldsField.optional(),
  format: z.enum(['json', 'npz']).optional().describe('Over HTTP, npz answers with one NumPy array a field'),
});

/** All that it takes to compute some channels' results. */
export interface FeedbackWork {
  readonly channels: Pick<Channels, 'size' | 'count' | 'matrices'>;
  readonly receiver: Receiver;
  /** The fields of a result that are wanted, where the request chooses. `withScores` adds to them. */
  readonly fields?: readonly string[];
  readonly withScores: boolean;
  readonly limits: Limits;
}

/** A `feedback` request that has been read, checked and found to fit the limits. */
export interface FeedbackPlan extends FeedbackWork {
  readonly scheme: Scheme;
  readonly parameters: Parameters;
  readonly channels: Channels;
  readonly cost: Cost;
  readonly warnings: string[];
}

export function planFeedback(scheme: Scheme, body: Body, context: Context): FeedbackPlan {
  refuseUnknown(body, [scheme.parameters, channelFields, feedbackOptions]);
  return withReading(body, (reading) => readPlan(scheme, body, context, reading));
}

function readPlan(scheme: Scheme, body: Body, context: Context, reading: Reading): FeedbackPlan {
  const given = readFields(scheme.parameters, body, reading);
  const options = readFields(feedbackOptions, body, reading);
  const fields = options.fields === undefined ? undefined : parseFields(options.fields, scheme);
  const withScores = options.scores === true || fields?.includes('scores') === true;
  const channels = readChannels(
    body,
    scheme.impliesSubcarriers?.(given) ? 'always' : scheme.wideband,
    context,
    reading,
  );
  const parameters = withDefaults(scheme, given, channels.size);
  reading.warnings.push(...doubtSnr(channels, parameters.snrDb));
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
    fields,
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

export function isWanted({ fields }: FeedbackWork, name: string): boolean {
  return !fields || fields.includes(name);
}

/** One channel's wanted fields. Its complex arrays are flat, and may last only until the next channel's are made. */
export function flatResult(work: FeedbackWork, index: number): Body & { gain?: Gain; precoder?: Precoder } {
  const { receiver, channels, fields, withScores } = work;
  const channel = channelAt(channels, index);
  const { feedback, feedbackBits, precoder, details } = receiver.report(channel);
  const gain = isWanted(work, 'gain') ? receiver.gain(channel, precoder) : undefined;
  const all = { feedback, feedbackBits, gain, precoder, ...details };
  const wanted = fields ? Object.fromEntries(Object.entries(all).filter(([name]) => fields.includes(name))) : all;
  const scores = withScores && receiver.scores?.(channel);
  if (!scores) return wanted;
  return { ...wanted, scores: Array.from(scores, (score) => (score === Number.NEGATIVE_INFINITY ? null : score)) };
}

/** One channel's wanted fields, as JSON. */
export function feedbackResult(work: FeedbackWork, index: number): Record<string, unknown> {
  const result = flatResult(work, index);
  requireResultFits(numbersIn(result), work.limits);
  return toJson(result);
}

/** The size of one channel's JSON, allowing every number its full length. */
export function resultBytes(result: Record<string, unknown>): number {
  return JSON.stringify(result).replace(/-?\d[\d.e+-]*/g, '-0.12345678901234567').length;
}

export function answerFeedback(scheme: Scheme, body: Body, context: Context): Record<string, unknown> {
  const plan = planFeedback(scheme, body, context);
  const { batchShape, count } = plan.channels;
  const first = feedbackResult(plan, 0);
  if (batchShape.length === 0) return { ...feedbackHead(plan), ...first };
  requireAnswerFits(resultBytes(first), count, plan.limits.answerBytes);
  const results = Array.from({ length: count }, (_, index) => (index === 0 ? first : feedbackResult(plan, index)));
  return { ...feedbackHead(plan), results };
}
