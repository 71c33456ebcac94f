// From channels to the levels of their reports, and the precoders that those mean: by the SIMD kernel, and by the
// standard's own steps for whatever that declines.
import { energy, multiply, page, type Stack, setPage } from '../../math/matrix.ts';
import { type Directions, trySingularVectors } from '../../math/simd/singular/singular-vectors.ts';
import { roomForDirections, strongestDirections } from '../../math/simd/singular/strongest.ts';
import { reused } from '../../scheme-kit/batch.ts';
import { anglesOfLevels, type Layout, levelsOfAngles } from './angles.ts';
import { compose, decompose } from './givens.ts';

interface Quantised extends Directions {
  /** Page after page, each in the order of the slots. */
  readonly levels: Int32Array;
}

/** The function reuses its storage. */
export function quantiser(layout: Layout): (channels: Stack) => Quantised {
  const { nt, streams, slots } = layout;
  const roomFor = reused((pages) => ({
    ...roomForDirections(pages, nt, streams),
    levels: new Int32Array(pages * slots.length),
  }));
  return (channels) => {
    const out = roomFor(channels.pages);
    // The first slot is a φ. One antenna has none.
    trySingularVectors(channels, out, slots[0] && { phiBits: slots[0].bits, levels: out.levels });
    for (let k = 0; k < channels.pages; k++) {
      if (out.gains[k] >= 0) continue;
      const H = page(channels, k);
      const levels = levelsOfAngles(layout, decompose(layout, strongestDirections(H, streams)));
      const V = compose(layout, anglesOfLevels(layout, levels));
      out.levels.set(levels, k * slots.length);
      setPage(out.precoders, k, V);
      out.gains[k] = energy(multiply(H, V));
    }
    return out;
  };
}
