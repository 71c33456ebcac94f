import type { Random } from '../../../worker/link/random.ts';
import { type Matrix, page, scaled, stackOf } from '../../../worker/math/matrix.ts';
import { storedCodebook } from '../../../worker/scheme-kit/stored-codebooks.ts';
import { gridJson } from '../../suite/vectors/channels.ts';
import { coarseMatrix } from '../../suite/vectors/degenerate.ts';
import { type CaseSet, type Draft, forever, type Group, invalidGroup } from '../kit/group.ts';
import {
  degenerateOfdmGroup,
  fadingGroup,
  groupOf,
  matchedChannel,
  plainChannel,
  randomIndices,
  type Setting,
  tableGroup,
  transmitterGroup,
} from './drafts.ts';

const SCHEME = 'ofdm-differential';
const BASE = { bits: 6, clusterSize: 2, snrDb: 8 };
const GIVEN = { ...BASE, rho: 0.875 };
const COMPLEX_RHO = { re: 0.75, im: -0.5 };
const BEAM = { ...GIVEN, track: 'beam' };

// biome-ignore format: one setting a line
const FADING: Setting[] = [
  { name: 'capacity', size: [5, 2, 4], parameters: GIVEN, count: 12, flags: ['every-stream'] },
  { name: 'mse', size: [4, 2, 4], parameters: { ...GIVEN, clusterSize: 1, criterion: 'mse', snrDb: 15 }, count: 12, flags: ['every-stream'] },
  { name: 'low-snr', size: [4, 2, 4], parameters: { ...GIVEN, clusterSize: 1, snrDb: -3 }, count: 4, flags: ['every-stream'] },
  { name: 'estimated', size: [7, 2, 4], parameters: { ...BASE, clusterSize: 3 }, count: 6, flags: ['estimated-rho'] },
  { name: 'complex-rho', size: [5, 2, 4], parameters: { ...BASE, rho: COMPLEX_RHO }, count: 4, flags: ['complex-rho'] },
  { name: 'first-bits', size: [4, 2, 4], parameters: { ...GIVEN, bits: 3, firstBits: 7 }, count: 4, flags: ['first-bits'] },
  { name: 'opposite-codewords', size: [4, 2, 4], parameters: { ...GIVEN, bits: 5 }, count: 3, flags: ['tie'] },
  { name: 'one-stream', size: [5, 2, 4], parameters: { ...GIVEN, streams: 1 }, count: 5, flags: ['fewer-streams'] },
  { name: 'square', size: [5, 2, 2], parameters: { ...GIVEN, bits: 5 }, count: 5, flags: ['fewer-streams'] },
  { name: 'capacity', size: [5, 2, 3], parameters: { ...GIVEN, bits: 4 }, count: 3, flags: ['every-stream'] },
  { name: 'two-streams', size: [3, 3, 4], parameters: { ...GIVEN, bits: 5 }, count: 3, flags: ['fewer-streams'] },
  { name: 'three-streams', size: [3, 3, 4], parameters: { ...GIVEN, streams: 3, criterion: 'mse' }, count: 2, flags: ['every-stream'] },
  { name: 'square', size: [3, 4, 4], parameters: { ...BASE, bits: 4 }, count: 2, flags: ['fewer-streams', 'estimated-rho'] },
  { name: 'capacity', size: [3, 2, 8], parameters: { ...GIVEN, bits: 7 }, count: 2, flags: ['every-stream'] },
  { name: 'channel', size: [7, 1, 4], parameters: GIVEN, count: 4, flags: ['one-antenna'] },
  { name: 'beam', size: [7, 1, 4], parameters: BEAM, count: 10, flags: ['beam-tracking'] },
  { name: 'beam-complex-rho', size: [7, 1, 3], parameters: { ...BEAM, bits: 4, rho: COMPLEX_RHO }, count: 4, flags: ['beam-tracking', 'complex-rho'] },
  { name: 'beam-estimated', size: [8, 1, 2], parameters: { bits: 3, clusterSize: 3, track: 'beam' }, count: 4, flags: ['beam-tracking', 'estimated-rho'] },
  { name: 'zero-length', size: [6, 1, 2], parameters: { ...BEAM, bits: 3, clusterSize: 1, rho: Math.SQRT1_2 }, count: 3, flags: ['beam-tracking', 'lost-rank'] },
  { name: 'rho-zero', size: [5, 2, 3], parameters: { ...BASE, bits: 4, streams: 1, rho: 0 }, count: 2, flags: ['on-codeword', 'fewer-streams'] },
  { name: 'rho-one', size: [4, 2, 3], parameters: { ...BASE, bits: 4, streams: 1, rho: 1 }, count: 2, flags: ['on-codeword', 'tie'] },
  { name: 'one-cluster', size: [3, 2, 4], parameters: { ...BASE, clusterSize: 8 }, count: 2, flags: ['estimated-rho', 'on-codeword'] },
  { name: 'one-subcarrier', size: [1, 2, 4], parameters: { ...GIVEN, clusterSize: 8 }, count: 1, flags: ['on-codeword'] },
  { name: '30-subcarriers', size: [30, 2, 3], parameters: { ...BASE, clusterSize: 8 }, count: 1, flags: ['estimated-rho'] },
  { name: '64-subcarriers', size: [64, 2, 4], parameters: { ...BASE, clusterSize: 8, criterion: 'mse' }, count: 1, flags: ['estimated-rho'] },
  { name: 'full-size', size: [2048, 2, 4], parameters: { ...BASE, clusterSize: 8, rho: 0.925 }, count: 1, flags: ['full-size'] },
];

