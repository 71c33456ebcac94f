import { z } from 'zod';
import { combineBlock } from '../../link/space-time.ts';
import { type ComplexArray, zeroArray } from '../../math/complex-array.ts';
import { columns, energy, multiply, scaled } from '../../math/matrix.ts';
import { atSafeScale, largestPart, safeScaleFactor } from '../../math/scale.ts';
import { InputError } from '../../messages/input-error.ts';
import { asMatrixWithRows, complexField, requireLength } from '../fields.ts';
import { Rejection } from '../judging/rejection.ts';
import { spend } from '../judging/work-meter.ts';
import { defineOperation, type Operation } from '../scheme.ts';
import { roundoff, type Tolerance } from '../tolerance.ts';
import { type Alphabet, labelsField, pointsOf, requireBlocksFit, requireWholeBlocks, symbolsOf } from './alphabet.ts';
import { asChannel, checkArray, nrField } from './arrays.ts';
import { type BlockCode, type BlockOperation, COST_PER_ENTRY } from './encode.ts';

export const receptionFields = {
  channel: complexField('The true channel H, Nr × Nt'),
  received: complexField('Nr × slots: what each antenna received, one block after another'),
  nr: nrField,
};
export type Reception = z.infer<z.ZodObject<typeof receptionFields>>;

const detectionFields = z.object({
  estimates: complexField('Each transmitted point as the combiner sees it, before the decision'),
  labels: labelsField.describe("Each decided symbol's label"),
  symbols: complexField('The decided symbols'),
});
type Detection = z.infer<typeof detectionFields>;

interface Combined {
  readonly estimates: ComplexArray;
  /** What a unit of rounding error in the inputs does to an estimate; infinite if nothing arrives. */
  readonly sensitivity: number;
}

function combine({ alphabet, design, precoder }: BlockCode, { channel, received, nr }: Reception): Combined {
  const H = asChannel(channel, 'channel', precoder.rows, nr);
  const Y = asMatrixWithRows(received, H.rows, 'received');
  const blocks = Y.cols / design.slots;
  if (!Number.isInteger(blocks)) {
    const message = `received has ${Y.cols} slots, but a block takes ${design.slots}. Send whole blocks.`;
    throw new InputError('received', message);
  }
  requireBlocksFit(blocks, design.symbols * (1 + alphabet.sets.rows), 'received');
  const [safeH, safeF] = [atSafeScale(H), atSafeScale(precoder)];
  const A = multiply(safeH, safeF);
  const safeY = scaled(scaled(Y, safeScaleFactor(H)), safeScaleFactor(precoder));
  const estimates = zeroArray([blocks * design.symbols]);
  for (let block = 0, first = 0; block < blocks; block++, first += design.symbols) {
    const out = { re: estimates.re.subarray(first), im: estimates.im.subarray(first) };
    combineBlock(design, A, columns(safeY, block * design.slots, design.slots), out);
  }
  if (!estimates.re.every((re, k) => Number.isFinite(re + estimates.im[k]))) {
    throw new InputError('received', 'received is so much stronger than the channel that the estimates overflow.');
  }
  const reach = largestPart(safeY) * Math.sqrt(H.rows * energy(safeH) * energy(safeF));
  return { estimates, sensitivity: energy(A) > 0 ? reach / energy(A) : Number.POSITIVE_INFINITY };
}

function decide(alphabet: Alphabet, estimates: ComplexArray): number[] {
  return Array.from(estimates.re).flatMap((re, k) => {
    const labels: number[] = [];
    alphabet.slice(re, estimates.im[k], labels);
    return labels;
  });
}

/** Each symbol's nearest point in its own set. */
function nearestLabels({ sets }: Alphabet, { re, im }: ComplexArray): number[] {
  spend(10 * re.length * sets.cols);
  return Array.from(re, (x, k) => {
    const row = (k % sets.rows) * sets.cols;
    const distance = (label: number): number => (sets.re[row + label] - x) ** 2 + (sets.im[row + label] - im[k]) ** 2;
    let best = 0;
    for (let label = 1; label < sets.cols; label++) if (distance(label) < distance(best)) best = label;
    return best;
  });
}

/** A decision passes if the estimate lies on its side of the boundary with the best one, or nearly on it. */
function checkDecisions(
  field: string,
  alphabet: Alphabet,
  combined: Combined,
  labels: number[],
  tolerance: Tolerance,
): void {
  const { estimates, sensitivity } = combined;
  const ours = decide(alphabet, estimates);
  const [best, given] = [ours, labels].map((list) => pointsOf(alphabet, symbolsOf(alphabet, list)));
  const slack = Math.min(tolerance.entry, alphabet.minDistance / 20) + roundoff(tolerance) * sensitivity;
  for (let k = 0; k < estimates.re.length; k++) {
    const [x, y] = [best.re[k] - given.re[k], best.im[k] - given.im[k]];
    const beyond = x * (estimates.re[k] - given.re[k] - x / 2) + y * (estimates.im[k] - given.im[k] - y / 2);
    if (beyond <= 0 || beyond <= slack * Math.hypot(x, y)) continue;
    const { rows } = alphabet.sets;
    const [expected, actual] = [ours, labels].map((list) => list.slice(k * rows, (k + 1) * rows));
    const reason = `Decision ${k} is labelled ${actual.join(' ')}, but the most likely is ${expected.join(' ')}.`;
    throw new Rejection(field, reason, { expected, actual });
  }
}

function judgeDetection(code: BlockCode, combined: Combined, answer: Partial<Detection>, tolerance: Tolerance): void {
  const { alphabet } = code;
  const { estimates, sensitivity } = combined;
  const labels = answer.labels ?? (answer.symbols && nearestLabels(alphabet, answer.symbols));
  if (!labels) throw new Rejection('labels', 'The answer has neither labels nor symbols. One is required.');
  const field = answer.labels ? 'labels' : 'symbols';
  requireLength(labels, estimates.re.length * alphabet.sets.rows, field, 'one for each symbol');
  const sizeAt = ({ re, im }: ComplexArray, k: number): number => Math.hypot(re[k], im[k]);
  if (answer.symbols) {
    requireWholeBlocks(answer.symbols, code.design.symbols * alphabet.sets.rows, 'symbols');
    const points = symbolsOf(alphabet, labels);
    const asList = { ...answer.symbols, shape: [answer.symbols.re.length] };
    checkArray('symbols', points, asList, (k) => tolerance.entry * sizeAt(points, k));
  }
  const rounding = roundoff(tolerance) * sensitivity;
  checkArray(
    'estimates',
    estimates,
    answer.estimates,
    (k) => tolerance.entry * Math.max(1, sizeAt(estimates, k)) + rounding,
  );
  checkDecisions(field, alphabet, combined, labels, tolerance);
}

export function detectOperation<Request extends Reception>({
  code,
  ...description
}: BlockOperation<Request>): Operation {
  return defineOperation<Request, Detection>({
    ...description,
    response: detectionFields,
    cost: ({ received }) => COST_PER_ENTRY * received.re.length,
    run(request) {
      const blockCode = code(request);
      const { estimates } = combine(blockCode, request);
      const labels = decide(blockCode.alphabet, estimates);
      return { estimates, labels, symbols: symbolsOf(blockCode.alphabet, labels) };
    },
    judge(request, answer, tolerance) {
      const blockCode = code(request);
      judgeDetection(blockCode, combine(blockCode, request), answer, tolerance);
    },
  });
}
