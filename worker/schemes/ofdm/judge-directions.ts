import { asStack, type Matrix, page, type Stack, zeros } from '../../math/matrix.ts';
import { checkOrthonormal } from '../../scheme-kit/judging/checks.ts';
import { brief, Rejection, rejectionOf } from '../../scheme-kit/judging/rejection.ts';
import { checkPrecoderShape } from '../../scheme-kit/judging/same-precoder.ts';
import type { Precoder } from '../../scheme-kit/scheme.ts';
import type { Tolerance } from '../../scheme-kit/tolerance.ts';
import type { ThinSvd } from './thin-svd.ts';
import type { Tracker } from './tracker.ts';

/**
 * The largest entry of Σⱼ |σ − σⱼ|·vⱼvⱼᴴ·f, where f is a column of F and σ the singular value that it should have.
 * A part along another singular vector thus counts in proportion to the gap, which is how well A fixes it.
 * Only the first `rank` values count as nonzero.
 */
function columnError(values: Float64Array, V: Matrix, rank: number, F: Matrix, column: number): number {
  const own = values[column];
  const { re, im } = zeros(F.rows, 1);
  for (let t = 0; t < F.rows; t++) {
    re[t] = own * F.re[t * F.cols + column];
    im[t] = own * F.im[t * F.cols + column];
  }
  for (let j = 0; j < rank; j++) {
    let dotRe = 0;
    let dotIm = 0;
    for (let v = j, f = column; v < V.re.length; v += V.cols, f += F.cols) {
      dotRe += V.re[v] * F.re[f] + V.im[v] * F.im[f];
      dotIm += V.re[v] * F.im[f] - V.im[v] * F.re[f];
    }
    const weight = Math.abs(own - values[j]) - own;
    for (let t = 0, v = j; t < F.rows; t++, v += V.cols) {
      re[t] += weight * (dotRe * V.re[v] - dotIm * V.im[v]);
      im[t] += weight * (dotRe * V.im[v] + dotIm * V.re[v]);
    }
  }
  const worst = re.reduce((most, x, t) => Math.max(most, x * x + im[t] * im[t]), 0);
  return Math.sqrt(worst) / Math.max(1, values[0]);
}

/** How far each column of F is from the state's singular vector. On a codeword, F must stay in its first columns' span. */
export function streamErrors(state: ThinSvd, isOnCodeword: boolean, F: Matrix): number[] {
  const V = state.leftVectors();
  const rank = isOnCodeword ? F.cols : V.cols;
  return Array.from({ length: F.cols }, (_, column) => columnError(state.values, V, rank, F, column));
}

export function checkOrthonormalPages(tracker: Tracker, precoder: Precoder, tolerance: Tolerance): Stack {
  const { clusters, codewords, streams } = tracker.design;
  checkPrecoderShape([clusters.subcarriers, codewords.rows, streams], precoder);
  const precoders = asStack(precoder);
  for (let k = 0; k < precoders.pages; k++) {
    const rejection = rejectionOf(() => checkOrthonormal('precoder', page(precoders, k), tolerance));
    if (rejection) throw new Rejection('precoder', `Subcarrier ${k}: ${rejection.reason}`);
  }
  return precoders;
}

/** Throws unless each subcarrier's columns are the strongest singular vectors of its state, in any valid basis. */
export function checkDirections(tracker: Tracker, states: Stack, precoder: Precoder, tolerance: Tolerance): void {
  const precoders = checkOrthonormalPages(tracker, precoder, tolerance);
  tracker.forEachSubcarrier(states, (state, k) => {
    const actual = page(precoders, k);
    const errors = streamErrors(state, tracker.isOnCodeword(k), actual);
    const column = errors.findIndex((error) => error > tolerance.entry);
    if (column < 0) return;
    const fault = `column ${column} is off by ${brief(errors[column], 3)} on subcarrier ${k}`;
    const expected = page(tracker.precoders(states), k);
    throw new Rejection('precoder', `precoder is not the one that the feedback stands for: ${fault}.`, {
      expected,
      actual,
    });
  });
}
