import { fromDb, toDb } from '../../link/decibels.ts';
import { StreamMeter } from '../../link/stream-meter.ts';
import { turnColumns } from '../../math/columns.ts';
import type { ComplexArray } from '../../math/complex-array.ts';
import { page } from '../../math/matrix.ts';
import {
  changedFields,
  DFT_SIGN,
  isComplexArray,
  mapNumbers,
  numbersIn,
  regradeFeedback,
  regradeNumbers,
} from '../../scheme-kit/replay-mistakes.ts';
import type { Fit, Mistake, Trial } from '../../scheme-kit/scheme.ts';
import { isGoodEnough } from '../../scheme-kit/tolerance.ts';
import { TWO_ANTENNA_NUMBERINGS, type TwoAntennaNumbering } from './numberings.ts';

function twoPortRank({ size, feedback, parameters }: Trial): number | undefined {
  const rank = feedback?.streams ?? parameters.streams;
  return size?.nt === 2 && (rank === 1 || rank === 2) ? rank : undefined;
}

function borrowedNumbering(own: TwoAntennaNumbering, other: TwoAntennaNumbering): Mistake {
  const numbers = ({ byRank }: TwoAntennaNumbering): string => byRank[0].join(', ');
  return {
    id: 'borrowed-numbering',
    name: `the two-antenna numbering of ${other.scheme}`,
    advice: `(1, 1), (1, −1), (1, j) and (1, −j) are ${numbers(other)} there, but ${numbers(own)} in ${own.scheme}.`,
    fits(trial) {
      const rank = twoPortRank(trial);
      // The table for two layers is a separate one, and may be right.
      if (!rank || (rank === 2 && trial.hasPassed)) return undefined;
      const [theirs, ours] = [other.byRank[rank - 1], own.byRank[rank - 1]];
      const given = trial.feedback?.[own.field];
      if (!numbersIn(given)?.every((number) => theirs.includes(number))) {
        // The other table has no entry for this number: a receiver cannot report it, and a transmitter may do anything.
        if (trial.operation === 'feedback') return given === undefined ? undefined : false;
        return trial.hasPassed ? undefined : 'anything';
      }
      const meant = mapNumbers(given, (number) => ours[theirs.indexOf(number)]);
      return regradeFeedback(trial, { [own.field]: meant, pmi: undefined });
    },
  };
}

/** The mistakes of using, in this scheme, the two-port table of each other one. */
function numberingMistakes(own: TwoAntennaNumbering): Mistake[] {
  return TWO_ANTENNA_NUMBERINGS.filter((other) => other !== own).map((other) => borrowedNumbering(own, other));
}

/** Reverses the ports within each block. `step` is the distance between the entries of two neighbouring ports. */
function withBlocksReversed(array: ComplexArray, length: number, step: number): ComplexArray {
  const source = (k: number): number => k + step * (length - 1 - 2 * (Math.floor(k / step) % length));
  return { ...array, re: array.re.map((_, k) => array.re[source(k)]), im: array.im.map((_, k) => array.im[source(k)]) };
}

/** A conjugated DFT beam is the beam in reverse, but for a phase; and every column of the table starts with 1. */
function fitsDftSign({ request, response, parameters, size, regrade }: Trial): Fit {
  const { nt = 2, nr = 1 } = size ?? {};
  const streams = Number(parameters.streams ?? nr);
  const hasHalfPanels = nt >= 16 && streams > 2;
  if (hasHalfPanels && parameters.streams === undefined) return undefined;
  const undo = (W: unknown): unknown => {
    if (!isComplexArray(W) || W.re.length % nt !== 0) return W;
    const cols = W.shape.at(-1) === nt && W.shape.at(-2) !== nt ? 1 : (W.shape.at(-1) ?? 1);
    const { shape, re, im } = withBlocksReversed(W, nt / (nt >= 16 && cols > 2 ? 4 : 2), cols);
    const stack = { pages: Math.floor(re.length / (nt * cols)), rows: nt, cols, re, im };
    for (let k = 0; k < stack.pages; k++) turnColumns(page(stack, k));
    return { shape, re, im };
  };
  const seen = (H: unknown): unknown =>
    isComplexArray(H) ? withBlocksReversed(H, nt / (hasHalfPanels ? 4 : 2), 1) : H;
  return regrade({
    request: changedFields(request, ['channel'], seen),
    response: changedFields(response, ['precoder', 'codewords'], undo),
  });
}

/** For one rank, the entry with the highest mean of the SINRs in dB, over layers and subcarriers. */
function fitsMeanInDb({ request: { channel }, parameters, feedback, table, scores, tolerance }: Trial): Fit {
  const { streams, criterion, snrDb } = parameters;
  if (!isComplexArray(channel) || criterion !== 'sinr' || !streams || typeof snrDb !== 'number') return undefined;
  const [codewords, index] = [table(), feedback?.index];
  if (!codewords || typeof index !== 'number') return undefined;
  const [cols, rows, pages = 1] = channel.shape.toReversed();
  const meter = new StreamMeter(rows, codewords.cols);
  const means = Array.from({ length: codewords.pages }, (_, entry) => {
    let sum = 0;
    for (let k = 0; k < pages; k++) {
      meter.load(page({ ...channel, pages, rows, cols }, k), codewords, fromDb(snrDb), entry);
      for (let layer = 0; layer < codewords.cols; layer++) sum += toDb(meter.streamSinr(layer));
    }
    return fromDb(sum / pages / codewords.cols);
  });
  // An entry that may not be reported has no finite score.
  const best = Math.max(...means.filter((_, entry) => Number.isFinite(scores()?.[entry])));
  // Where a layer has no SINR with any entry, the logarithms are infinite or rounding noise.
  return best > tolerance.entry ? isGoodEnough(means[index], best, tolerance) : 'anything';
}

const MEAN_IN_DB: Mistake = {
  id: 'db-for-linear',
  name: 'a mean of SINRs taken in dB',
  advice: 'Average the linear SINRs. A mean in dB is their geometric mean, which favours even layers.',
  fits: fitsMeanInDb,
};

const [LTE, UPLINK, TYPE1] = TWO_ANTENNA_NUMBERINGS;

export const LTE_MISTAKES: readonly Mistake[] = [
  ...numberingMistakes(LTE),
  MEAN_IN_DB,
  {
    id: 'pmi-for-index',
    name: 'the reported PMI in place of the codebook index',
    advice: 'For two layers on two ports, PMI 0 and 1 are index 1 and 2.',
    fits: (trial) =>
      twoPortRank(trial) === 2 && trial.feedback?.pmi === undefined
        ? regradeNumbers(trial, ['index'], (pmi) => pmi + 1)
        : undefined,
  },
];

export const UPLINK_MISTAKES: readonly Mistake[] = [...numberingMistakes(UPLINK), MEAN_IN_DB];

export const TYPE1_MISTAKES: readonly Mistake[] = [...numberingMistakes(TYPE1), { ...DFT_SIGN, fits: fitsDftSign }];
