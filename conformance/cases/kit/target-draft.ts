import type { Body } from '../../worker/operations/context.ts';

/** What a target is made from. A name starts with Nr × Nt. */
export interface Draft {
  readonly id: string;
  readonly description: string;
  readonly setting: Body;
  /** Channels to simulate. */
  readonly count: number;
}

const OFDM = { nr: 2, nt: 4, modulation: 'qpsk', subcarriers: 24, clusterSize: 8, streams: 2, criterion: 'mse' };
const OFDM_SOURCE = 'on 24 subcarriers of the 167 ns channel of Yang, Ko and Lee';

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

export const DRAFTS: readonly Draft[] = [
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
  {
    id: 'bit-allocation/ser/1x4-6bit-greedy-bpsk',
    description: 'The greedy allocation of Chao, Tsai and Hsu',
    setting: { nr: 1, nt: 4, modulation: 'bpsk', allocation: 'greedy', bits: 6 },
    count: 1e6,
  },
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
  {
    id: 'svd/ser/2x4-2streams-qpsk',
    description: 'Two eigenbeams at equal power, the ideal case of Yang, Ko and Lee',
    setting: { nr: 2, nt: 4, modulation: 'qpsk', streams: 2 },
    count: 4e5,
  },
  {
    id: 'mean-feedback/ser/2x4-rho0.9-2directions-qpsk',
    description: 'The two-directional beamformer of Zhou and Giannakis',
    setting: { nr: 2, nt: 4, modulation: 'qpsk', rho: 0.9, directions: 2, loading: 'nakagami' },
    count: 4e4,
  },
  {
    id: 'full-rate/ser/1x3-2bit',
    description: 'Three antennas with 4-QAM, as in Dutta, Barik and Chockalingam',
    setting: { nr: 1, nt: 3, bitsPerSymbol: 2 },
    count: 1e3,
  },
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
    id: 'wifi/ser/2x4-2streams-qpsk',
    description: 'Two streams, with the finer single-user angles',
    setting: { nr: 2, nt: 4, modulation: 'qpsk', streams: 2, phiBits: 6, psiBits: 4 },
    count: 4e5,
  },
];
