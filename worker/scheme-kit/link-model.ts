import type { Combiner } from '../link/combiner.ts';

/** How far fed-back channels can be trusted: the real one is meanFactor·channel + CN(0, errorVariance). */
export interface FeedbackQuality {
  /** The variance of each entry of the channel that is fed back. */
  readonly channelVariance: number;
  readonly meanFactor: number;
  readonly errorVariance: number;
}

/** How symbols travel over a scheme's precoder: all that the simulator needs to know about a scheme. */
export type LinkModel =
  /**
   * One symbol on one column, of unit norm unless `power` says otherwise. The choice of the column ignores
   * the SNR and the channel's scale.
   */
  | { readonly kind: 'beam'; readonly combiner: Combiner; readonly power?: 'as-returned' }
  /**
   * One symbol a column, separated by a linear MMSE receiver. With `power: 'split'` the columns are orthonormal and
   * each gets Es/Ns; with `'as-returned'` the precoder carries the power. `usesSnr`: the choice needs `snrDb`.
   */
  | { readonly kind: 'streams'; readonly power: 'split' | 'as-returned'; readonly usesSnr: boolean }
  /** An orthogonal space-time design over the columns, chosen at each `snrDb` from feedback that is out of date. */
  | ({ readonly kind: 'space-time'; readonly directions: number } & FeedbackQuality)
  /** Nt symbols that add up to one point of a sum constellation, sent on the precoder's one direction. */
  | { readonly kind: 'sum-constellation'; readonly bitsPerSymbol: number };
