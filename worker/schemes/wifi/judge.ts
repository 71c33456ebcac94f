import { asArray, asStack, columns, type Matrix, page, type Stack } from '../../math/matrix.ts';
import { checkEqual } from '../../scheme-kit/judging/checks.ts';
import { brief, Rejection } from '../../scheme-kit/judging/rejection.ts';
import { checkPrecoderShape, mismatchUpToColumnPhases } from '../../scheme-kit/judging/same-precoder.ts';
import type { Answer, PrecoderCheck } from '../../scheme-kit/scheme.ts';
import type { Tolerance } from '../../scheme-kit/tolerance.ts';
import {
  angleOfLevel,
  anglesOfLevels,
  type Layout,
  leadingLayout,
  levelOfAngle,
  levelsOfAngles,
  slotName,
} from './angles.ts';
import { cellHoldsSingularVectors, type Exact, exactOf } from './cell.ts';
import { compose, decompose } from './givens.ts';
import { pack } from './packing.ts';
import { readLevels, type WifiFeedback } from './report.ts';

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth', 'seventh', 'eighth'];

/** The subcarrier is undefined for a single matrix. */
function wrongStream(column: number, subcarrier: number | undefined): string {
  const where = subcarrier === undefined ? '' : ` on subcarrier ${subcarrier}`;
  return `The ${ORDINALS[column]} stream (column ${column}) is wrong${where}`;
}

function checkStreams(
  expected: Matrix,
  actual: Matrix,
  tolerance: Tolerance,
  subcarrier: number | undefined,
  standard: string,
): void {
  for (let column = 0; column < expected.cols; column++) {
    const error = mismatchUpToColumnPhases(columns(expected, column, 1), columns(actual, column, 1));
    if (error <= tolerance.entry) continue;
    const reason = `${wrongStream(column, subcarrier)}: precoder is off by ${brief(error, 3)} from ${standard}.`;
    throw new Rejection('precoder', reason, { expected, actual });
  }
}

/** Each column may be turned by a phase of its own. */
export const checkEachStream: PrecoderCheck = (expected, actual, tolerance) => {
  checkPrecoderShape(asArray(expected).shape, actual);
  const [wanted, given] = [asStack(expected), asStack(actual)];
  for (let k = 0; k < wanted.pages; k++) {
    const subcarrier = 'pages' in expected ? k : undefined;
    checkStreams(page(wanted, k), page(given, k), tolerance, subcarrier, 'the matrix that the feedback stands for');
  }
};

/** One matrix of an answer. */
export interface Trial {
  readonly layout: Layout;
  readonly exact: Exact;
  readonly tolerance: Tolerance;
  readonly subcarrier: number | undefined;
}

/** The levels that a bare precoder stands for. */
function identifyLevels({ layout, exact, tolerance, subcarrier }: Trial, precoder: Matrix): number[] {
  const matrixOf = (levels: number[]): Matrix => compose(layout, anglesOfLevels(layout, levels));
  // Rounding can hide the phase of a tiny entry, so our own levels come first.
  const ours = levelsOfAngles(layout, exact.angles);
  if (mismatchUpToColumnPhases(matrixOf(ours), precoder) <= tolerance.entry) return ours;
  // Taking out each factor at its level keeps one column's rounding out of the next.
  const angles = decompose(layout, precoder, (slot, radians) => angleOfLevel(slot, levelOfAngle(slot, radians)));
  const levels = levelsOfAngles(layout, angles);
  checkStreams(matrixOf(levels), precoder, tolerance, subcarrier, 'the matrix of its nearest quantised angles');
  return levels;
}

/** Throws unless the levels quantise singular vectors of the channel. It names the first stream for which they do not. */
export function checkLevels(trial: Trial, levels: readonly number[], field: string): void {
  const { layout, exact, tolerance, subcarrier } = trial;
  const expected = levelsOfAngles(layout, exact.angles);
  const differs = (k: number): boolean => levels[k] !== expected[k];
  const allowed = tolerance.entry * Math.sqrt(layout.streams);
  const holds = (streams: number): boolean => {
    const leading = leadingLayout(layout, streams);
    return !leading.slots.some((_, k) => differs(k)) || cellHoldsSingularVectors(leading, levels, exact, allowed);
  };
  // Later streams only add to the misfit, and a search that fails costs far less over the first few.
  let column = 0;
  while (column < layout.streams && holds(column + 1)) column++;
  if (column === layout.streams) return;
  const own = layout.slots.findIndex((slot, k) => slot.column === column && differs(k));
  const k = own < 0 ? layout.slots.findIndex((_, at) => differs(at)) : own;
  const example = `${slotName(layout.slots[k])} is ${levels[k]}, where the reference has ${expected[k]}`;
  const reason = `${wrongStream(column, subcarrier)}: its angles do not quantise that singular vector. ${example}.`;
  throw new Rejection(field, reason, { expected, actual: levels });
}

/** Throws unless the answer is a well-formed report, whose levels on each subcarrier also pass `checkEach`. */
export function checkReport(
  layout: Layout,
  subcarriers: number | undefined,
  channel: Stack,
  { feedback, precoder, feedbackBits }: Answer<WifiFeedback>,
  tolerance: Tolerance,
  checkEach?: (trial: Trial, levels: readonly number[]) => void,
): void {
  const isWideband = subcarriers !== undefined;
  checkPrecoderShape([...(isWideband ? [subcarriers] : []), layout.nt, layout.streams], precoder);
  const rows = feedback && readLevels(feedback, layout, subcarriers).rows;
  for (let k = 0; k < channel.pages && (checkEach || !rows); k++) {
    const exact = exactOf(page(channel, k), layout);
    const trial = { layout, exact, tolerance, subcarrier: isWideband ? k : undefined };
    const levels = rows?.[k] ?? identifyLevels(trial, page(asStack(precoder), k));
    checkEach?.(trial, levels);
  }
  // Whoever reads a report ignores its padding, but whoever writes one must clear it.
  const last = (feedback?.bytes?.length ?? 0) - 1;
  if (rows) checkEqual(`feedback.bytes[${last}]`, pack(layout, rows)[last], feedback.bytes?.[last]);
  checkEqual('feedbackBits', (subcarriers ?? 1) * layout.bits, feedbackBits);
}
