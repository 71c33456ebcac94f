import { page } from '../../../worker/math/matrix.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { storedCodebook } from '../../../worker/scheme-kit/stored-codebooks.ts';
import { type CaseSet, type Group, invalidGroup } from '../kit/group.ts';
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

const CLUSTERING = 'ofdm-clustering';
const INTERPOLATION = 'ofdm-interpolation';
const BASE = { bits: 4, clusterSize: 2, snrDb: 8 };
const SIX_BITS = { ...BASE, bits: 6 };

// biome-ignore format: one setting a line
const CLUSTERED: Setting[] = [
  { name: 'centre', size: [5, 2, 4], parameters: SIX_BITS, count: 6, flags: ['representative', 'every-stream'] },
  { name: 'first', size: [4, 2, 4], parameters: { ...SIX_BITS, representative: 'first' }, count: 4, flags: ['representative', 'every-stream'] },
  { name: 'mse', size: [3, 2, 4], parameters: { ...SIX_BITS, clusterSize: 1, criterion: 'mse', snrDb: 15 }, count: 6, flags: ['every-stream'] },
  { name: 'odd-clusters', size: [8, 1, 2], parameters: { ...SIX_BITS, clusterSize: 3 }, count: 6, flags: ['representative', 'one-antenna'] },
  { name: 'short-centre', size: [9, 1, 2], parameters: { bits: 7, clusterSize: 6 }, count: 6, flags: ['representative', 'one-antenna'] },
  { name: 'tall', size: [4, 3, 2], parameters: BASE, count: 4 },
  { name: 'three-streams', size: [2, 4, 4], parameters: { ...BASE, clusterSize: 1, streams: 3 }, count: 2, flags: ['every-stream'] },
  { name: 'one-cluster', size: [3, 2, 3], parameters: { ...SIX_BITS, clusterSize: 8 }, count: 2, flags: ['representative'] },
  { name: '30-subcarriers', size: [30, 3, 2], parameters: { ...SIX_BITS, clusterSize: 8 }, count: 1, flags: ['representative'] },
];

// biome-ignore format: one setting a line
const INTERPOLATED: Setting[] = [
  { name: 'capacity', size: [7, 2, 4], parameters: { ...SIX_BITS, clusterSize: 3 }, count: 6, flags: ['rotation', 'every-stream'] },
  { name: 'mse', size: [5, 2, 4], parameters: { ...SIX_BITS, criterion: 'mse', snrDb: 15 }, count: 6, flags: ['rotation', 'every-stream'] },
  { name: 'four-bits', size: [6, 2, 4], parameters: { ...BASE, clusterSize: 4 }, count: 4, flags: ['rotation', 'every-stream'] },
  { name: 'fine-phase', size: [9, 1, 3], parameters: { ...SIX_BITS, clusterSize: 4, phaseBits: 4 }, count: 6, flags: ['rotation', 'one-antenna'] },
  { name: 'one-phase-bit', size: [7, 1, 4], parameters: { ...SIX_BITS, phaseBits: 1 }, count: 4, flags: ['rotation', 'one-antenna'] },
  { name: 'no-phase-bits', size: [5, 2, 3], parameters: { ...BASE, phaseBits: 0 }, count: 2 },
  { name: 'tall', size: [5, 3, 2], parameters: { ...BASE, phaseBits: 3 }, count: 4, flags: ['rotation'] },
  { name: 'three-streams', size: [3, 3, 4], parameters: { ...SIX_BITS, streams: 3 }, count: 2, flags: ['rotation', 'every-stream'] },
  { name: 'single-subcarriers', size: [3, 1, 2], parameters: { ...BASE, clusterSize: 1 }, count: 1, flags: ['tie'] },
  { name: 'one-cluster', size: [3, 2, 3], parameters: { ...BASE, clusterSize: 8 }, count: 2 },
  { name: '56-subcarriers', size: [56, 2, 3], parameters: { ...BASE, clusterSize: 8 }, count: 1, flags: ['rotation'] },
];

/** The channel on each subcarrier matches the codeword that `onSubcarriers` names, so the feedback is known. */
function matchedGroup(scheme: string, setting: Setting, onSubcarriers: number[], feedback: Body): Group {
  const [, nr, nt] = setting.size;
  const codewords = storedCodebook('grassmannian', nt, nr, Number(setting.parameters.bits));
  const channel = matchedChannel(onSubcarriers.map((index) => page(codewords, index)));
  const drafts = [{ request: { ...setting.parameters, channel }, known: { feedback } }];
  return groupOf(scheme, 'feedback', setting, () => drafts, 'analytic');
}

function sentGroup(scheme: string, setting: Setting): Group {
  const { bits, phaseBits } = setting.parameters;
  return transmitterGroup(scheme, setting, (random, clusters, draft) => ({
    indices: randomIndices(random, clusters, bits),
    // The drafts count through every rotation.
    ...(phaseBits !== undefined && {
      rotations: Array.from({ length: clusters - 1 }, (_, m) => (draft * (clusters - 1) + m) % 2 ** Number(phaseBits)),
    }),
  }));
}

