import { isRecord } from '../formats/json/json-array.ts';
import { type Body, type Context, startReading } from '../operations/context.ts';
import { readOperationRequest, requireOperation } from '../operations/evaluate.ts';
import { planFeedback } from '../operations/feedback.ts';
import { numbersIn, requireResultFits } from '../operations/limits.ts';
import { toJson } from '../operations/to-json.ts';
import { planCodebook, planPrecoder } from '../operations/transmitter-side.ts';
import { type FailureKind, Rejection, rejectionOf } from '../scheme-kit/judging/rejection.ts';
import type { Scheme } from '../scheme-kit/scheme.ts';
import { type Precision, TOLERANCES, type Tolerance } from '../scheme-kit/tolerance.ts';
import { type ChoiceRule, isJudgedFree } from './choice-meter.ts';
import { judgeFeedback } from './judge-feedback.ts';
import { judgeCodebook, judgePrecoder } from './judge-transmitter.ts';
import { checkHead, onAnswer, readPresent } from './read-answer.ts';

/** A request and someone's answer to it. */
export interface Exchange {
  readonly scheme: Scheme;
  readonly operation: string;
  readonly request: Body;
  readonly response: unknown;
  /** By default `reference`. */
  readonly choice?: ChoiceRule;
}

export interface Grade {
  readonly verdict: 'pass' | 'fail';
  readonly reason: string;
  /** Null if it is infinite, or if the answer has no precoder to measure. */
  readonly lossDb: number | null;
  readonly kind?: FailureKind;
  readonly field?: string;
  readonly expected?: unknown;
  readonly actual?: unknown;
}

/** Returns the loss in dB, or throws a `Rejection`. */
type Judge = (response: Body, tolerance: Tolerance) => number;

function lossless(check: (response: Body, tolerance: Tolerance) => void): Judge {
  return (response, tolerance) => {
    onAnswer(() => check(response, tolerance));
    return 0;
  };
}

/** Reads the request, so that its faults are the caller's errors and not the answer's. */
function judgeFor({ scheme, operation: name, request, choice = 'reference' }: Exchange, context: Context): Judge {
  requireOperation(scheme, name);
  if (name === 'feedback') {
    const plan = planFeedback(scheme, request, context);
    return (response, tolerance) => judgeFeedback(plan, response, tolerance, choice);
  }
  if (name === 'precoder') {
    const plan = planPrecoder(scheme, request, context);
    return lossless((response, tolerance) => judgePrecoder(scheme, plan, response, tolerance));
  }
  const operation = scheme.operations?.[name];
  if (!operation) {
    const plan = planCodebook(scheme, request, context);
    return lossless((response, tolerance) => judgeCodebook(scheme, plan, response, tolerance));
  }
  const read = readOperationRequest(scheme, operation, request, context, startReading(request));
  // Running it finds the faults of a request that its schema cannot.
  operation.run(read);
  return lossless((response, tolerance) => {
    checkHead(scheme.id, {}, response);
    operation.judge(read, readPresent(operation.response, response), tolerance);
  });
}

function finiteOrNull(value: number | undefined): number | null {
  return value !== undefined && Number.isFinite(value) ? value : null;
}

/** An answer's own numbers may be too large, or too many, to report back. */
function evidenceAsJson(
  { evidence: { expected, actual } }: Rejection,
  { limits }: Context,
): Pick<Grade, 'expected' | 'actual'> {
  let json = {};
  rejectionOf(() => {
    json = onAnswer(() => {
      requireResultFits(numbersIn([expected, actual]), limits);
      return toJson({ expected, actual });
    });
  });
  return json;
}

/** Judges an answer against the scheme's definition. Throws an `InputError` only if the request is at fault. */
export function grade(exchange: Exchange, precision: Precision, context: Context): Grade {
  const judge = judgeFor(exchange, context);
  const { scheme, operation, response, choice = 'reference' } = exchange;
  let lossDb = 0;
  const rejection = rejectionOf(() => {
    if (!isRecord(response)) throw new Rejection('response', 'The answer is not a JSON object.');
    lossDb = judge(response, TOLERANCES[precision]);
  });
  if (!rejection) {
    const finding = operation === 'feedback' && isJudgedFree(scheme, choice) ? 'report is legal' : 'answer is right';
    return { verdict: 'pass', reason: `The ${finding} at ${precision} precision.`, lossDb: finiteOrNull(lossDb) };
  }
  const { field, reason, evidence } = rejection;
  return {
    verdict: 'fail',
    reason,
    lossDb: finiteOrNull(evidence.lossDb),
    kind: evidence.kind ?? 'illegal',
    field,
    ...evidenceAsJson(rejection, context),
  };
}
