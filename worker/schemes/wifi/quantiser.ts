// From channels to the levels of their reports, and the precoders that those mean, with no object for a subcarrier.
import { readPage, type Stack, setPage, zeros } from '../../math/matrix.ts';
import { roomForDirections, strongestOfEach } from '../../math/strongest.ts';
import { reused } from '../../scheme-kit/batch.ts';
import { type Layout, levelOfAngle } from './angles.ts';
import { decomposeInPlace, levelComposer } from './givens.ts';

interface Quantised {
  /** Page after page, each in the order of the slots. */
  readonly levels: Int32Array;
  readonly precoders: Stack;
}

/** The function reuses its storage. */
export function quantiser(layout: Layout): (channels: Stack) => Quantised {
  const { nt, streams, slots } = layout;
  const composeLevels = levelComposer(layout);
  const V = zeros(nt, streams);
  const angles = new Float64Array(slots.length);
  const roomFor = reused((pages) => ({
    directions: roomForDirections(pages, nt, streams),
    levels: new Int32Array(pages * slots.length),
  }));
  return (channels) => {
    const { directions, levels } = roomFor(channels.pages);
    const { precoders } = strongestOfEach(channels, directions);
    for (let page = 0, first = 0; page < channels.pages; page++, first += slots.length) {
      decomposeInPlace(layout, readPage(precoders, page, V), angles);
      for (let k = 0; k < slots.length; k++) levels[first + k] = levelOfAngle(slots[k], angles[k]);
      setPage(precoders, page, composeLevels(levels, first, V));
    }
    return { levels, precoders };
  };
}
