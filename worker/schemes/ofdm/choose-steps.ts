import { fromDb } from '../../link/decibels.ts';
import { type Matrix, readPage, type Stack, zeros } from '../../math/matrix.ts';
import { bestIndex } from '../../math/ties.ts';
import type { Objective } from '../../scheme-kit/search/objective.ts';
import type { OfdmParameters } from './clusters.ts';
import { pairMerits } from './pair-merits.ts';
import type { Tracker } from './tracker.ts';

export const SKIPPED = Number.NEGATIVE_INFINITY;

/** Yang's (9) or (11) for every candidate of the tracker's step. `F` is room for one precoder. */
export function scoreCandidates(
  tracker: Tracker,
  objective: Objective,
  H: Matrix,
  F: Matrix,
  scores: Float64Array,
): Float64Array {
  for (let index = 0; index < scores.length; index++) {
    const candidate = tracker.candidate(index);
    scores[index] = candidate.hasRank(F.cols) ? objective.score(H, candidate.leftVectors(F), 0) : SKIPPED;
  }
  return scores;
}

/** The best index of each cluster in turn, and the states they lead to. If all candidates are skipped, that is 0. */
export function chooseSteps(
  tracker: Tracker,
  objective: Objective,
  { criterion, snrDb }: OfdmParameters,
  channel: Stack,
): { indices: number[]; states: Stack } {
  const { clusters, streams, firstCodewords, codewords } = tracker.design;
  const pairSnr = streams === 2 && channel.rows === 2 && snrDb !== undefined ? fromDb(snrDb) / 2 : undefined;
  const [firstScores, laterScores] = [new Float64Array(firstCodewords.pages), new Float64Array(codewords.pages)];
  const subcarrier = zeros(channel.rows, channel.cols);
  const F = zeros(channel.cols, streams);
  const indices: number[] = [];
  const states = tracker.walk((state, cluster) => {
    const H = objective.prepare(readPage(channel, cluster * clusters.size, subcarrier));
    const scores = state ? laterScores : firstScores;
    const isRanked = pairSnr !== undefined && pairMerits(H, tracker.step, criterion, pairSnr, scores);
    indices.push(bestIndex(isRanked ? scores : scoreCandidates(tracker, objective, H, F, scores)));
    return indices[cluster];
  });
  return { indices, states };
}
