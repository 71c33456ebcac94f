// What `import … from 'beamcheck'` gives. Each call takes and returns what its HTTP route does; see docs/reference/library.md.

import { answerVerify } from '../../worker/entry/grading.ts';
import { InputError } from '../../worker/entry/messages.ts';
import {
  answerCompare,
  describeSchemes,
  evaluate as evaluateOperation,
  feedbackHead,
  feedbackResult,
  findScheme,
  LOCAL_LIMITS,
  planFeedback,
  requireRecord,
} from '../../worker/entry/operations.ts';
import { answerSimulate } from '../../worker/entry/simulation.ts';
import { runSuite as runOnTarget } from '../suite/run-suite.ts';
import { loadCases } from '../suite/vectors/load.ts';
import { readSuiteOptions } from './suite-options.ts';
import type * as Public from './types.ts';

export type * from './types.ts';
export { InputError };

const CONTEXT = { limits: LOCAL_LIMITS };

function fieldsOf(request: unknown): Public.Fields {
  return requireRecord(request, 'request', 'the body of the HTTP route');
}

/** Every scheme, with its parameters and an example. */
export function listSchemes(): Public.SchemeDescription[] {
  // A copy, since the examples are the registry's own.
  return structuredClone(describeSchemes().schemes) as Public.SchemeDescription[];
}

/** The feedback, precoder and gain for one channel. */
export function feedback(
  scheme: string,
  request: Public.Given<Public.ChannelRequest>,
): Public.AnswerHead & Public.ChannelResult {
  const plan = planFeedback(findScheme(scheme), fieldsOf(request), CONTEXT);
  if (plan.channels.batchShape.length > 0) {
    throw new InputError('channel', `channel is a batch of ${plan.channels.count}. Use feedbackBatch.`);
  }
  return { ...feedbackHead(plan), ...feedbackResult(plan, 0) } as Public.AnswerHead & Public.ChannelResult;
}

/** The same for every channel of a batch. A single channel is a batch of one. */
export function feedbackBatch(scheme: string, request: Public.Given<Public.ChannelRequest>): Public.BatchAnswer {
  const plan = planFeedback(findScheme(scheme), fieldsOf(request), CONTEXT);
  const results = Array.from({ length: plan.channels.count }, (_, index) => feedbackResult(plan, index));
  return { ...feedbackHead(plan), batchShape: plan.channels.batchShape, results } as Public.BatchAnswer;
}

/** The precoder, from the feedback alone. */
export function precoder(scheme: string, request: Public.Given<Public.PrecoderRequest>): Public.PrecoderAnswer {
  return evaluate(scheme, 'precoder', request) as Public.PrecoderAnswer;
}

/** Any operation that an implementation can be graded on, such as `codebook`, `encode` or `detect`. */
export function evaluate(scheme: string, operation: string, request: Public.Given<Public.Fields>): Public.Fields {
  return evaluateOperation(findScheme(scheme), operation, fieldsOf(request), CONTEXT);
}

/** Several `schemes` on one channel, each with its loss against `mrt`. */
export function compare(request: Public.Given<Public.ChannelRequest>): Public.Fields {
  return answerCompare(fieldsOf(request), CONTEXT);
}

/** Grades an implementation's answer. A wrong answer is a verdict; only a wrong request throws. */
export function verify(scheme: string, exchange: Public.Given<Public.VerifyRequest>): Public.Verdict {
  return answerVerify(findScheme(scheme), fieldsOf(exchange), CONTEXT);
}

/** Error rates and capacity over seeded random channels, on the calling thread. */
export function simulate(scheme: string, request: Public.Given<Public.Fields> = {}): Public.SimulationAnswer {
  return answerSimulate(findScheme(scheme), fieldsOf(request), CONTEXT);
}

/** Every golden vector that has not been withdrawn. */
export function loadVectors(): Public.VectorCase[] {
  return loadCases();
}

/** Tests an implementation, as `beamcheck run` does. It prints nothing. */
export async function runSuite(
  implementation: Public.Implementation,
  options: Public.SuiteOptions = {},
): Promise<Public.SuiteReport> {
  return runOnTarget(readSuiteOptions(implementation, options));
}
