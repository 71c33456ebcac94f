import { z } from 'zod';
import { orthogonalDesign } from '../../link/space-time.ts';
import { MAX_SUM_ANTENNAS, sliceSum, sumConstellation } from '../../link/sum-constellation.ts';
import { columns, type Matrix } from '../../math/matrix.ts';
import { largestPart } from '../../math/scale.ts';
import { InputError } from '../../messages/input-error.ts';
import { complexField } from '../../scheme-kit/fields.ts';
import { type Alphabet, type Message, messageFields } from '../../scheme-kit/symbols/alphabet.ts';
import { asPrecoder, ntField } from '../../scheme-kit/symbols/arrays.ts';
import { detectOperation, type Reception, receptionFields } from '../../scheme-kit/symbols/detect.ts';
import { type BlockCode, encodeOperation } from '../../scheme-kit/symbols/encode.ts';
import { TOLERANCES } from '../../scheme-kit/tolerance.ts';
import { bitsPerSymbolField } from './constellation.ts';
import { detectSpace, encodeSpace } from './space.ts';

const codeFields = z.object({
  bitsPerSymbol: bitsPerSymbolField,
  precoder: complexField('F = [a … a], Nt × Nt, or the column a alone'),
  nt: ntField,
});
type CodeFields = z.infer<typeof codeFields>;

export function requireSetsExist(nt: number, field: string): void {
  if (nt >= 2 && nt <= MAX_SUM_ANTENNAS) return;
  throw new InputError(field, `The symbols' sets are defined for 2 to ${MAX_SUM_ANTENNAS} antennas, but Nt = ${nt}.`);
}

/** Only if all symbols share one direction does the receiver see their sum. */
function sharedColumn(F: Matrix): Matrix {
  const allowed = TOLERANCES.double.entry * largestPart(F);
  const isRepeated = (part: Float64Array): boolean =>
    part.every((x, k) => Math.abs(x - part[k - (k % F.cols)]) <= allowed);
  if ((F.cols === 1 || F.cols === F.rows) && isRepeated(F.re) && isRepeated(F.im)) return columns(F, 0, 1);
  throw new InputError('precoder', `precoder must be ${F.rows} copies of one column, or that column alone.`);
}

function sumCode({ bitsPerSymbol, precoder, nt }: CodeFields): BlockCode {
  const F = asPrecoder(precoder, nt);
  requireSetsExist(F.rows, 'precoder');
  const constellation = sumConstellation(F.rows, bitsPerSymbol);
  const alphabet: Alphabet = {
    sets: constellation.sets,
    minDistance: Math.sqrt(constellation.minDistanceSquared),
    slice: (re, im, labels) => sliceSum(constellation, re, im, labels),
  };
  return { alphabet, design: orthogonalDesign(1), precoder: sharedColumn(F) };
}

const EXAMPLE_COLUMN = { re: [1, 0], im: [0, -1] };

export const encode = encodeOperation<CodeFields & Message>({
  summary: 'Sends Nt symbols in each channel use: F·x.',
  request: codeFields.extend(messageFields),
  example: { precoder: EXAMPLE_COLUMN, labels: [0, 1] },
  space: encodeSpace,
  code: sumCode,
});

export const detect = detectOperation<CodeFields & Reception>({
  summary: 'Finds the most likely Nt symbols of each channel use by slicing their sum.',
  request: codeFields.extend(receptionFields),
  example: { precoder: EXAMPLE_COLUMN, channel: { re: [[1, 0.5]] }, received: { re: [[1.2]], im: [[1.3]] } },
  space: detectSpace,
  code: sumCode,
});
