import { COMBINERS } from '../../link/combiner.ts';
import { pickSize, upTo } from '../../scheme-kit/common-axes.ts';
import type { Space } from '../../scheme-kit/space.ts';

const METHODS = ['global', 'cyclic'] as const;
const MOST_BITS = 9;

export const sdtSpace: Space = (draw) => ({
  ...pickSize(draw, upTo(8)),
  parameters: { combiner: draw.pick('combiner', COMBINERS) },
});

export const mrtSpace: Space = (draw) => {
  const size = pickSize(draw);
  const combiner = draw.pick('combiner', COMBINERS);
  return { ...size, parameters: { combiner, method: combiner === 'egc' ? draw.pick('method', METHODS) : undefined } };
};

export const egtSpace: Space = (draw) => ({
  ...pickSize(draw),
  parameters: { combiner: draw.pick('combiner', COMBINERS), method: draw.pick('method', METHODS) },
});

export const qegtSpace: Space = (draw) => {
  const { pick } = draw;
  const size = pickSize(draw, [2, 3, 4, 5, 6, 8]);
  const combiner = pick('combiner', COMBINERS);
  const codebook = pick('codebook', ['dft', 'grid']);
  const fits = (bits: number): boolean => (codebook === 'dft' ? 2 ** bits >= size.nt : bits % (size.nt - 1) === 0);
  const bits = pick('bits', upTo(MOST_BITS).filter(fits));
  const largeEnough = [3, 8, 21, 64].filter((factor) => factor * size.nt >= 2 ** bits);
  const oversampling = codebook === 'dft' ? pick('oversampling', [undefined, ...largeEnough]) : undefined;
  return { ...size, parameters: { bits, combiner, codebook, oversampling } };
};
