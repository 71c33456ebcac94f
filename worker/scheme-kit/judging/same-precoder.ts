import { describeShape } from '../../math/complex-array.ts';
import { asArray, asStack, type Matrix, page } from '../../math/matrix.ts';
import type { Precoder, PrecoderCheck } from '../scheme.ts';
import { brief, Rejection } from './rejection.ts';
import { spend } from './work-meter.ts';

/** A distance between two matrices of one size that ignores what a scheme leaves free. */
export type Mismatch = (expected: Matrix, actual: Matrix) => number;

/** The largest error among entries `first`, `first + step`, … once `actual` is turned to fit `expected` best. */
function errorAfterTurning(expected: Matrix, actual: Matrix, first: number, step: number): number {
  const end = expected.rows * expected.cols;
  // A bare precoder is compared with every codeword, which takes longer than scoring them.
  spend(100 + (10 * end) / step);
  let re = 0;
  let im = 0;
  for (let k = first; k < end; k += step) {
    re += actual.re[k] * expected.re[k] + actual.im[k] * expected.im[k];
    im += actual.re[k] * expected.im[k] - actual.im[k] * expected.re[k];
  }
  const length = Math.hypot(re, im);
  const cos = length > 0 ? re / length : 1;
  const sin = length > 0 ? im / length : 0;
  let worst = 0;
  for (let k = first; k < end; k += step) {
    const x = actual.re[k] * cos - actual.im[k] * sin - expected.re[k];
    const y = actual.re[k] * sin + actual.im[k] * cos - expected.im[k];
    worst = Math.max(worst, x * x + y * y);
  }
  return Number.isNaN(worst) ? Number.POSITIVE_INFINITY : Math.sqrt(worst);
}

export function mismatchUpToCommonPhase(expected: Matrix, actual: Matrix): number {
  return errorAfterTurning(expected, actual, 0, 1);
}

export function mismatchUpToColumnPhases(expected: Matrix, actual: Matrix): number {
  let worst = 0;
  for (let c = 0; c < expected.cols; c++)
    worst = Math.max(worst, errorAfterTurning(expected, actual, c, expected.cols));
  return worst;
}

export function checkPrecoderShape(shape: readonly number[], actual: Precoder): void {
  const actualShape = asArray(actual).shape;
  if (actualShape.join() === shape.join()) return;
  const reason = `precoder must be ${describeShape(shape)}, but it is ${describeShape(actualShape)}.`;
  throw new Rejection('precoder', reason, { expected: shape, actual: actualShape });
}

/** Compares two precoders page by page. */
export function precoderCheck(mismatch: Mismatch): PrecoderCheck {
  return (expected, actual, tolerance) => {
    checkPrecoderShape(asArray(expected).shape, actual);
    const [wanted, given] = [asStack(expected), asStack(actual)];
    for (let k = 0; k < wanted.pages; k++) {
      const error = mismatch(page(wanted, k), page(given, k));
      if (error <= tolerance.entry) continue;
      const where = 'pages' in expected ? ` on subcarrier ${k}` : '';
      const reason = `precoder is not the one that the feedback stands for: it is off by ${brief(error, 3)}${where}.`;
      throw new Rejection('precoder', reason, { expected: page(wanted, k), actual: page(given, k) });
    }
  };
}

export const checkUpToColumnPhases = precoderCheck(mismatchUpToColumnPhases);

/** For matrices whose phases matter too. */
export const checkEveryEntry = precoderCheck((expected, actual) =>
  expected.re.reduce(
    (worst, re, k) => Math.max(worst, Math.hypot(re - actual.re[k], expected.im[k] - actual.im[k])),
    0,
  ),
);
