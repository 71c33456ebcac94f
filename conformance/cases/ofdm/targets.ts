import type { TargetDraft } from '../kit/family.ts';

const OFDM = { nr: 2, nt: 4, modulation: 'qpsk', subcarriers: 24, clusterSize: 8, streams: 2, criterion: 'mse' };
const OFDM_SOURCE = 'on 24 subcarriers of the 167 ns channel of Yang, Ko and Lee';

export const TARGETS: readonly TargetDraft[] = [
  {
    id: 'ofdm-differential/ser/2x4-6bit-qpsk',
    description: `Differential feedback ${OFDM_SOURCE}`,
    setting: { ...OFDM, bits: 6, rho: 0.925 },
    count: 3e4,
  },
  {
    id: 'ofdm-clustering/ser/2x4-6bit-qpsk',
    description: `Clustering ${OFDM_SOURCE}`,
    setting: { ...OFDM, bits: 6, representative: 'centre' },
    count: 3e4,
  },
  {
    id: 'ofdm-interpolation/ser/2x4-4bit-qpsk',
    description: `Interpolation ${OFDM_SOURCE}`,
    setting: { ...OFDM, bits: 4, phaseBits: 2 },
    count: 3e4,
  },
];
