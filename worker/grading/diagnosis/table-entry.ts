// A table with one entry that is wrong, or that its search never tries.

import { type Matrix, page, type Stack } from '../../math/matrix.ts';
import { mismatchUpToColumnPhases, mismatchUpToCommonPhase } from '../../scheme-kit/judging/same-precoder.ts';
import { spend } from '../../scheme-kit/judging/work-meter.ts';
import { isComplexArray, numbersIn } from '../../scheme-kit/replay-mistakes.ts';
import type { Fit, Mistake, Trial, Values } from '../../scheme-kit/scheme.ts';
import { isGoodEnough } from '../../scheme-kit/tolerance.ts';
import { referenceFeedback, sentPrecoder } from './trial.ts';

/** An entry of the table of one rank, and a feedback that names it. */
interface Entry {
  readonly table: Stack;
  readonly index: number;
  readonly feedback?: Values;
}

/** The entries that a failed answer has and should not have, and those that it lacks. */
interface Blame {
  readonly chosen: readonly Entry[];
  readonly missed: readonly Entry[];
}

export interface EntryMistake extends Mistake {
  isChosenBy(trial: Trial): boolean;
}

const WRONG_ENTRY = 'wrong-table-entry';

/** The index of each page in the table, or −1. A transmitter copies its entries, so they match exactly. */
function indicesIn(table: Stack, precoder: Stack): number[] {
  const length = table.rows * table.cols;
  const isAt = (stack: Stack, index: number, k: number): boolean => {
    for (let at = length - 1; at >= 0; at--) {
      const [ours, theirs] = [index * length + at, k * length + at];
      if (stack.re[ours] !== precoder.re[theirs] || stack.im[ours] !== precoder.im[theirs]) return false;
    }
    return true;
  };
  const indices: number[] = [];
  for (let k = 0; k < precoder.pages; k++) {
    let index = k > 0 && isAt(precoder, k - 1, k) ? indices[k - 1] : undefined;
    if (index === undefined) spend(table.pages);
    for (let each = 0; index === undefined && each < table.pages; each++) if (isAt(table, each, k)) index = each;
    indices.push(index ?? -1);
  }
  return indices;
}

/** The entries that a feedback names: its `index` or `indices`, or else those that its precoder is made of. */
function namedEntries(trial: Trial, feedback: Values | undefined): Entry[] {
  const table = feedback && trial.table(feedback);
  if (!feedback || !table) return [];
  const stated = numbersIn(feedback.index ?? feedback.indices);
  const precoder = stated ? undefined : trial.precoderOf(feedback);
  const indices = stated ?? (precoder ? indicesIn(table, precoder) : []);
  const isInTable = (index: number): boolean => Number.isInteger(index) && index >= 0 && index < table.pages;
  return indices.every(isInTable) ? indices.map((index) => ({ table, index, feedback })) : [];
}

/** The entries of the implementation's own table that its answer shows, by index. */
function shownEntries(trial: Trial, table: Stack): Map<number, Matrix> {
  const { codewords, precoder } = trial.response;
  if (isComplexArray(codewords) && codewords.re.length === table.re.length) {
    const theirs = { ...table, re: codewords.re, im: codewords.im };
    return new Map(Array.from({ length: table.pages }, (_, index) => [index, page(theirs, index)]));
  }
  const [right, sent] = precoder && trial.feedback ? [trial.precoderOf(trial.feedback), sentPrecoder(trial)] : [];
  if (!right || sent?.re.length !== right.re.length || right.cols !== table.cols) return new Map();
  const named = trial.feedback?.index;
  const indices = typeof named === 'number' ? [named] : indicesIn(table, right);
  return new Map(indices.flatMap((index, k) => (index < 0 ? [] : [[index, page(sent, k)] as const])));
}

/** The indices at which the answer shows something other than the table's entry. */
function shownWrong(trial: Trial, table: Stack, shown: Map<number, Matrix>): number[] {
  const wrongBy = (mismatch: typeof mismatchUpToCommonPhase): number[] =>
    [...shown].flatMap(([index, entry]) =>
      mismatch(page(table, index), entry) > trial.tolerance.entry ? [index] : [],
    );
  if (trial.hasPassed) return [];
  // Only some schemes hold the columns' phases against each other, so that difference counts only if it is the only one.
  const wrong = wrongBy(mismatchUpToColumnPhases);
  return wrong.length > 0 ? wrong : wrongBy(mismatchUpToCommonPhase);
}

/** The entries that clearly beat the one chosen; undefined unless the answer is a legal one of a search for one index. */
function betterEntries(trial: Trial): number[] | undefined {
  const chosen = trial.feedback?.index;
  const scores = typeof chosen === 'number' ? trial.scores() : undefined;
  if (typeof chosen !== 'number' || !scores || !Number.isFinite(scores[chosen])) return undefined;
  return [...scores.keys()].filter((index) => !isGoodEnough(scores[chosen], scores[index], trial.tolerance));
}

