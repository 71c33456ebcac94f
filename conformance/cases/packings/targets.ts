import type { TargetDraft } from '../kit/family.ts';

const FOUR_PHASES = {
  re: [
    [1, 1],
    [1, 0],
    [1, -1],
    [1, 0],
  ],
  im: [
    [0, 0],
    [0, 1],
    [0, 0],
    [0, -1],
  ],
};

export const TARGETS: readonly TargetDraft[] = [
  {
    id: 'grassmannian/ser/2x4-6bit-bpsk',
    description: 'The line packing that Chao, Tsai and Hsu compare with',
    setting: { nr: 2, nt: 4, modulation: 'bpsk', combiner: 'mrc', streams: 1, bits: 6 },
    count: 1e6,
  },
  {
    id: 'codebook/ser/2x2-four-phases-qpsk',
    description: 'The codewords (1, 1), (1, j), (1, −1) and (1, −j)',
    setting: { nr: 2, nt: 2, modulation: 'qpsk', combiner: 'mrc', codewords: FOUR_PHASES },
    count: 2e6,
  },
];
