import { type Matrix, page, type Stack } from '../../math/matrix.ts';
import { mismatchUpToColumnPhases, mismatchUpToCommonPhase } from '../../scheme-kit/judging/same-precoder.ts';
import { isComplexArray } from '../../scheme-kit/replay-mistakes.ts';
import type { Fit, Mistake, Trial } from '../../scheme-kit/scheme.ts';
import { isGoodEnough } from '../../scheme-kit/tolerance.ts';

/** The entry that the trial's feedback names. */
function namedIndex({ feedback, table }: Trial): number | undefined {
  const index = feedback?.index;
  const isIndex = typeof index === 'number' && Number.isInteger(index) && index >= 0;
  return isIndex && index < (table()?.pages ?? 0) ? index : undefined;
}

/** The entries of the implementation's own table that its answer shows, by index. */
function shownEntries(trial: Trial, table: Stack): Map<number, Matrix> {
  const { codewords, precoder } = trial.response;
  if (isComplexArray(codewords) && codewords.re.length === table.re.length) {
    const theirs = { ...table, re: codewords.re, im: codewords.im };
    return new Map(Array.from({ length: table.pages }, (_, index) => [index, page(theirs, index)]));
  }
  const index = namedIndex(trial);
  const { rows, cols } = table;
  if (index === undefined || !isComplexArray(precoder) || precoder.re.length % (rows * cols) !== 0) return new Map();
  return new Map([[index, page({ pages: 1, rows, cols, re: precoder.re, im: precoder.im }, 0)]]);
}

/** The indices at which the answer shows something other than the table's entry. */
function shownWrong(trial: Trial, table: Stack): number[] {
  const wrongBy = (mismatch: typeof mismatchUpToCommonPhase): number[] =>
    [...shownEntries(trial, table)].flatMap(([index, entry]) =>
      mismatch(page(table, index), entry) > trial.tolerance.entry ? [index] : [],
    );
  if (trial.hasPassed) return [];
  // Only some schemes hold the columns' phases against each other, so that difference counts only if it is the only one.
  const wrong = wrongBy(mismatchUpToColumnPhases);
  return wrong.length > 0 ? wrong : wrongBy(mismatchUpToCommonPhase);
}

/** The entries that clearly beat the one chosen; undefined unless the answer is that of a search over one index. */
function betterEntries(trial: Trial): number[] | undefined {
  const chosen = namedIndex(trial);
  const scores = chosen === undefined ? undefined : trial.scores();
  if (chosen === undefined || !scores) return undefined;
  return [...scores.keys()].filter((index) => !isGoodEnough(scores[chosen], scores[index], trial.tolerance));
}

/** The best entry, if a failed search chose the best of the others. */
function passedOver(trial: Trial): number[] {
  const better = trial.hasPassed ? undefined : betterEntries(trial);
  return better?.length === 1 ? better : [];
}

export const LAST_CODEWORD_SKIPPED: Mistake = {
  id: 'last-codeword-skipped',
  name: 'a search that never tries the last codeword',
  advice: 'Check the bound of its loop.',
  fits(trial) {
    const better = betterEntries(trial);
    const last = (trial.table()?.pages ?? 0) - 1;
    if (!better || last < 1) return undefined;
    return trial.hasPassed ? namedIndex(trial) !== last : better.join() === String(last);
  },
};

function entryMistake({ scheme }: Trial, table: Stack, index: number): Mistake {
  const entry = page(table, index);
  const streams = table.cols === 1 ? '1 stream' : `${table.cols} streams`;
  /** Tables of several sizes and subsets may share the entry. */
  const hasEntry = (other: Stack): boolean =>
    other.rows === table.rows &&
    other.cols === table.cols &&
    index < other.pages &&
    mismatchUpToCommonPhase(entry, page(other, index)) < 1e-9;
  return {
    id: 'wrong-table-entry',
    name: `a wrong entry ${index} in the ${scheme.id} table for Nt = ${table.rows} and ${streams}`,
    advice: 'Compare that entry with the answer to codebook, and check that the search tries it.',
    fits(trial): Fit {
      const own = trial.table();
      if (!own || !hasEntry(own)) return undefined;
      if (shownEntries(trial, own).has(index)) return shownWrong(trial, own).join() === String(index);
      if (trial.hasPassed || trial.operation !== 'feedback') return undefined;
      // A search with one wrong entry chooses either that entry or the best of the others.
      return namedIndex(trial) === index || passedOver(trial).includes(index);
    },
  };
}

/** Whether more than half the numbers are the entry's own, as after a slip in typing it. */
function isSlip(entry: Matrix, shown: Matrix, within: number): boolean {
  const same = entry.re.filter((re, k) => Math.hypot(re - shown.re[k], entry.im[k] - shown.im[k]) <= within);
  return same.length > entry.re.length / 2;
}

/**
 * The entries that may be to blame for a failure. Any wrong precoder could be blamed on its entry, and any second
 * best choice on the best entry, so that is done only if `isTableOtherwiseRight`.
 */
export function tableEntryMistakes(trial: Trial, isTableOtherwiseRight: boolean): Mistake[] {
  const table = trial.table();
  if (!table) return [];
  const wrong = shownWrong(trial, table);
  const shown = shownEntries(trial, table);
  if (wrong.length > 1) return [];
  const isEvident = (index: number): boolean =>
    shown.size > 2 || isSlip(page(table, index), shown.get(index) ?? table, trial.tolerance.entry);
  const suspects = isTableOtherwiseRight ? [...wrong, ...passedOver(trial)] : wrong.filter(isEvident);
  return suspects.map((index) => entryMistake(trial, table, index));
}
