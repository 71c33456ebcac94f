import { pickSize, upTo } from '../../scheme-kit/common-axes.ts';
import type { Space } from '../../scheme-kit/space.ts';

export const wifiSpace: Space = (draw) => {
  const { pick } = draw;
  const { nr, nt } = pickSize(draw, [2, 3, 4, 5, 6, 7, 8]);
  const streams = pick('streams', upTo(Math.min(nr, nt)));
  const phiBits = pick('phiBits', [3, 4, 5, 6, 7, 9]);
  const subcarriers = pick('subcarriers', [undefined, undefined, 1, 2, 3, ...(nt <= 3 ? [19] : [])]);
  return { nr, nt, subcarriers, parameters: { streams, phiBits, psiBits: phiBits - 2 } };
};
