import type { TargetDraft } from '../kit/family.ts';

export const TARGETS: readonly TargetDraft[] = [
  {
    id: 'full-rate/ser/1x3-2bit',
    description: 'Three antennas with 4-QAM, as in Dutta, Barik and Chockalingam',
    setting: { nr: 1, nt: 3, bitsPerSymbol: 2 },
    count: 1e3,
  },
];
