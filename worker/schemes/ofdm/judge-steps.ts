import { identity, type Matrix, multiply, page, type Stack, zeros } from '../../math/matrix.ts';
import { rightSingularSystem } from '../../math/singular.ts';
import { bestIndex } from '../../math/ties.ts';
import { Rejection } from '../../scheme-kit/judging/rejection.ts';
import type { Objective } from '../../scheme-kit/search/objective.ts';
import { isGoodEnough, type Tolerance } from '../../scheme-kit/tolerance.ts';
import { SKIPPED, scoreCandidates } from './choose-steps.ts';
import { inCluster } from './clusters.ts';
import type { ThinSvd } from './thin-svd.ts';
import type { Tracker } from './tracker.ts';

/** What an answer to one channel is judged with. The tracker has the answer's own ρ. */
export interface Trial {
  readonly tracker: Tracker;
  readonly objective: Objective;
  readonly channel: Stack;
  readonly tolerance: Tolerance;
}

/** Singular values this many entry tolerances apart, or fewer, do not fix their vectors well enough for a score. */
const NEAR_TIE = 4;

/**
 * How many singular vectors the candidate's precoder may draw on: Ns, unless the next values nearly tie with the last
 * that it uses. Beyond the first Nr, the values are 0.
 */
function reachOf({ values, matrix }: ThinSvd, streams: number, tolerance: Tolerance): number {
  const least = values[streams - 1] - NEAR_TIE * tolerance.entry * Math.max(1, values[0]);
  return least <= 0 ? matrix.rows : values.filter((value) => value >= least).length;
}

/** The best precoder for H among those that the candidate may stand for. */
function mostFavourable(candidate: ThinSvd, reach: number, streams: number, H: Matrix): Matrix {
  const nt = H.cols;
  const basis = reach === nt && reach > streams ? identity(nt) : candidate.leftVectors(zeros(nt, reach));
  return reach === streams ? basis : multiply(basis, rightSingularSystem(multiply(H, basis), streams).vectors);
}

/**
 * Judges the indices of the step that the tracker is set to. A candidate whose precoder is left open by a tie gets
 * the benefit of the doubt if it is chosen, and is no rival if it is not.
 */
export class StepJudge {
  private readonly tracker: Tracker;
  private readonly objective: Objective;
  private readonly tolerance: Tolerance;
  private readonly H: Matrix;
  /** Whether every candidate is a multiple of a codeword, whose first columns are then its precoder. */
  private readonly isOnCodeword: boolean;
  private readonly scores: Float64Array;
  private readonly best: number;
  /** The best of the candidates whose precoder is firm. */
  private readonly rival: { readonly index: number; readonly score: number };

  constructor({ tracker, objective, channel, tolerance }: Trial, cluster: number) {
    const { streams, clusters } = tracker.design;
    this.tracker = tracker;
    this.objective = objective;
    this.tolerance = tolerance;
    this.H = objective.prepare(page(channel, cluster * clusters.size));
    this.isOnCodeword = tracker.isOnCodeword(cluster * clusters.size);
    const scores = new Float64Array(tracker.step.codewords.pages);
    this.scores = scoreCandidates(tracker, objective, this.H, zeros(channel.cols, streams), scores);
    this.best = bestIndex(scores);
    const firm = scores.map((score, index) => (this.reach(index) === streams ? score : SKIPPED));
    const index = bestIndex(firm);
    this.rival = { index, score: firm[index] };
  }

  isRight(index: number): boolean {
    if (index === this.best) return true;
    if (this.scores[index] === SKIPPED) return false;
    return isGoodEnough(this.objective.score(this.H, this.precoderOf(index), 0), this.rival.score, this.tolerance);
  }

  /** Returns the loss in dB of a right index. */
  check(index: number, field: string): number {
    const { best, rival, objective } = this;
    if (index === best) return 0;
    if (this.scores[index] === SKIPPED) {
      const reason = `Codeword ${index} makes the estimate lose rank. Send ${best} instead.`;
      throw new Rejection(field, reason, { expected: best, actual: index });
    }
    const lossDb = objective.lossDb(this.H, this.precoderOf(index), 0, rival.score);
    if (this.isRight(index)) return lossDb;
    const reason = `Codeword ${index} is not the best: codeword ${rival.index} has a better ${objective.name}.`;
    throw new Rejection(field, reason, { expected: rival.index, actual: index, lossDb });
  }

  private reach(index: number): number {
    const { streams } = this.tracker.design;
    return this.isOnCodeword ? streams : reachOf(this.tracker.candidate(index), streams, this.tolerance);
  }

  private precoderOf(index: number): Matrix {
    const reach = this.reach(index);
    return mostFavourable(this.tracker.candidate(index), reach, this.tracker.design.streams, this.H);
  }
}

/** Judges each index on the state that the indices before it lead to. Returns the largest loss in dB. */
export function judgeSteps(trial: Trial, indices: readonly number[], fieldOf: (cluster: number) => string): number {
  let lossDb = 0;
  trial.tracker.walk((_, cluster) => {
    inCluster(cluster, () => {
      lossDb = Math.max(lossDb, new StepJudge(trial, cluster).check(indices[cluster], fieldOf(cluster)));
    });
    return indices[cluster];
  });
  return lossDb;
}
