import { readJsonArray } from '../../../../worker/formats/json/json-array.ts';
import { combinedGain } from '../../../../worker/link/combiner.ts';
import { StreamMeter } from '../../../../worker/link/stream-meter.ts';
import { asStack, copyOf, gram, page, stackOf } from '../../../../worker/math/matrix.ts';
import { atSafeScale } from '../../../../worker/math/scale.ts';

// Working parts, from which the wrong implementations are built by replacing one.

export const TWO_PI = 2 * Math.PI;

export const feedbackOnly = ({ feedback }) => ({ feedback });
export const precoderOnly = ({ precoder }) => ({ precoder });

/** The one field that the operation requires. */
export function minimal({ feedback, precoder, codewords }) {
  return feedback ? { feedback } : precoder ? { precoder } : { codewords };
}

/** `{re, im}` as a matrix, or as a stack if it has three axes. */
export function matrixOf(json) {
  const { shape, re, im } = readJsonArray(json, 'array').array;
  if (shape.length === 3) return { pages: shape[0], rows: shape[1], cols: shape[2], re, im };
  return { rows: shape[0] ?? 1, cols: shape[1] ?? 1, re, im };
}

export function pagesOf(A) {
  const stack = asStack(A);
  return Array.from({ length: stack.pages }, (_, k) => page(stack, k));
}

export function mapPages(A, change) {
  return 'pages' in A ? stackOf(pagesOf(A).map(change)) : change(A, 0);
}

/** `change(re, im, row, column)` returns the new [re, im]. */
export function mapEntries(A, change) {
  const B = copyOf(A);
  for (let k = 0; k < A.re.length; k++) {
    [B.re[k], B.im[k]] = change(A.re[k], A.im[k], Math.floor(k / A.cols) % A.rows, k % A.cols);
  }
  return B;
}

export function argmax(values) {
  return values.reduce((best, value, k) => (value > values[best] ? k : best), 0);
}

/** A codeword's merit under the request's combiner or criterion. `snr` is linear, for each stream. */
export function merit({ H, combiner, criterion, snrDb }, W, snr = 10 ** (snrDb / 10) / W.cols) {
  if (snrDb === undefined) return combinedGain(atSafeScale(H), W, combiner ?? 'mrc');
  const meter = new StreamMeter(H.rows, W.cols).load(H, W, snr);
  return criterion === 'mse' ? -meter.totalError() : meter.capacity();
}

/** All three operations of a scheme that searches a table. */
export function search(q, { table = q.table(), score = (W) => merit(q, W), pick = argmax } = {}) {
  if (q.operation === 'codebook') return { codewords: table };
  if (q.operation === 'precoder') return { precoder: page(table, q.feedback.index) };
  return { feedback: { index: pick(pagesOf(table).map(score)) } };
}

/** The table with one number of one entry negated. */
export function withSlip(table, index, row) {
  const slip = (W) => mapEntries(W, (re, im, r, c) => (r === row && c === 0 ? [-re, -im] : [re, im]));
  return mapPages(table, (W, k) => (k === index ? slip(W) : W));
}

export const wrapped = (radians) => ((radians % TWO_PI) + TWO_PI) % TWO_PI;
export const aroundCircle = (a, b) => Math.min(wrapped(a - b), wrapped(b - a));

/** Chao's greedy and uniform allocators. */
export function allocate(q, { round = Math.round, reduce = (n, count) => n % count, distance = aroundCircle } = {}) {
  const phases = q.right().idealPhases;
  const level = (phase, bits) => round((phase * 2 ** bits) / TWO_PI);
  const error = (phase, bits) => distance(phase, (TWO_PI * (level(phase, bits) % 2 ** bits)) / 2 ** bits, bits);
  const bitsPerPhase = phases.map(() => 0);
  for (let bit = 0; bit < q.bits; bit++) {
    const errors = phases.map((phase, k) => error(phase, bitsPerPhase[k]));
    bitsPerPhase[q.allocation === 'uniform' ? bit % phases.length : argmax(errors)]++;
  }
  const levels = phases.map((phase, k) => reduce(level(phase, bitsPerPhase[k]), 2 ** bitsPerPhase[k]));
  return { feedback: { bitsPerPhase, levels } };
}

export const isProcedure = ({ allocation }) => allocation !== 'exhaustive';

/** Dutta's angles. `terms` is how many of the earlier antennas each sum takes in, counting back. */
export function fullRateAngles(
  { H: channel, angleBits },
  { round = Math.round, offset = -Math.PI / 2, terms = 64 } = {},
) {
  const H = atSafeScale(channel);
  const angles = [0];
  for (let n = 1; n < H.cols; n++) {
    let [re, im] = [0, 0];
    for (let m = Math.max(0, n - terms); m < n; m++) {
      for (let row = 0; row < H.re.length; row += H.cols) {
        const size = Math.hypot(H.re[row + n], H.im[row + n]) * Math.hypot(H.re[row + m], H.im[row + m]);
        const phase = Math.atan2(H.im[row + m], H.re[row + m]) - Math.atan2(H.im[row + n], H.re[row + n]) + angles[m];
        [re, im] = [re + size * Math.cos(phase), im + size * Math.sin(phase)];
      }
    }
    const angle = wrapped(Math.atan2(im, re) + offset);
    const step = TWO_PI / 2 ** angleBits;
    angles.push(angleBits ? wrapped(round(angle / step) * step) : angle);
  }
  return { feedback: { angles: angles.slice(1) } };
}

/** For code that numbers its feedback in its own way: `write` on the receiver's side, and its inverse on the other. */
export function renumbered(q, write, read) {
  if (q.operation === 'feedback') return { feedback: write(q.right().feedback) };
  return precoderOnly(q.right({ feedback: read(q.feedback) }));
}

/** wᴴGw from the Gram matrix, as a vectorised search computes it, with a weight on each kind of term. */
export function quadraticForm({ H }, { diagonal = 1, real = 1, imaginary = 1 }) {
  const G = gram(atSafeScale(H));
  return (w) => {
    let sum = 0;
    for (let k = 0; k < G.re.length; k++) {
      const [i, j] = [Math.floor(k / G.cols), k % G.cols];
      sum += (i === j ? diagonal : real) * G.re[k] * (w.re[i] * w.re[j] + w.im[i] * w.im[j]);
      sum -= imaginary * G.im[k] * (w.re[i] * w.im[j] - w.im[i] * w.re[j]);
    }
    return sum;
  };
}
