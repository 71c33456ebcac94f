import { combinedGain, precoderGain } from '../../link/combiner.ts';
import { type Matrix, page, readPage, type Stack, setPage, zeroStack, zeros } from '../../math/matrix.ts';
import { fitsGainSearch, searchByGain } from '../../math/simd/gain-search.ts';
import { receiveWeightsColumn, reused } from '../batch.ts';
import type { BatchReport } from '../scheme.ts';
import type { Objective } from './objective.ts';

function lookUp(codewords: Stack, indices: Int32Array): Stack {
  const precoders = zeroStack(indices.length, codewords.rows, codewords.cols);
  const codeword = zeros(codewords.rows, codewords.cols);
  for (let k = 0; k < indices.length; k++) setPage(precoders, k, readPage(codewords, indices[k], codeword));
  return precoders;
}

/** A search over many channels: by the SIMD kernel where it applies, and by `choose` for whatever that leaves. */
export function searchBatch(
  codewords: Stack,
  { combiner }: Objective,
  choose: (channel: Matrix) => number,
): (channels: Stack) => BatchReport {
  const columnsFor = reused((pages) => ({ indices: new Int32Array(pages), gains: new Float64Array(pages) }));
  return (channels) => {
    const { indices, gains } = columnsFor(channels.pages);
    // With one receive antenna the three combiners have the same gain.
    const isQuadratic = combiner === 'mrc' || (combiner !== undefined && channels.rows === 1);
    if (isQuadratic && fitsGainSearch(codewords)) searchByGain(channels, codewords, { indices, gains });
    else indices.fill(-1);
    const H = zeros(channels.rows, channels.cols);
    for (let k = 0; k < channels.pages; k++) {
      if (indices[k] >= 0) continue;
      indices[k] = choose(readPage(channels, k, H));
      gains[k] =
        codewords.cols === 1
          ? combinedGain(H, codewords, combiner ?? 'mrc', indices[k])
          : precoderGain(H, page(codewords, indices[k]));
    }
    let precoders: Stack | undefined;
    const chosen = (): Stack => {
      precoders ??= lookUp(codewords, indices);
      return precoders;
    };
    return {
      gains,
      // An error rate often needs the gains alone.
      get precoders() {
        return chosen();
      },
      feedback: () => ({ index: { shape: [channels.pages], re: indices } }),
      details: () => receiveWeightsColumn(channels, chosen(), combiner ?? 'mrc'),
    };
  };
}
