import { z } from 'zod';
import { InputError } from '../../messages/input-error.ts';
import { type Body, type Context, startReading } from '../../operations/context.ts';
import { operationsOf } from '../../operations/evaluate.ts';
import { readFields, refuseUnknown, within } from '../../operations/read-fields.ts';
import { OutOfWork, withinWork } from '../../scheme-kit/judging/work-meter.ts';
import type { Scheme } from '../../scheme-kit/scheme.ts';
import { PRECISIONS, type Precision } from '../../scheme-kit/tolerance.ts';
import { CHOICE_RULES } from '../choice-meter.ts';
import { type Exchange, type Grade, grade } from '../grade.ts';
import type { Suspect } from './catalogue.ts';
import { diagnoseAnswer } from './diagnose-answer.ts';

export function verifyFields(scheme: Scheme) {
  return z.object({
    operation: z.enum(operationsOf(scheme)).default('feedback').describe('The operation that was answered'),
    request: z.looseObject({}).describe('The body that the implementation was given'),
    response: z.looseObject({}).describe('Its answer'),
    precision: z.enum(PRECISIONS).default('double').describe('The arithmetic that the implementation uses'),
    choice: z
      .enum(CHOICE_RULES)
      .default('reference')
      .describe('With free, any legal report of a standard passes, and lossDb says what it loses'),
  });
}

/**
 * Shares of the work limit. `estimated` is for the scheme's cost, since grading an answer takes up to twice the work of
 * giving it. `metered` is for what the judges count as they go. The diagnosis gets what grading leaves of each.
 */
export const VERIFY_WORK_SHARES = { estimated: 1 / 3, metered: 1 / 2 };

function gradeOrRefuse(exchange: Exchange, precision: Precision, context: Context): Grade {
  try {
    return within('request', () => grade(exchange, precision, context));
  } catch (thrown) {
    if (!(thrown instanceof OutOfWork)) throw thrown;
    const advice =
      thrown.channelsDone > 0
        ? `Send at most ${thrown.channelsDone} such channels at a time.`
        : "Use fewer subcarriers or symbols, give feedback with a precoder, or call the library's verify, which has no limit.";
    throw new InputError('response', `Grading this answer is too much work for one request. ${advice}`, 'too-large');
  }
}

export function answerVerify(scheme: Scheme, body: Body, { limits }: Context): Grade & { diagnosis: Suspect[] } {
  const context = { limits: { ...limits, work: limits.work * VERIFY_WORK_SHARES.estimated } };
  const fields = verifyFields(scheme);
  refuseUnknown(body, [fields]);
  const { precision, ...rest } = readFields(fields, body, startReading(body));
  const exchange = { scheme, ...rest };
  return withinWork(limits.work * VERIFY_WORK_SHARES.metered, () => {
    const result = gradeOrRefuse(exchange, precision, context);
    const diagnosis = result.verdict === 'pass' ? [] : diagnoseAnswer(exchange, result, precision, context);
    return { ...result, diagnosis };
  });
}
