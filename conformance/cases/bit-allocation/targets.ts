import type { TargetDraft } from '../kit/family.ts';

export const TARGETS: readonly TargetDraft[] = [
  {
    id: 'bit-allocation/ser/1x4-6bit-greedy-bpsk',
    description: 'The greedy allocation of Chao, Tsai and Hsu',
    setting: { nr: 1, nt: 4, modulation: 'bpsk', allocation: 'greedy', bits: 6 },
    count: 1e6,
  },
];
