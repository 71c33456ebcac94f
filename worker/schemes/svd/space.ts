import { pickSize, upTo } from '../../scheme-kit/common-axes.ts';
import type { Space } from '../../scheme-kit/space.ts';

export const svdSpace: Space = (draw) => {
  const { nr, nt } = pickSize(draw);
  return { nr, nt, parameters: { streams: draw.pick('streams', upTo(Math.min(nr, nt))) } };
};
