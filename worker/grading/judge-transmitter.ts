import { z } from 'zod';
import { describeShape } from '../math/complex-array.ts';
import { asArray, page } from '../math/matrix.ts';
import type { Body } from '../operations/context.ts';
import type { CodebookPlan, PrecoderPlan } from '../operations/transmitter-side.ts';
import { complexField } from '../scheme-kit/fields.ts';
import { checkEqual, checkWithin } from '../scheme-kit/judging/checks.ts';
import { Rejection, rejectionOf } from '../scheme-kit/judging/rejection.ts';
import { checkUpToColumnPhases } from '../scheme-kit/judging/same-precoder.ts';
import type { Precoder, Scheme } from '../scheme-kit/scheme.ts';
import type { Tolerance } from '../scheme-kit/tolerance.ts';
import { checkHead, readPrecoder, readPresent } from './read-answer.ts';

/** Throws unless `actual` is the precoder that the feedback stands for, up to what the scheme leaves free. */
export function checkTransmitted(
  { transmitter, feedback, precoder }: Pick<PrecoderPlan, 'transmitter' | 'feedback' | 'precoder'>,
  actual: Precoder,
  tolerance: Tolerance,
): void {
  if (transmitter.checkAgainstFeedback) transmitter.checkAgainstFeedback(feedback, actual, tolerance);
  else (transmitter.checkPrecoder ?? checkUpToColumnPhases)(precoder, actual, tolerance);
}

export function judgePrecoder(scheme: Scheme, plan: PrecoderPlan, response: Body, tolerance: Tolerance): void {
  checkHead(scheme.id, plan.size, response);
  if (response.precoder === undefined) throw new Rejection('precoder', 'The answer has no precoder.');
  checkTransmitted(plan, readPrecoder(response.precoder, plan.size), tolerance);
}

const codebookFields = z.object({
  codewords: complexField('The codebook'),
  size: z.number(),
  distance: z.string(),
  minDistance: z.number().nullable(),
});

export function judgeCodebook(scheme: Scheme, plan: CodebookPlan, response: Body, tolerance: Tolerance): void {
  checkHead(scheme.id, plan.size, response);
  const { codewords: given, size, distance, minDistance } = readPresent(codebookFields, response);
  const { codewords, details = {} } = plan.codebook;
  if (!given) throw new Rejection('codewords', 'The answer has no codewords.');
  const { shape } = asArray(codewords);
  const withoutOnes = (lengths: readonly number[]): string => lengths.filter((length) => length > 1).join();
  if (withoutOnes(given.shape) !== withoutOnes(shape)) {
    const reason = `codewords must be ${describeShape(shape)}, but it is ${describeShape(given.shape)}.`;
    throw new Rejection('codewords', reason, { expected: shape, actual: given.shape });
  }
  const { check = checkUpToColumnPhases } = plan.codebook;
  const theirs = { ...codewords, re: given.re, im: given.im };
  for (let index = 0; index < codewords.pages; index++) {
    const [expected, actual] = [page(codewords, index), page(theirs, index)];
    if (!rejectionOf(() => check(expected, actual, tolerance))) continue;
    throw new Rejection(`codewords[${index}]`, `Codeword ${index} is not the codebook's.`, { expected, actual });
  }
  checkEqual('size', codewords.pages, size);
  checkEqual<string>('distance', plan.codebook.distance, distance);
  if (plan.minDistance !== null && minDistance !== null) {
    // Near 0 a distance is the root of a difference, so its square is what entries fix.
    const allowed = Math.min(Math.sqrt(tolerance.entry), tolerance.entry / Math.min(1, plan.minDistance));
    checkWithin('minDistance', plan.minDistance, minDistance, allowed);
  }
  for (const [name, expected] of Object.entries(details)) {
    if (response[name] !== undefined) checkEqual(name, [expected].flat(), [response[name]].flat());
  }
}
