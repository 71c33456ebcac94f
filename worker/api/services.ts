import { z } from 'zod';
import { isRecord } from '../formats/json/json-array.ts';
import { suspectSchema } from '../grading/diagnosis/catalogue.ts';
import { answerVerify, verifyFields } from '../grading/diagnosis/verify.ts';
import { InputError } from '../messages/input-error.ts';
import type { Body, Context } from '../operations/context.ts';
import { evaluate } from '../operations/evaluate.ts';
import { exampleRequest } from '../operations/examples.ts';
import { DEFAULT_LIMITS, type Limits, numbersIn } from '../operations/limits.ts';
import { FAILURE_KINDS } from '../scheme-kit/judging/rejection.ts';
import type { Scheme } from '../scheme-kit/scheme.ts';
import { resultFields } from '../simulation/result.ts';
import { simulateExample, simulateFields } from '../simulation/setup/request.ts';
import { answerSimulate } from '../simulation/simulation.ts';

/** An operation that beamcheck offers on every scheme, and that an implementation is not asked for. */
export interface Service {
  readonly summary: string;
  request(scheme: Scheme): z.ZodObject;
  readonly response: z.ZodObject;
  example(scheme: Scheme): Body;
  answer(scheme: Scheme, body: Body, context: Context): object;
}

/** A judge decodes an answer's array, and may copy it, before it looks at the shape. No right answer has one this long. */
function requireArraysFit(value: unknown, limits: Limits): void {
  if (typeof value !== 'object' || value === null) return;
  if (!Array.isArray(value) || isRecord(value[0])) {
    for (const item of Array.isArray(value) ? value : Object.values(value)) requireArraysFit(item, limits);
    return;
  }
  const most = Math.max(limits.elements, DEFAULT_LIMITS.elements);
  if (numbersIn(value) <= most) return;
  const message = `An array of the response holds ${numbersIn(value)} numbers, and at most ${most} fit. Check its shape.`;
  throw new InputError('response', message, 'too-large');
}

const verify: Service = {
  summary: "Grade an implementation's answer",
  request: verifyFields,
  response: z.object({
    verdict: z.enum(['pass', 'fail']),
    reason: z.string(),
    lossDb: z.number().nullable().describe('The loss against a right answer; null if infinite or not defined'),
    kind: z.enum(FAILURE_KINDS).optional().describe('For a failure: suboptimal is legal, but not the choice due'),
    field: z.string().optional().describe('The field at fault'),
    expected: z.unknown().optional(),
    actual: z.unknown().optional(),
    diagnosis: z.array(suspectSchema).describe('Known mistakes that would give this answer; one may do so by chance'),
  }),
  example(scheme) {
    const request = exampleRequest(scheme, 'feedback');
    const { feedback } = evaluate(scheme, 'feedback', request, { limits: DEFAULT_LIMITS });
    return { operation: 'feedback', request, response: { feedback } };
  },
  answer(scheme, body, context) {
    requireArraysFit(body.response, context.limits);
    return answerVerify(scheme, body, context);
  },
};

const simulate: Service = {
  summary: 'Error rates and capacity over seeded random channels',
  request: simulateFields,
  response: resultFields,
  example: simulateExample,
  answer: answerSimulate,
};

export const serviceOperations: Readonly<Record<string, Service>> = { verify, simulate };
