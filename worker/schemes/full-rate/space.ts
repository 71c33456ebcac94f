import { pickSize } from '../../scheme-kit/common-axes.ts';
import type { Space } from '../../scheme-kit/space.ts';

export const fullRateSpace: Space = (draw) => ({
  ...pickSize(draw, [1, 2, 3, 4, 5, 8, 11]),
  parameters: {
    bitsPerSymbol: draw.pick('bitsPerSymbol', [1, 2, 4]),
    angleBits: draw.pick('angleBits', [undefined, undefined, 1, 2, 3, 5, 8, 12]),
  },
});
