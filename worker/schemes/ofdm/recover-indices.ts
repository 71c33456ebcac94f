import { type Matrix, page, type Stack, zeros } from '../../math/matrix.ts';
import { Rejection } from '../../scheme-kit/judging/rejection.ts';
import { mismatchUpToColumnPhases } from '../../scheme-kit/judging/same-precoder.ts';
import { spend } from '../../scheme-kit/judging/work-meter.ts';
import { clusterEnd } from './clusters.ts';
import { streamErrors } from './judge-directions.ts';
import { StepJudge, type Trial } from './judge-steps.ts';
import type { ThinSvd } from './thin-svd.ts';

/** Codewords such as Z and −Z give one precoder but different states, which only later subcarriers tell apart. */
const MOST_READINGS = 8;

/** Decomposing, scoring and comparing one state, for each Nt·Nr². Fitted to measured times. */
const STATE_WORK = 400;

/** Indices that explain the precoders up to some cluster, last index first. */
interface Reading {
  readonly index: number;
  readonly state: Matrix;
  readonly earlier?: Reading;
  /** Whether all its indices pass. */
  readonly isRight: boolean;
  /** How far the precoders are from our own choice of basis, summed. It ranks readings, and rules none out. */
  readonly distance: number;
}

interface Exhibit extends Trial {
  readonly precoders: Stack;
}

function fits({ tracker, precoders, tolerance }: Exhibit, state: ThinSvd, subcarrier: number): boolean {
  spend(STATE_WORK * state.matrix.rows * state.matrix.cols ** 2);
  const errors = streamErrors(state, tracker.isOnCodeword(subcarrier), page(precoders, subcarrier));
  return Math.max(...errors) <= tolerance.entry;
}

/** The ways to continue a reading that fit the cluster's first subcarrier. */
function continuations(exhibit: Exhibit, earlier: Reading | undefined, cluster: number): Reading[] {
  const { tracker, precoders } = exhibit;
  const { clusters, streams } = tracker.design;
  const k = cluster * clusters.size;
  tracker.stepFrom(earlier?.state);
  const judge = new StepJudge(exhibit, cluster);
  const { weight, codewords } = tracker.step;
  const distinct = Array.from({ length: weight === 0 ? 1 : codewords.pages }, (_, index) => index);
  const usable = distinct.filter((index) => tracker.candidate(index).hasRank(streams));
  // Those that lose rank have been decomposed too, and never reach `fits`.
  spend((STATE_WORK / 4) * codewords.re.length * codewords.cols);
  const F = zeros(precoders.rows, streams);
  return (usable.length > 0 ? usable : [0]).flatMap((index) => {
    const state = tracker.advance(earlier?.state, index);
    const decomposed = tracker.between(state, state, 0);
    if (!fits(exhibit, decomposed, k)) return [];
    const distance = (earlier?.distance ?? 0) + mismatchUpToColumnPhases(decomposed.leftVectors(F), page(precoders, k));
    return { index, state, earlier, distance, isRight: (earlier?.isRight ?? true) && judge.isRight(index) };
  });
}

/** Whether the other subcarriers that the cluster's state settles fit: those before it, and those of a last cluster. */
function fitsAround(exhibit: Exhibit, { state, earlier }: Reading, cluster: number): boolean {
  const { tracker } = exhibit;
  const { clusters } = tracker.design;
  const first = cluster * clusters.size;
  for (let offset = 1; earlier && offset < clusters.size; offset++) {
    const interpolant = tracker.between(earlier.state, state, offset / clusters.size);
    if (!fits(exhibit, interpolant, first - clusters.size + offset)) return false;
  }
  for (let k = first + 1; cluster === clusters.count - 1 && k < clusterEnd(clusters, cluster); k++) {
    if (!fits(exhibit, tracker.between(state, state, 0), k)) return false;
  }
  return true;
}

/** Indices from which a transmitter would build these precoders; right ones, if there are any. */
export function recoverIndices(trial: Trial, precoders: Stack): number[] {
  const exhibit = { ...trial, precoders };
  const { clusters } = trial.tracker.design;
  let readings: Reading[] = [];
  for (let cluster = 0; cluster < clusters.count; cluster++) {
    const options = (cluster === 0 ? [undefined] : readings).flatMap((each) => continuations(exhibit, each, cluster));
    readings = [];
    for (const option of options.sort((a, b) => Number(b.isRight) - Number(a.isRight) || a.distance - b.distance)) {
      if (readings.length < MOST_READINGS && fitsAround(exhibit, option, cluster)) readings.push(option);
    }
    if (readings.length > 0) continue;
    const k = cluster * clusters.size;
    const fault =
      options.length === 0
        ? `no codeword gives its value on subcarrier ${k}`
        : `a codeword gives its value on subcarrier ${k}, but not on the subcarriers filled in next to that`;
    throw new Rejection('precoder', `Cluster ${cluster}: no feedback stands for this precoder: ${fault}.`);
  }
  const indices: number[] = [];
  for (let reading: Reading | undefined = readings[0]; reading; reading = reading.earlier) indices.push(reading.index);
  return indices.reverse();
}
