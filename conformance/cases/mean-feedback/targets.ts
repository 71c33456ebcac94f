import type { TargetDraft } from '../kit/family.ts';

export const TARGETS: readonly TargetDraft[] = [
  {
    id: 'mean-feedback/ser/2x4-rho0.9-2directions-qpsk',
    description: 'The two-directional beamformer of Zhou and Giannakis',
    setting: { nr: 2, nt: 4, modulation: 'qpsk', rho: 0.9, directions: 2, loading: 'nakagami' },
    count: 4e4,
  },
];
