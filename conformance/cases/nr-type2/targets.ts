import type { TargetDraft } from '../kit/family.ts';

export const TARGETS: readonly TargetDraft[] = [
  {
    id: 'nr-type2/ser/2x8-rank1-qpsk',
    description: 'One layer of two beams with 8PSK phases, on eight ports',
    setting: { nr: 2, nt: 8, modulation: 'qpsk', streams: 1, beams: 2, pskSize: 8 },
    count: 1e5,
  },
  {
    id: 'nr-etype2/ser/2x8-rank1-qpsk',
    description: 'One layer of combination 5 on eight ports, without subbands',
    setting: { nr: 2, nt: 8, modulation: 'qpsk', streams: 1, paramCombination: 5 },
    count: 1e5,
  },
];
