import { z } from 'zod';
import { CONSTELLATIONS, MODULATIONS } from '../../link/modulation.ts';
import { MAX_DESIGN_DIRECTIONS, orthogonalDesign } from '../../link/space-time.ts';
import { InputError } from '../../messages/input-error.ts';
import { complexField } from '../../scheme-kit/fields.ts';
import { type Message, messageFields } from '../../scheme-kit/symbols/alphabet.ts';
import { asPrecoder, ntField } from '../../scheme-kit/symbols/arrays.ts';
import { detectOperation, type Reception, receptionFields } from '../../scheme-kit/symbols/detect.ts';
import { type BlockCode, encodeOperation } from '../../scheme-kit/symbols/encode.ts';
import { detectSpace, encodeSpace } from './space.ts';

export const modulationField = z.enum(MODULATIONS).default('qpsk').describe('The constellation of each symbol');

const codeFields = z.object({
  modulation: modulationField,
  precoder: complexField('F, Nt × directions. Its number of columns chooses the design'),
  nt: ntField,
  directions: z.int().min(1).max(MAX_DESIGN_DIRECTIONS).optional().describe("Checked against precoder's columns"),
});
type CodeFields = z.infer<typeof codeFields>;

function spaceTimeCode({ modulation, precoder: array, nt, directions }: CodeFields): BlockCode {
  const precoder = asPrecoder(array, nt, directions);
  if (precoder.cols > MAX_DESIGN_DIRECTIONS) {
    const message = `precoder has ${precoder.cols} columns, but the designs cover 1 to ${MAX_DESIGN_DIRECTIONS} directions.`;
    throw new InputError('precoder', message);
  }
  const { size, g, re, im, slice } = CONSTELLATIONS[modulation];
  const alphabet = {
    sets: { rows: 1, cols: size, re, im },
    minDistance: 2 * Math.sqrt(g),
    slice(x: number, y: number, labels: number[]): void {
      labels[0] = slice(x, y);
    },
  };
  return { alphabet, design: orthogonalDesign(precoder.cols), precoder };
}

const EXAMPLE_PRECODER = {
  re: [
    [0.8, 0],
    [0, 0.6],
  ],
};

export const encode = encodeOperation<CodeFields & Message>({
  summary: 'Spreads symbols over the beams with an orthogonal space-time design.',
  request: codeFields.extend(messageFields),
  example: { precoder: EXAMPLE_PRECODER, labels: [0, 3] },
  space: encodeSpace,
  code: spaceTimeCode,
});

export const detect = detectOperation<CodeFields & Reception>({
  summary: 'Separates the symbols of received blocks by linear combining, and slices them: maximum likelihood.',
  request: codeFields.extend(receptionFields),
  example: {
    precoder: EXAMPLE_PRECODER,
    channel: { re: [[1, 0.5]] },
    received: { re: [[0.4, 0.7]], im: [[0.3, -0.8]] },
  },
  space: detectSpace,
  code: spaceTimeCode,
});
