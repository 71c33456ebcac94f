import { grade } from '../../../worker/grading/grade.ts';
import { LOCAL_LIMITS } from '../../../worker/operations/limits.ts';
import type { Precision } from '../../../worker/scheme-kit/tolerance.ts';
import { findScheme } from '../../../worker/schemes/registry.ts';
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
  return { id, status: 'failed', reason, field, expected: { error: { field } }, actual, lossDb: null };
}

function judgeResponse(testCase: Case, response: unknown, precision: Precision): Result {
  const { id, scheme, operation, request } = testCase;
  const exchange = { scheme: findScheme(scheme), operation, request, response };
  const { verdict, ...findings } = grade(exchange, precision, { limits: LOCAL_LIMITS });
  if (verdict === 'pass') return { id, status: 'passed', lossDb: findings.lossDb };
  const hasEvidence = findings.expected !== undefined && findings.actual !== undefined;
  return { id, status: 'failed', ...findings, ...(!hasEvidence && { expected: mainPart(testCase), actual: response }) };
}

/** `isDeclared` says that the implementation's capabilities promise the case. */
export function judgeReply(testCase: Case, reply: Reply, precision: Precision, isDeclared: boolean): Result {
  const { id, expected } = testCase;
  if (reply.kind === 'unanswered') return { id, status: 'error', reason: reply.message };
  if (expected.error) return judgeInvalid(testCase, expected.error.field, reply);
  if (reply.kind === 'response') return judgeResponse(testCase, reply.response, precision);
  if (reply.kind === 'unsupported' && !isDeclared) return { id, status: 'unsupported', reason: reply.message };
  const reason = {
    unsupported: `Declined a case inside the declared capabilities: ${reply.message}`,
    error: `Refused a valid request: ${reply.message}`,
    'not-finite': reply.message,
  }[reply.kind];
  return { id, status: 'failed', reason, expected: mainPart(testCase), lossDb: null };
}
