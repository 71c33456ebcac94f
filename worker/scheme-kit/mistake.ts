import type { Stack } from '../../math/matrix.ts';
import type { Tolerance } from '../judging/tolerance.ts';
import type { Scheme, TransmitterSize } from '../scheme.ts';

/** Fields of a request or an answer. Complex arrays are decoded; all else is as it was sent, and may be anything. */
export type Values = Readonly<Record<string, unknown>>;

/**
 * Whether code with the mistake would have given the answer. It is `anything` where there is no telling what such code
 * answers, and undefined where the mistake has no bearing.
 */
export type Fit = boolean | 'anything' | undefined;

/** One answer on one channel, and the means to grade it again. */
export interface Trial {
  readonly scheme: Scheme;
  readonly operation: string;
  readonly request: Values;
  /** The request's parameters, with their defaults. */
  readonly parameters: Values;
  /** Missing for the operations that only some schemes have. */
  readonly size?: TransmitterSize;
  /** Empty for a refusal. Side fields such as `gain` are left out if the main result is wrong by itself. */
  readonly response: Values;
  /** The feedback in play: the answer's, or for `precoder` the request's. */
  readonly feedback?: Values;
  readonly hasPassed: boolean;
  readonly tolerance: Tolerance;
  /** Grades again with these fields replaced. A refusal fits exactly if the request has become invalid. */
  regrade(changes: { readonly request?: Values; readonly response?: Values }): Fit;
  /** The reference's answer, decoded. */
  reference(): Values;
  /** For the `feedback` of a search over one index: every index's score. */
  scores(): Float64Array | undefined;
  /** The scheme's codebook, at the rank that the feedback names. */
  table(): Stack | undefined;
}

/** A known way to get a scheme wrong. */
export interface Mistake {
  /** Public, and shared by the variants of one mistake. */
  readonly id: string;
  /** Completes "the failures fit …", and tells variants apart. */
  readonly name: string;
  /** Where to look in the code. */
  readonly advice: string;
  fits(trial: Trial): Fit;
}
