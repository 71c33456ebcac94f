import type { TargetDraft } from '../kit/family.ts';

export const TARGETS: readonly TargetDraft[] = [
  {
    id: 'svd/ser/2x4-2streams-qpsk',
    description: 'Two eigenbeams at equal power, the ideal case of Yang, Ko and Lee',
    setting: { nr: 2, nt: 4, modulation: 'qpsk', streams: 2 },
    count: 4e5,
  },
];
