import type { TargetDraft } from '../kit/family.ts';

export const TARGETS: readonly TargetDraft[] = [
  {
    id: 'sdt/ser/1x4-bpsk',
    description: 'Antenna selection, the baseline of Chao, Tsai and Hsu',
    setting: { nr: 1, nt: 4, modulation: 'bpsk', combiner: 'mrc' },
    count: 2e6,
  },
  {
    id: 'mrt/ser/4x2-qpsk',
    description: 'Maximum ratio transmission, the bound of Love and Heath',
    setting: { nr: 4, nt: 2, modulation: 'qpsk', combiner: 'mrc' },
    count: 1e6,
  },
  {
    id: 'egt/ser/2x4-bpsk',
    description: 'The unquantised phases of Chao, Tsai and Hsu',
    setting: { nr: 2, nt: 4, modulation: 'bpsk', combiner: 'mrc', method: 'global' },
    count: 3e5,
  },
  {
    id: 'qegt/ser/2x2-3bit-bpsk',
    description: 'Three bits for two antennas, as in Love and Heath',
    setting: { nr: 2, nt: 2, modulation: 'bpsk', combiner: 'mrc', codebook: 'dft', bits: 3 },
    count: 2e6,
  },
];
