import type { TargetDraft } from '../kit/family.ts';

export const TARGETS: readonly TargetDraft[] = [
  {
    id: 'wifi/ser/2x4-2streams-qpsk',
    description: 'Two streams, with the finer single-user angles',
    setting: { nr: 2, nt: 4, modulation: 'qpsk', streams: 2, phiBits: 6, psiBits: 4 },
    count: 4e5,
  },
];