/** A search with one wrong entry either chooses that entry wrongly, or passes it over for the best of the others. */
function findBlame(trial: Trial): Blame {
  const chosen = trial.hasPassed ? [] : namedEntries(trial, trial.feedback);
  if (chosen.length === 0) return { chosen, missed: [] };
  if (trial.operation !== 'feedback') return { chosen: [], missed: trial.feedback?.indices ? chosen : [] };
  if (typeof trial.feedback?.index === 'number' && trial.scores()) {
    const better = betterEntries(trial);
    return { chosen: better ? chosen : [], missed: better?.length === 1 ? [{ ...chosen[0], index: better[0] }] : [] };
  }
  const best = namedEntries(trial, referenceFeedback(trial));
  const differs = (_: Entry, k: number): boolean =>
    chosen[k]?.index !== best[k]?.index || chosen[k].table.cols !== best[k].table.cols;
  return { chosen: chosen.filter(differs), missed: best.filter(differs) };
}

const blames = new WeakMap<Trial, Blame>();

function blameOf(trial: Trial): Blame {
  const blame = blames.get(trial) ?? findBlame(trial);
  blames.set(trial, blame);
  return blame;
}

function blamedEntries(trial: Trial): Entry[] {
  const { chosen, missed } = blameOf(trial);
  return [...chosen, ...missed];
}

function skipped(which: 'first' | 'last'): Mistake {
  return {
    id: `${which}-codeword-skipped`,
    name: `a search that never tries the ${which} codeword`,
    advice: 'Check the bounds of its loop.',
    fits(trial) {
      const better = betterEntries(trial);
      const last = (trial.table()?.pages ?? 0) - 1;
      if (!better || last < 1) return undefined;
      const index = which === 'last' ? last : 0;
      return trial.hasPassed ? trial.feedback?.index !== index : better.join() === String(index);
    },
  };
}

export const SKIPPED_CODEWORDS: readonly Mistake[] = [skipped('last'), skipped('first')];

/** The indices of a feedback that has several, as in " (i11 = 3, i2 = 1)". */
function spelledIndices({ feedback = {} }: Entry): string {
  const fields = Object.entries(feedback).filter(([name]) => name !== 'streams');
  const isSpelled = !('index' in feedback) && fields.length > 1 && fields.every(([, value]) => !Array.isArray(value));
  return isSpelled ? ` It is the one with ${fields.map(([name, value]) => `${name} = ${value}`).join(', ')}.` : '';
}

/** With `isInEveryRank`, for a standard that builds the entries of all ranks from one vector, as LTE does. */
function entryMistake({ scheme }: Trial, entry: Entry, isInEveryRank: boolean): EntryMistake {
  const { table, index } = entry;
  const streams = isInEveryRank ? 'any rank' : table.cols === 1 ? '1 stream' : `${table.cols} streams`;
  /** Tables of several sizes and subsets may share the entry. */
  const hasEntry = (other: Stack): boolean =>
    other.rows === table.rows &&
    index < other.pages &&
    (isInEveryRank ||
      (other.cols === table.cols && mismatchUpToCommonPhase(page(table, index), page(other, index)) < 1e-9));
  return {
    id: WRONG_ENTRY,
    name: `a wrong entry ${index} in the ${scheme.id} table for Nt = ${table.rows} and ${streams}`,
    advice: `Compare that entry with the answer to codebook, and check that the search tries it.${spelledIndices(entry)}`,
    fits(trial): Fit {
      if (trial.size?.nt !== table.rows) return undefined;
      const own = trial.table();
      const shown = own && hasEntry(own) ? shownEntries(trial, own) : undefined;
      if (own && shown?.has(index)) return shownWrong(trial, own, shown).join() === String(index);
      if (trial.hasPassed) return undefined;
      return blamedEntries(trial).some((blamed) => blamed.index === index && hasEntry(blamed.table));
    },
    evidenceBits(trial) {
      const own = trial.table();
      if (own && hasEntry(own) && shownEntries(trial, own).has(index)) return undefined;
      // Any wrong choice blames the entry chosen and the best one, which in a table of two is all.
      const blamed = new Set(blamedEntries(trial).map((each) => each.index));
      return Math.max(0, Math.log2(table.pages / Math.max(2, blamed.size)));
    },
    isChosenBy: (trial) =>
      trial.operation === 'feedback' &&
      trial.size?.nt === table.rows &&
      namedEntries(trial, trial.feedback).some((each) => each.index === index && hasEntry(each.table)),
    yieldsTo: ({ id, name }) =>
      id.endsWith('-codeword-skipped') || (isInEveryRank && id === WRONG_ENTRY && !name.endsWith(streams)),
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
export function tableEntryMistakes(trial: Trial, isTableOtherwiseRight: boolean): EntryMistake[] {
  const table = trial.table();
  if (!table) return [];
  const shown = shownEntries(trial, table);
  const wrong = shownWrong(trial, table, shown);
  if (wrong.length > 1) return [];
  const isEvident = (index: number): boolean =>
    shown.size > 2 || isSlip(page(table, index), shown.get(index) ?? table, trial.tolerance.entry);
  const suspects = wrong
    .filter((index) => isTableOtherwiseRight || isEvident(index))
    .map((index): Entry => ({ table, index, feedback: trial.feedback }));
  // An entry that is only ever chosen wrongly may be right, and the search's starting value or bound at fault.
  if (isTableOtherwiseRight && wrong.length === 0) suspects.push(...blameOf(trial).missed);
  const hasRanks =
    isTableOtherwiseRight && 'streams' in trial.scheme.feedback.shape && 'index' in trial.scheme.feedback.shape;
  return suspects.flatMap((entry) => [
    entryMistake(trial, entry, false),
    ...(hasRanks ? [entryMistake(trial, entry, true)] : []),
  ]);
}