/** The channel is itself the estimate that some indices lead to, by Yang's (12), so those indices are the best. */
function trackedGroup(setting: Setting, indicesOf: (random: Random) => number[]): Group {
  const [, nr, nt] = setting.size;
  const [bits, rho] = [Number(setting.parameters.bits), Number(setting.parameters.rho)];
  const codewords = storedCodebook('stiefel', nt, nr, bits);
  function draft(indices: number[]): Draft {
    const states: Matrix[] = [page(codewords, indices[0])];
    for (const index of indices.slice(1)) {
      const carried = scaled(states[states.length - 1], rho);
      const { re, im } = scaled(page(codewords, index), Math.sqrt(1 - rho * rho));
      states.push({ ...carried, re: carried.re.map((x, k) => x + re[k]), im: carried.im.map((y, k) => y + im[k]) });
    }
    return { request: { ...setting.parameters, channel: matchedChannel(states) }, known: { feedback: { indices } } };
  }
  return groupOf(SCHEME, 'feedback', setting, (random) => forever(() => draft(indicesOf(random))), 'analytic');
}

/** Three subcarriers that are multiples of one matrix, so that ρ has a closed form. */
const knownRhoGroup = groupOf(
  SCHEME,
  'feedback',
  { name: 'known-rho', size: [3, 1, 2], parameters: { ...BASE, clusterSize: 1 }, count: 4, flags: ['estimated-rho'] },
  (random) => {
    const draft = (rho: number, ...factors: [re: number, im: number][]): Draft => {
      const H = coarseMatrix(random, 1, 2);
      const channel = gridJson(stackOf(factors.map(([re, im]) => scaled(H, re, im))));
      return { request: { ...BASE, bits: 4, clusterSize: 1, channel }, known: { feedback: { rho } } };
    };
    return [
      draft(0, [1, 0], [1, 0], [-1, 0]),
      draft(Math.SQRT1_2, [1, 0], [1, 0], [0, 1]),
      draft(3 / Math.sqrt(10), [1, 0], [1, 0], [2, 0]),
      draft(1, [1, 0], [0, 1], [-1, 0]),
    ];
  },
  'analytic',
);

// biome-ignore format: one setting a line
const SENT: Setting[] = [
  { name: 'real-rho', size: [7, 2, 4], parameters: { bits: 6, clusterSize: 3, rho: 0.875 }, count: 4, flags: ['every-stream'] },
  { name: 'complex-rho', size: [5, 2, 4], parameters: { bits: 4, firstBits: 6, clusterSize: 2, rho: COMPLEX_RHO }, count: 3, flags: ['complex-rho', 'first-bits'] },
  { name: 'one-stream', size: [6, 2, 3], parameters: { bits: 5, clusterSize: 4, streams: 1, rho: 0.75 }, count: 3, flags: ['fewer-streams'] },
  { name: 'three-streams', size: [3, 3, 4], parameters: { bits: 5, clusterSize: 2, streams: 3, rho: 0.75 }, count: 2, flags: ['every-stream'] },
  { name: 'beam', size: [8, 1, 4], parameters: { bits: 6, clusterSize: 3, track: 'beam', rho: COMPLEX_RHO }, count: 4, flags: ['beam-tracking', 'complex-rho'] },
  { name: 'rho-minus-one', size: [5, 2, 3], parameters: { bits: 4, clusterSize: 4, streams: 1, rho: -1 }, count: 1, flags: ['on-codeword', 'lost-rank'] },
];

/** ρ travels in the feedback alone. Without `indices`, they are drawn. */
function sentGroup({ parameters: { rho, ...parameters }, ...setting }: Setting, indices?: number[]): Group {
  return transmitterGroup(SCHEME, { ...setting, parameters }, (random, clusters) => ({
    rho,
    indices: indices ?? [
      ...randomIndices(random, 1, parameters.firstBits ?? parameters.bits),
      ...randomIndices(random, clusters - 1, parameters.bits),
    ],
  }));
}

