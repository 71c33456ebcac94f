import { z } from 'zod';
import { encodeBlock, type OrthogonalDesign } from '../../link/space-time.ts';
import { type ComplexArray, zeroArray } from '../../math/complex-array.ts';
import { type Matrix, zeros } from '../../math/matrix.ts';
import { largestPart } from '../../math/scale.ts';
import { complexField } from '../fields.ts';
import { Rejection } from '../judging/rejection.ts';
import { defineOperation, type Fields, type Operation } from '../scheme.ts';
import { roundoff, type Tolerance } from '../tolerance.ts';
import { type Alphabet, type Message, messageLength, pointsOf, readMessage, requireBlocksFit } from './alphabet.ts';
import { checkArray } from './arrays.ts';

/** Points of an alphabet, laid out by a design over a precoder's columns. */
export interface BlockCode {
  readonly alphabet: Alphabet;
  readonly design: OrthogonalDesign;
  readonly precoder: Matrix;
}

/** What a scheme brings to `encode` or `detect`. */
export interface BlockOperation<Request> extends Pick<Operation, 'summary' | 'example' | 'space'> {
  readonly request: Fields<Request>;
  code(request: Request): BlockCode;
}

/** Multiply-adds for one symbol or sample of a request, at most: 64 antennas over 16 slots. */
export const COST_PER_ENTRY = 4 * 64 * 16;

function encode({ alphabet, design, precoder }: BlockCode, message: Message): ComplexArray {
  const { symbols: perBlock, slots } = design;
  const points = pointsOf(alphabet, readMessage(message, alphabet, perBlock * alphabet.sets.rows));
  const blocks = points.re.length / perBlock;
  requireBlocksFit(blocks, precoder.rows * slots, message.labels ? 'labels' : 'symbols');
  const transmitted = zeroArray([precoder.rows, blocks * slots]);
  const X = zeros(precoder.rows, slots);
  for (let block = 0; block < blocks; block++) {
    const first = block * perBlock;
    encodeBlock(design, precoder, { re: points.re.subarray(first), im: points.im.subarray(first) }, X);
    for (let k = 0; k < X.re.length; k++) {
      const target = (Math.floor(k / slots) * blocks + block) * slots + (k % slots);
      transmitted.re[target] = X.re[k];
      transmitted.im[target] = X.im[k];
    }
  }
  return transmitted;
}

/** Relative to the largest entries, yet fine enough to show one wrong label wherever the precision can. */
function allowedError({ alphabet, precoder }: BlockCode, { symbols }: Message, tolerance: Tolerance): number {
  const size = largestPart(symbols ?? alphabet.sets);
  const step = alphabet.minDistance / largestPart(alphabet.sets);
  return largestPart(precoder) * size * (Math.min(2 * tolerance.entry, step / 4) + roundoff(tolerance));
}

export function encodeOperation<Request extends Message>({ code, ...description }: BlockOperation<Request>): Operation {
  return defineOperation<Request, { transmitted: ComplexArray }>({
    ...description,
    response: z.object({ transmitted: complexField('Nt × slots: what each antenna sends, one block after another') }),
    cost: (request) => COST_PER_ENTRY * messageLength(request),
    run: (request) => ({ transmitted: encode(code(request), request) }),
    judge(request, { transmitted }, tolerance) {
      if (!transmitted) throw new Rejection('transmitted', 'The answer has no transmitted.');
      const blockCode = code(request);
      const allowed = allowedError(blockCode, request, tolerance);
      checkArray('transmitted', encode(blockCode, request), transmitted, () => allowed);
    },
  });
}
