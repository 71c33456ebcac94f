import { bestIndex } from '../../math/ties.ts';
import { isGoodEnough, type Tolerance } from '../../scheme-kit/tolerance.ts';
import { type Criterion, rankMeasure, type Scorer } from './scorer.ts';
import type { Choice, Search } from './standard.ts';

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

function scoreGroup(scorer: Scorer, criterion: Criterion, group: number, search: Search): number {
  const subbands = Array.from({ length: scorer.subbands }, (_, k) => scoreMembers(scorer, criterion, group, k));
  if (search === 'joint') return subbands.reduce((total, members) => total + Math.max(...members), 0);
  return Math.max(...subbands[0].map((_, member) => subbands.reduce((total, members) => total + members[member], 0)));
}

/** The scores of one group's members in one subband. */
export function scoreMembers(scorer: Scorer, criterion: Criterion, group: number, subband: number): number[] {
  const { groupSize } = scorer.table;
  return Array.from({ length: groupSize }, (_, member) => scorer.share(criterion, subband, group * groupSize + member));
}

/** Each subband's best entry in one group. */
function bestEntries(scorer: Scorer, criterion: Criterion, group: number): number[] {
  return Array.from(
    { length: scorer.subbands },
    (_, subband) => group * scorer.table.groupSize + bestIndex(scoreMembers(scorer, criterion, group, subband)),
  );
}

/** A joint search finds the optimum of the wideband and the subband indices, since a score is a sum over subbands. */
export function bestOfRank(scorer: Scorer, criterion: Criterion, search: Search = 'joint'): Winner {
  const { codewords, groupSize, firstReported } = scorer.table;
  const groupScores = Float64Array.from({ length: codewords.pages / groupSize }, (_, group) =>
    group * groupSize < firstReported ? Number.NEGATIVE_INFINITY : scoreGroup(scorer, criterion, group, search),
  );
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
  const bestInGroup = scoreGroup(scorer, criterion, group, 'joint');
  return isGoodEnough(groupScores[group], score, tolerance) && isGoodEnough(own, bestInGroup, tolerance);
}

export function bestRank(winners: readonly Winner[], criterion: Criterion): Winner {
  return winners[bestIndex(winners.map(({ scorer, entries }) => scorer.score(rankMeasure(criterion), entries)))];
}
