import { z } from 'zod';
import { suspectSchema } from '../grading/diagnosis/catalogue.ts';
import { answerVerify, verifyFields } from '../grading/verify.ts';
import type { Body, Context } from '../operations/context.ts';
import { evaluate } from '../operations/evaluate.ts';
import { exampleRequest } from '../operations/examples.ts';
import { DEFAULT_LIMITS } from '../operations/limits.ts';
import type { Scheme } from '../scheme-kit/scheme.ts';
import { simulateExample, simulateFields } from '../simulation/request.ts';
import { resultFields } from '../simulation/result.ts';
import { answerSimulate } from '../simulation/simulation.ts';

/** An operation that beamcheck offers on every scheme, and that an implementation is not asked for. */
export interface Service {
  readonly summary: string;
  request(scheme: Scheme): z.ZodObject;
  readonly response: z.ZodObject;
  example(scheme: Scheme): Body;
  answer(scheme: Scheme, body: Body, context: Context): object;
}

const verify: Service = {
  summary: "Grade an implementation's answer",
  request: verifyFields,
  response: z.object({
    verdict: z.enum(['pass', 'fail']),
    reason: z.string(),
    lossDb: z.number().nullable().describe('The loss against a right answer; null if infinite or not defined'),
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
  answer: answerVerify,
};

const simulate: Service = {
  summary: 'Error rates and capacity over seeded random channels',
  request: simulateFields,
  response: resultFields,
  example: simulateExample,
  answer: answerSimulate,
};

export const serviceOperations: Readonly<Record<string, Service>> = { verify, simulate };
