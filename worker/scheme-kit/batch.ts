import { type Combiner, combinedGain, receiveWeights } from '../link/combiner.ts';
import {
  asArray,
  columns,
  energy,
  type Matrix,
  multiply,
  page,
  readPage,
  type Stack,
  setPage,
  zeroStack,
  zeros,
} from '../math/matrix.ts';
import { atSafeScale } from '../math/scale.ts';
import { roomForDirections, strongestOfEach } from '../math/simd/singular/strongest.ts';
import type { BatchReport, ChannelSize, Column } from './scheme.ts';

/** Writes one channel's beam straight into the report and returns its gain, or returns NaN to decline the channel. */
export type Shortcut = (channels: Stack, index: number, precoders: Stack) => number;

/** Storage that is made again only when the number of pages changes: allocating it costs as much as a fast search. */
export function reused<Storage>(make: (pages: number) => Storage): (pages: number) => Storage {
  let kept: { pages: number; storage: Storage } | undefined;
  return (pages) => {
    if (kept?.pages !== pages) kept = { pages, storage: make(pages) };
    return kept.storage;
  };
}

/** One narrowband channel's precoder, without the columns beyond its rank. */
export function precoderAt({ precoders, ranks }: BatchReport, index: number): Matrix {
  return ranks ? columns(page(precoders, index), 0, ranks[index]) : page(precoders, index);
}

/** Runs a scale-free choice of one beam over many channels. `choose` may return storage that it reuses. */
export function beamBatch(
  { nr, nt }: ChannelSize,
  combiner: Combiner,
  choose: (H: Matrix) => Matrix,
  shortcut?: Shortcut,
): (channels: Stack) => BatchReport {
  const reportFor = reused((pages) => ({
    precoders: zeroStack(pages, nt, 1),
    gains: new Float64Array(pages),
    H: zeros(nr, nt),
  }));
  return (channels) => {
    const { precoders, gains, H } = reportFor(channels.pages);
    for (let k = 0; k < channels.pages; k++) {
      gains[k] = shortcut ? shortcut(channels, k, precoders) : Number.NaN;
      if (gains[k] >= 0) continue;
      const w = choose(atSafeScale(readPage(channels, k, H)));
      setPage(precoders, k, w);
      gains[k] = combinedGain(H, w, combiner);
    }
    return { precoders, gains };
  };
}

/** Each channel's strongest right singular vectors. */
export function singularBatch({ nt }: ChannelSize, streams: number): (channels: Stack) => BatchReport {
  const roomFor = reused((pages) => roomForDirections(pages, nt, streams));
  return (channels) => strongestOfEach(channels, roomFor(channels.pages));
}

/** The details of a scheme whose only one is `receiveWeights`, which only a single beam has. */
export function receiveWeightsColumn(channels: Stack, precoders: Stack, combiner: Combiner): Record<string, Column> {
  if (precoders.cols > 1) return {};
  const { pages, rows: nr, cols: nt } = channels;
  const weights = zeroStack(pages, nr, 1);
  const [H, y] = [zeros(nr, nt), zeros(nr, 1)];
  for (let k = 0; k < pages; k++) {
    const total = energy(multiply(readPage(channels, k, H), precoders, y, k));
    if (combiner !== 'mrc' || !(total > 1e-200 && total < 1e200)) {
      setPage(weights, k, receiveWeights(H, page(precoders, k), combiner));
      continue;
    }
    for (let r = 0, factor = 1 / Math.sqrt(total); r < nr; r++) {
      weights.re[k * nr + r] = y.re[r] * factor;
      weights.im[k * nr + r] = y.im[r] * factor;
    }
  }
  return { receiveWeights: { ...asArray(weights), shape: [pages, nr] } };
}
