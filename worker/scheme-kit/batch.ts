import { type Combiner, combinedGain } from '../link/combiner.ts';
import { columns, type Matrix, page, readPage, type Stack, setPage, zeroStack, zeros } from '../math/matrix.ts';
import { atSafeScale } from '../math/scale.ts';
import type { BatchReport, ChannelSize } from './scheme.ts';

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
