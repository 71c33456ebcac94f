import { toComplexJson } from '../../../worker/formats/json/json-array.ts';
import type { Random } from '../../../worker/link/random.ts';
import { asArray, type Matrix, multiply, zeros } from '../../../worker/math/matrix.ts';
import { type Body, startReading } from '../../../worker/operations/context.ts';
import { readComplex } from '../../../worker/operations/read-fields.ts';
import { onGrid } from '../../suite/vectors/channels.ts';
import { answerOf } from './drafts.ts';

export function drawLabels(random: Random, count: number, size: number): number[] {
  return Array.from({ length: count }, () => random.below(size));
}

function mapped(matrix: Matrix, change: (value: number) => number): Matrix {
  return { ...matrix, re: matrix.re.map(change), im: matrix.im.map(change) };
}

/** `channel` and `received` for what this `encode` request sends. `round` puts the received samples on a grid. */
export function receptionOf(
  random: Random,
  scheme: string,
  message: Body,
  nr: number,
  noiseVariance: number,
  round = onGrid,
): Body {
  const { shape, re, im } = readComplex(
    answerOf(scheme, 'encode', message).transmitted,
    'transmitted',
    startReading({}),
  );
  const X = { rows: shape[0], cols: shape[1], re, im };
  // Weak enough that what arrives stays within the grid's range.
  const peak = Math.max(1, ...re.map((x, k) => Math.hypot(x, im[k])));
  const H = mapped(random.fillComplexNormal(zeros(nr, X.rows), 2 / (X.rows * peak ** 2)), onGrid);
  const Y = multiply(H, X);
  const noise = random.fillComplexNormal(zeros(nr, X.cols), noiseVariance / peak ** 2);
  const noisy = { ...Y, re: Y.re.map((x, k) => x + noise.re[k]), im: Y.im.map((y, k) => y + noise.im[k]) };
  return { channel: toComplexJson(asArray(H)), received: toComplexJson(asArray(mapped(noisy, round))) };
}