const SIXTEEN = Array.from({ length: 16 }, (_, index) => index);
const EVERY_CODEWORD: Setting = {
  name: 'every-codeword',
  size: [16, 2, 4],
  parameters: { ...BASE, clusterSize: 1 },
  count: 1,
  flags: ['every-codeword'],
};
const DEGENERATE: Setting = { name: 'degenerate', size: [4, 2, 3], parameters: BASE, count: 8 };
const VALID = { ...BASE, channel: plainChannel(2, 4) };
const VALID_SENT = { bits: 4, clusterSize: 2, streams: 2, nt: 4, subcarriers: 3 };

export const caseSet: CaseSet = {
  flags: {
    representative: "The codeword is chosen on one subcarrier: exposes the wrong one, and a short cluster's centre.",
    rotation:
      'A phase between clusters: exposes its sign, a choice on one subcarrier, and Gram-Schmidt for the polar factor.',
  },
  // biome-ignore format: one group a line
  groups: [
    ...CLUSTERED.map((setting) => fadingGroup(CLUSTERING, setting)),
    degenerateOfdmGroup(CLUSTERING, { ...DEGENERATE, parameters: { ...BASE, representative: 'first' } }),
    matchedGroup(CLUSTERING, EVERY_CODEWORD, SIXTEEN, { indices: SIXTEEN }),
    matchedGroup(CLUSTERING, { name: 'known-centre', size: [10, 1, 4], parameters: { ...BASE, clusterSize: 4 }, count: 1, flags: ['representative'] }, SIXTEEN.slice(0, 10), { indices: [2, 6, 9] }),
    sentGroup(CLUSTERING, { name: 'two-streams', size: [5, 2, 4], parameters: { bits: 6, clusterSize: 2 }, count: 4, flags: ['every-stream'] }),
    sentGroup(CLUSTERING, { name: 'one-stream', size: [11, 1, 3], parameters: { bits: 5, clusterSize: 4 }, count: 4 }),
    transmitterGroup(CLUSTERING, { ...EVERY_CODEWORD, parameters: { bits: 4, clusterSize: 1 } }, () => ({ indices: SIXTEEN })),
    tableGroup(CLUSTERING, [{ bits: 4, nt: 4, streams: 2 }, { bits: 3, nt: 2 }]),
    invalidGroup(CLUSTERING, 'feedback', [
      ['streams', { ...VALID, streams: 3 }],
      ['streams', { ...VALID, streams: 2, channel: plainChannel(2, 2) }],
      ['representative', { ...VALID, representative: 'last' }],
    ]),
    invalidGroup(CLUSTERING, 'precoder', [
      ['feedback.indices', { ...VALID_SENT, feedback: { indices: [1] } }],
      ['feedback.indices[0]', { ...VALID_SENT, feedback: { indices: [16, 0] } }],
    ]),

    ...INTERPOLATED.map((setting) => fadingGroup(INTERPOLATION, setting)),
    degenerateOfdmGroup(INTERPOLATION, DEGENERATE),
    matchedGroup(INTERPOLATION, EVERY_CODEWORD, SIXTEEN, { indices: SIXTEEN }),
    matchedGroup(INTERPOLATION, { name: 'flat', size: [5, 2, 4], parameters: BASE, count: 1, flags: ['tie', 'lost-rank'] }, [5, 5, 5, 5, 5], { indices: [5, 5, 5], rotations: [0, 0] }),
    sentGroup(INTERPOLATION, { name: 'two-streams', size: [7, 2, 4], parameters: { bits: 6, clusterSize: 3, phaseBits: 2 }, count: 4, flags: ['rotation', 'every-stream'] }),
    sentGroup(INTERPOLATION, { name: 'one-stream', size: [10, 1, 2], parameters: { bits: 5, clusterSize: 4, phaseBits: 3 }, count: 4, flags: ['rotation'] }),
    sentGroup(INTERPOLATION, { name: 'four-streams', size: [3, 4, 8], parameters: { bits: 5, clusterSize: 2, phaseBits: 1, streams: 4 }, count: 2, flags: ['rotation', 'every-stream'] }),
    transmitterGroup(INTERPOLATION, { name: 'held', size: [5, 2, 4], parameters: { bits: 4, clusterSize: 4 }, count: 1, flags: ['lost-rank'] }, () => ({ indices: [3, 3], rotations: [2] })),
    transmitterGroup(INTERPOLATION, { name: 'one-cluster', size: [2, 1, 4], parameters: { bits: 4, clusterSize: 8 }, count: 1 }, () => ({ indices: [11], rotations: [] })),
    tableGroup(INTERPOLATION, [{ bits: 4, nt: 4, streams: 2 }, { bits: 4, nt: 3, streams: 1 }]),
    invalidGroup(INTERPOLATION, 'feedback', [
      ['streams', { ...VALID, streams: 3 }],
      ['phaseBits', { ...VALID, phaseBits: -1 }],
    ]),
    invalidGroup(INTERPOLATION, 'precoder', [
      ['feedback.rotations', { ...VALID_SENT, feedback: { indices: [1, 2], rotations: [0, 0] } }],
      ['feedback.rotations[0]', { ...VALID_SENT, feedback: { indices: [1, 2], rotations: [4] } }],
    ]),
  ],
};
