import { drawMatrix, pickMessage, pickSize, upTo } from '../../scheme-kit/common-axes.ts';
import type { Draw, Space } from '../../scheme-kit/space.ts';

export const fullRateSpace: Space = (draw) => ({
  ...pickSize(draw, [1, 2, 3, 4, 5, 8, 11]),
  parameters: {
    bitsPerSymbol: draw.pick('bitsPerSymbol', [1, 2, 4]),
    angleBits: draw.pick('angleBits', [undefined, undefined, 1, 2, 3, 5, 8, 12]),
  },
});

/** Sums of at most 8 bits, which every precision resolves. The vectors have the larger ones. */
function pickCode({ pick, random }: Draw): { nt: number; bitsPerSymbol: number; precoder: unknown } {
  const bitsPerSymbol = pick('bitsPerSymbol', [1, 2, 4]);
  const nt = pick('nt', upTo(8 / bitsPerSymbol).slice(1));
  const columns = pick('isSquare', [false, true]) ? nt : 1;
  const angles = Array.from({ length: nt }, (_, antenna) => (antenna === 0 ? 0 : 2 * Math.PI * random.uniform()));
  const part = (of: (angle: number) => number): number[][] =>
    angles.map((angle) => Array(columns).fill(Math.round(4096 * of(angle)) / 4096));
  return { nt, bitsPerSymbol, precoder: { re: part(Math.cos), im: part(Math.sin) } };
}

export const encodeSpace: Space = (draw) => {
  const code = pickCode(draw);
  const message = pickMessage(draw, code.nt * draw.pick('uses', [1, 3]), 2 ** code.bitsPerSymbol);
  return { nr: 1, nt: code.nt, parameters: { ...code, ...message } };
};

/** What is received is noise alone, so that the estimates fall all over the constellation and beyond it. */
export const detectSpace: Space = (draw) => {
  const code = pickCode(draw);
  const nr = draw.pick('nr', [1, 2, 5]);
  const channel = drawMatrix(draw.random, nr, code.nt, 1 / code.nt);
  const received = drawMatrix(draw.random, nr, draw.pick('uses', [1, 6]), 2 * code.bitsPerSymbol);
  return { nr, nt: code.nt, parameters: { ...code, channel, received } };
};
