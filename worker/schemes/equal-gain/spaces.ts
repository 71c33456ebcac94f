import { COMBINERS } from '../../link/combiner.ts';
import { pickSize, upTo } from '../../scheme-kit/common-axes.ts';
import type { Space, TableSearch } from '../../scheme-kit/space.ts';

const METHODS = ['global', 'cyclic'] as const;
const MOST_BITS = 9;
const QEGT_ANTENNAS = [2, 3, 4, 5, 6, 8];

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

function exists(codebook: string, nt: number, bits: number): boolean {
  return codebook === 'dft' ? 2 ** bits >= nt : bits % (nt - 1) === 0;
}

export const qegtSpace: Space = (draw) => {
  const { pick } = draw;
  const size = pickSize(draw, QEGT_ANTENNAS);
  const combiner = pick('combiner', COMBINERS);
  const codebook = pick('codebook', ['dft', 'grid']);
  const bits = pick(
    'bits',
    upTo(MOST_BITS).filter((each) => exists(codebook, size.nt, each)),
  );
  const largeEnough = [3, 8, 21, 64].filter((factor) => factor * size.nt >= 2 ** bits);
  const oversampling = codebook === 'dft' ? pick('oversampling', [undefined, ...largeEnough]) : undefined;
  return { ...size, parameters: { bits, combiner, codebook, oversampling } };
};

/** Up to 64 entries. Larger codebooks come from the same loop. */
export function qegtTables(): TableSearch[] {
  return ['dft', 'grid'].flatMap((codebook) =>
    QEGT_ANTENNAS.flatMap((nt) =>
      upTo(6)
        .filter((bits) => exists(codebook, nt, bits))
        .map((bits) => ({
          picks: { codebook, nt, bits },
          preferred: { nr: 2, combiner: 'mrc', oversampling: undefined },
        })),
    ),
  );
}
