import { isDeepStrictEqual } from 'node:util';
import { isGoodEnough, PRECISIONS, type Precision, TOLERANCES } from '../../../worker/entry/grading.ts';
import { bestIndex } from '../../../worker/entry/numerics.ts';
import {
  type Body,
  channelAt,
  evaluate,
  findScheme,
  LOCAL_LIMITS,
  planCodebook,
  planFeedback,
  planPrecoder,
  readFields,
  readOperationRequest,
  readSetting,
  type Scheme,
  startReading,
  toJson,
  withDefaults,
} from '../../../worker/entry/operations.ts';
import type { Case } from './format.ts';

const context = { limits: LOCAL_LIMITS };

function withEveryDefault(scheme: Scheme, operation: string, request: Body): Body | undefined {
  const special = scheme.operations?.[operation];
  if (special) return toJson(readOperationRequest(scheme, special, request, context, startReading(request)) as object);
  if (operation !== 'feedback') {
    const { parameters } = (operation === 'precoder' ? planPrecoder : planCodebook)(scheme, request, context);
    return { ...toJson(parameters), ...request };
  }
  const { parameters, receiver, channels } = planFeedback(scheme, request, context);
  const pinned = receiver.pinCase ? receiver.pinCase(channelAt(channels, 0)) : {};
  const { channel, ...rest } = request;
  return pinned && { ...toJson(parameters), ...pinned, ...rest, channel };
}

/** An implementation from before a feature does not know its parameters, so they are never sent at their defaults. */
export function withoutNewDefaults(scheme: Scheme, operation: string, request: Body): Body {
  const uses = Object.values(scheme.features ?? {});
  const names = uses.flatMap(({ parameters = [] }) => parameters).filter((name) => name in request);
  if (names.length === 0 || uses.some(({ operations }) => operations?.includes(operation))) return request;
  const without = (dropped: readonly string[]): Body =>
    Object.fromEntries(Object.entries(request).filter(([name]) => !dropped.includes(name)));
  const { size } =
    operation === 'feedback' ? planFeedback(scheme, request, context).channels : readSetting(scheme, request, context);
  const given = readFields(scheme.parameters, without(names), startReading(request));
  const defaults = toJson(withDefaults(scheme, given, size));
  return without(names.filter((name) => isDeepStrictEqual(defaults[name], request[name])));
}

/** The request with its defaults filled in, or undefined if its channel cannot make a fair case. */
export function completeRequest(scheme: Scheme, operation: string, request: Body): Body | undefined {
  const complete = withEveryDefault(scheme, operation, request);
  return complete && withoutNewDefaults(scheme, operation, complete);
}

function acceptableIndices(scores: Float64Array): Case['expected'] {
  const best = scores[bestIndex(scores)];
  const at = (precision: Precision): number[] =>
    [...scores.keys()].filter((index) => isGoodEnough(scores[index], best, TOLERANCES[precision]));
  const acceptable = at('double');
  const wider = (['single', 'fixed16'] as const).filter((precision) => at(precision).length > acceptable.length);
  const wrong = scores.filter((score) => Number.isFinite(score) && !isGoodEnough(score, best, TOLERANCES.double));
  return {
    acceptable,
    ...(wider.length > 0 && { acceptableAt: Object.fromEntries(wider.map((precision) => [precision, at(precision)])) }),
    margin: wrong.length > 0 ? (best - wrong[bestIndex(wrong)]) / Math.abs(best) : null,
  };
}

/** The reference's answer without the fields that repeat the request and, for a search, every index that passes. */
export function expectedOf(scheme: Scheme, operation: string, request: Body): Case['expected'] {
  const repeated = ['scheme', 'nr', 'nt', 'subcarriers', 'warnings'];
  const answer = Object.entries(evaluate(scheme, operation, request, context));
  const expected = Object.fromEntries(answer.filter(([name]) => !repeated.includes(name)));
  if (operation !== 'feedback') return expected;
  const { receiver, channels } = planFeedback(scheme, request, context);
  return receiver.scores ? { ...expected, ...acceptableIndices(receiver.scores(channelAt(channels, 0))) } : expected;
}

/** A case for a complete request that is drawn at run time. */
export function generatedCase(id: string, request: Body, flags: readonly string[]): Case {
  const [scheme, operation] = id.split('/');
  const expected = expectedOf(findScheme(scheme), operation, request);
  return {
    id,
    scheme,
    operation,
    request,
    expected,
    precisions: [...PRECISIONS],
    origin: 'generated',
    flags: [...flags],
  };
}
