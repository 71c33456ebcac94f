// The exact search of a 3GPP table. A group is the entries that share their wideband indices.
import { bestIndex } from '../../math/ties.ts';
import { isGoodEnough, type Tolerance } from '../../scheme-kit/tolerance.ts';
import { type Criterion, rankMeasure, type Scorer } from './scorer.ts';
import { type Choice, isReportable, type Search } from './standard.ts';

/** The best choice of one rank. */
export interface Winner extends Choice {
  readonly scorer: Scorer;
  readonly search: Search;
  /**
   * What the groups compete with: each one's score with its best member in every subband, or in a two-step search with
   * one member for the whole band. It is −∞ for a group that may not be reported.
   */
  readonly groupScores: Float64Array;
  /** The highest of them. */
  readonly score: number;
}

/** Adds to each group's total the share of its best member. */
function addBestMembers(totals: Float64Array, shares: Float64Array, groupSize: number): void {
  for (let group = 0, entry = 0; group < totals.length; group++) {
    let best = shares[entry++];
    for (let member = 1; member < groupSize; member++) best = Math.max(best, shares[entry++]);
    totals[group] += best;
  }
}

function scoreGroups(scorer: Scorer, criterion: Criterion, search: Search): Float64Array {
  const { codewords, groupSize } = scorer.table;
  const totals = new Float64Array(codewords.pages / groupSize);
  const subbands = scorer.sweep(criterion, search === 'two-step' ? Number.POSITIVE_INFINITY : undefined);
  for (const shares of subbands) addBestMembers(totals, shares, groupSize);
  return totals;
}

/** The scores of one group's members in one subband. */
function scoreMembers(scorer: Scorer, criterion: Criterion, group: number, subband: number): number[] {
  const { table } = scorer;
  const scores: number[] = [];
  for (let entry = group * table.groupSize; scores.length < table.groupSize; entry++) {
    scores.push(isReportable(table, entry) ? scorer.share(criterion, subband, entry) : Number.NEGATIVE_INFINITY);
  }
  return scores;
}

/** Each subband's best entry in one group. */
function bestEntries(scorer: Scorer, criterion: Criterion, group: number): number[] {
  const { groupSize } = scorer.table;
  const entries = new Array<number>(scorer.subbands).fill(group * groupSize);
  if (groupSize === 1) return entries;
  return entries.map((first, subband) => first + bestIndex(scoreMembers(scorer, criterion, group, subband)));
}

/** A joint search finds the optimum of the wideband and the subband indices, since a score is a sum over subbands. */
export function bestOfRank(scorer: Scorer, criterion: Criterion, search: Search = 'joint'): Winner {
  const groupScores = scoreGroups(scorer, criterion, search);
  const group = bestIndex(groupScores);
  const entries = bestEntries(scorer, criterion, group);
  return { streams: scorer.streams, entries, scorer, search, groupScores, score: groupScores[group] };
}

/** Whether the winner's search could have ended at these entries, were its ties as wide as the tolerance. */
export function tiesWith(
  winner: Winner,
  criterion: Criterion,
  entries: readonly number[],
  tolerance: Tolerance,
): boolean {
  const { scorer, search, groupScores, score } = winner;
  const own = scorer.score(criterion, entries);
  if (search === 'joint') return isGoodEnough(own, score, tolerance);
  const group = Math.floor(entries[0] / scorer.table.groupSize);
  const bestInGroup = scorer.score(criterion, bestEntries(scorer, criterion, group));
  return isGoodEnough(groupScores[group], score, tolerance) && isGoodEnough(own, bestInGroup, tolerance);
}

export function bestRank(winners: readonly Winner[], criterion: Criterion): Winner {
  if (winners.length === 1) return winners[0];
  return winners[bestIndex(winners.map(({ scorer, entries }) => scorer.score(rankMeasure(criterion), entries)))];
}
