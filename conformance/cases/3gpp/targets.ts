import type { TargetDraft } from '../kit/family.ts';

export const TARGETS: readonly TargetDraft[] = [
  {
    id: 'lte-downlink/ser/2x4-rank1-qpsk',
    description: 'One layer on four ports',
    setting: { nr: 2, nt: 4, modulation: 'qpsk', streams: 1, criterion: 'sinr' },
    count: 5e5,
  },
  {
    id: 'nr-uplink/ser/2x4-rank1-qpsk',
    description: 'One layer on four ports, from the whole table',
    setting: { nr: 2, nt: 4, modulation: 'qpsk', streams: 1, criterion: 'sinr' },
    count: 5e5,
  },
  {
    id: 'nr-type1/ser/2x8-rank1-qpsk',
    description: 'One layer on eight ports',
    setting: { nr: 2, nt: 8, modulation: 'qpsk', streams: 1, criterion: 'sinr' },
    count: 3e5,
  },
  {
    id: 'nr-type1-multipanel/ser/2x8-rank1-qpsk',
    description: 'One layer on two panels of four ports',
    setting: { nr: 2, nt: 8, modulation: 'qpsk', streams: 1, criterion: 'sinr' },
    count: 3e5,
  },
];
