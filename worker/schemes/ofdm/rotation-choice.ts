import { type Matrix, page, readPage, type Stack, scaled, zeros } from '../../math/matrix.ts';
import { bestIndex } from '../../math/ties.ts';
import { brief, Rejection } from '../../scheme-kit/judging/rejection.ts';
import { mismatchUpToColumnPhases } from '../../scheme-kit/judging/same-precoder.ts';
import { type Objective, snrRiseDb } from '../../scheme-kit/search/objective.ts';
import { isGoodEnough, type Tolerance } from '../../scheme-kit/tolerance.ts';
import type { Interpolator } from './interpolator.ts';

const PASSED_OVER = Number.NEGATIVE_INFINITY;

/** One cluster that has another after it: its channel, and the codewords at its two ends. */
export interface Stretch {
  readonly channel: Stack;
  readonly from: number;
  readonly to: number;
}

/** Chooses and judges the rotation of a cluster, by the score summed over its subcarriers. */
export class RotationChoice {
  private readonly interpolator: Interpolator;
  private readonly objective: Objective;
  private readonly scores: Float64Array;
  private readonly H: Matrix;

  constructor(interpolator: Interpolator, objective: Objective, nr: number, nt: number) {
    this.interpolator = interpolator;
    this.objective = objective;
    this.scores = new Float64Array(interpolator.rotationCount);
    this.H = zeros(nr, nt);
  }

  /** 0 if every rotation is passed over. */
  choose(stretch: Stretch): number {
    for (let rotation = 0; rotation < this.scores.length; rotation++) {
      const isUsable = !this.interpolator.losesRank(stretch.from, stretch.to, rotation);
      this.scores[rotation] = isUsable ? this.sum(stretch, rotation) : PASSED_OVER;
    }
    return bestIndex(this.scores);
  }

  /** The rotation that the cluster's precoders stand for: of those that they match, the one that scores best. */
  identify(stretch: Stretch, precoders: Stack, tolerance: Tolerance): number {
    if (this.scores[this.choose(stretch)] === PASSED_OVER) return 0;
    const errors = this.scores.map((score, rotation) =>
      score === PASSED_OVER ? Number.POSITIVE_INFINITY : this.mismatch(stretch, rotation, precoders),
    );
    const least = Math.min(...errors);
    if (least <= tolerance.entry) {
      return bestIndex(this.scores.map((score, q) => (errors[q] <= tolerance.entry ? score : PASSED_OVER)));
    }
    const nearest = `the nearest, ${errors.indexOf(least)}, is off by ${brief(least, 3)}`;
    throw new Rejection('precoder', `precoder is not the interpolation with any rotation: ${nearest}.`);
  }

  /** Returns the loss in dB of a rotation that is as good as the best. */
  check(stretch: Stretch, rotation: number, tolerance: Tolerance, field: string): number {
    const best = this.choose(stretch);
    if (rotation === best) return 0;
    const { scores } = this;
    const evidence = { expected: best, actual: rotation };
    if (scores[rotation] === PASSED_OVER) {
      throw new Rejection(field, `Rotation ${rotation} makes a precoder lose rank. Send ${best} instead.`, evidence);
    }
    const scoreAt = (snrFactor: number): number =>
      this.sum({ ...stretch, channel: scaled(stretch.channel, Math.sqrt(snrFactor)) }, rotation);
    const lossDb = snrRiseDb(scoreAt, scores[best]);
    if (isGoodEnough(scores[rotation], scores[best], tolerance)) return lossDb;
    const reason = `Rotation ${rotation} is not the best: rotation ${best} has a better ${this.objective.name} over the cluster.`;
    throw new Rejection(field, reason, { ...evidence, lossDb });
  }

  private sum({ channel, from, to }: Stretch, rotation: number): number {
    let total = 0;
    for (let offset = 0; offset < channel.pages; offset++) {
      const F = this.interpolator.between(from, to, rotation, offset);
      total += this.objective.score(readPage(channel, offset, this.H), F, 0);
    }
    return total;
  }

  private mismatch({ from, to }: Stretch, rotation: number, precoders: Stack): number {
    let worst = 0;
    for (let offset = 1; offset < precoders.pages; offset++) {
      const F = this.interpolator.between(from, to, rotation, offset);
      worst = Math.max(worst, mismatchUpToColumnPhases(F, page(precoders, offset)));
    }
    return worst;
  }
}