/** The two codewords of one bit are Z and −Z. */
function cancellingGroup(name: string, nr: number, rho: number): Group {
  const parameters = { bits: 1, clusterSize: 2, rho, track: nr === 1 ? 'beam' : 'channel' };
  return sentGroup({ name, size: [5, nr, 3], parameters, count: 1, flags: ['lost-rank'] }, [0, 1, 1]);
}

const EVERY_INDEX = Array.from({ length: 64 }, (_, index) => index);
const TRACKED = { ...GIVEN, clusterSize: 1, rho: 0.5 };
const VALID = { ...GIVEN, channel: plainChannel(2, 4) };
const VALID_SENT = { bits: 4, clusterSize: 2, nr: 2, nt: 4, subcarriers: 3, feedback: { rho: 0.5, indices: [1, 2] } };

export const caseSet: CaseSet = {
  flags: {
    'short-cluster': 'The last cluster is short: exposes a cluster count rounded down, and reads past the band.',
    'one-cluster': 'There is one cluster: exposes an interpolation with no right end, and empty lists.',
    'zero-subcarrier': 'Some subcarriers are zero: exposes 0/0, and a tracker that loses its place after a tie.',
    mse: 'The choice is by mean square error: exposes a criterion that is ignored, or maximised.',
    'estimated-rho':
      'ρ comes from the channel: exposes a lag of one subcarrier, a wrong norm, and a real part for a magnitude.',
    'complex-rho': 'ρ is complex: exposes a missing or extra conjugate, and ρ² for |ρ|².',
    'first-bits': 'The first cluster has its own codebook: exposes one codebook used throughout.',
    'fewer-streams': 'Ns is below Nr: exposes the span of the estimate used for its strongest directions.',
    'beam-tracking': 'The state is one beam: exposes a state that is not normalised, or whose phase is turned.',
    'on-codeword': 'The estimate is a multiple of a codeword: exposes an arbitrary basis from an SVD of equal values.',
    'lost-rank': 'A candidate or an interpolant can lose rank: exposes a division by a zero length.',
    'full-size': 'All 2,048 subcarriers: exposes fixed buffers, and a state that drifts.',
  },
  // biome-ignore format: one group a line
  groups: [
    ...FADING.map((setting) => fadingGroup(SCHEME, setting)),
    degenerateOfdmGroup(SCHEME, { name: 'degenerate', size: [5, 2, 3], parameters: { ...BASE, bits: 4 }, count: 8 }),
    trackedGroup({ name: 'tracked', size: [4, 2, 4], parameters: TRACKED, count: 3 }, (random) => randomIndices(random, 4, 6)),
    trackedGroup({ name: 'every-codeword', size: [64, 2, 4], parameters: TRACKED, count: 1, flags: ['every-codeword'] }, () => EVERY_INDEX),
    knownRhoGroup,
    ...SENT.map((setting) => sentGroup(setting)),
    sentGroup({ name: 'every-codeword', size: [64, 2, 4], parameters: { bits: 6, clusterSize: 1, rho: 0.5 }, count: 1, flags: ['every-codeword'] }, EVERY_INDEX),
    sentGroup({ name: 'same-codeword', size: [4, 2, 4], parameters: { bits: 6, clusterSize: 2, rho: 0.75 }, count: 1, flags: ['repeated-singular-value'] }, [9, 9]),
    cancellingGroup('zero-interpolant', 1, 0),
    cancellingGroup('zero-interpolant', 2, 0),
    cancellingGroup('zero-candidate', 1, Math.SQRT1_2),
    cancellingGroup('zero-candidate', 2, Math.SQRT1_2),
    tableGroup(SCHEME, [{ bits: 6, nr: 2, nt: 4 }, { bits: 3, nr: 2, nt: 2 }, { bits: 4, nt: 4, track: 'beam' }]),
    invalidGroup(SCHEME, 'feedback', [
      ['nr', { ...VALID, channel: plainChannel(3, 2) }],
      ['rho', { ...VALID, rho: 1.25 }],
      ['rho', { ...VALID, rho: { re: 0.75, im: 0.75 } }],
      ['streams', { ...VALID, streams: 3 }],
      ['track', { ...VALID, track: 'beam' }],
      ['clusterSize', { ...VALID, clusterSize: 0 }],
    ]),
    invalidGroup(SCHEME, 'precoder', [
      ['feedback.indices', { ...VALID_SENT, subcarriers: 5 }],
      ['feedback.indices[1]', { ...VALID_SENT, firstBits: 5, feedback: { rho: 0.5, indices: [16, 16] } }],
      ['feedback.rho', { ...VALID_SENT, feedback: { indices: [1, 2] } }],
    ]),
  ],
};
