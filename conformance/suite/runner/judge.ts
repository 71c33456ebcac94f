import { type ChoiceRule, grade, type Precision } from '../../../worker/entry/grading.ts';
import { findScheme, LOCAL_LIMITS } from '../../../worker/entry/operations.ts';
import type { Result } from '../reports/report.ts';
import type { Reply } from '../transports/transport.ts';
import type { Case } from '../vectors/format.ts';

/** The part of the reference's answer that a reader compares first. */
function mainPart({ expected }: Case): unknown {
  return expected.feedback === undefined ? expected : { feedback: expected.feedback };
}

function judgeInvalid({ id }: Case, field: string, reply: Reply): Result {
  if (reply.kind === 'error' || reply.kind === 'unsupported') return { id, status: 'passed' };
  const reason = `The request is invalid in ${field}, but it was answered. It must be refused.`;
  const actual = reply.kind === 'response' ? reply.response : reply.message;
  return { id, status: 'failed', kind: 'illegal', reason, field, expected: { error: { field } }, actual, lossDb: null };
}

function judgeResponse(testCase: Case, response: unknown, precision: Precision, choice?: ChoiceRule): Result {
  const { id, scheme, operation, request } = testCase;
  const exchange = { scheme: findScheme(scheme), operation, request, response, choice };
  const { verdict, ...findings } = grade(exchange, precision, { limits: LOCAL_LIMITS });
  if (verdict === 'pass') return { id, status: 'passed', lossDb: findings.lossDb };
  const hasEvidence = findings.expected !== undefined && findings.actual !== undefined;
  return { id, status: 'failed', ...findings, ...(!hasEvidence && { expected: mainPart(testCase), actual: response }) };
}

/** A valid request that got no response. `isDeclared` says that the implementation's capabilities promise it. */
export function judgeRefusal(id: string, reply: Exclude<Reply, { kind: 'response' }>, isDeclared: boolean): Result {
  if (reply.kind === 'unanswered') return { id, status: 'error', reason: reply.message };
  if (reply.kind === 'unsupported' && !isDeclared) return { id, status: 'unsupported', reason: reply.message };
  const reason = {
    unsupported: `Declined a case inside the declared capabilities: ${reply.message}`,
    error: `Refused a valid request: ${reply.message}`,
    'not-finite': reply.message,
  }[reply.kind];
  return { id, status: 'failed', kind: 'illegal', reason, lossDb: null };
}

export function judgeReply(
  testCase: Case,
  reply: Reply,
  precision: Precision,
  isDeclared: boolean,
  choice?: ChoiceRule,
): Result {
  const { id, expected } = testCase;
  if (expected.error && reply.kind !== 'unanswered') return judgeInvalid(testCase, expected.error.field, reply);
  if (reply.kind === 'response') return judgeResponse(testCase, reply.response, precision, choice);
  const result = judgeRefusal(id, reply, isDeclared);
  return result.status === 'failed' ? { ...result, expected: mainPart(testCase) } : result;
}
