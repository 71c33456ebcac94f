import { plainChannel } from '../3gpp/lte-nr-drafts.ts';
import { type CaseSet, type Group, invalidGroup } from '../kit/group.ts';
import { randomType2, type Type2Configuration } from './random-reports.ts';
import {
  brokenReports,
  FEEDBACK_FAULTS,
  PANEL_FIELDS,
  portSelections,
  receiverGroups,
  reportGroup,
} from './shared-groups.ts';

const scheme = 'nr-type2';

const ALPHABETS = [false, true].flatMap((subbandAmplitude) => [4, 8].map((pskSize) => ({ pskSize, subbandAmplitude })));

/** The alphabets and ranks take turns. */
function varied<Each>(
  settings: readonly Each[],
): (Each & Pick<Type2Configuration, 'pskSize' | 'subbandAmplitude' | 'streams'>)[] {
  return settings.map((each, at) => ({ ...ALPHABETS[at % 4], streams: 1 + (Math.floor(at / 4) % 2), ...each }));
}

function groupOf(flag: string, configurations: readonly Type2Configuration[], levels?: number[][]): Group {
  return reportGroup(scheme, flag, configurations, (random, each, at) =>
    randomType2(random, each, levels?.[at % levels.length]),
  );
}

const mostBeams = (nt: number): number => (nt === 4 ? 2 : 4);
const ON_PANELS = PANEL_FIELDS.flatMap((panel) =>
  [2, 3, 4].slice(0, mostBeams(panel.nt) - 1).map((beams) => ({ ...panel, beams })),
);
const ON_BANDS = [2, 3, 4].flatMap((beams) =>
  [1, 4, 5, 7].map((subcarriers) => ({ nt: 8, beams, subcarriers, subbandSize: 2 })),
);
const WITH_TIES = [3, 4].flatMap((beams) =>
  [true, true, false].flatMap((subbandAmplitude) =>
    [1, 2, 2].map((streams) => ({ nt: 8, beams, pskSize: 8, subbandAmplitude, streams, subcarriers: 2 })),
  ),
);

/** Beams 0 and 1 of a (2, 1) panel are (1, 1) and (1, −1), so this is [(1, 1) + j·(1, −1); 0]/2. */
const BY_HAND: Group = {
  scheme,
  operation: 'precoder',
  name: 'by-hand',
  origin: 'analytic',
  flags: ['transmitter'],
  drafts: () => [
    {
      request: { nt: 4, feedback: { streams: 1, q1: 0, i13: [0], i14: [[7, 7, 0, 0]], i21: [[0, 1, 0, 0]] } },
      known: { precoder: { re: [[0.5], [0.5], [0], [0]], im: [[0.5], [-0.5], [0], [0]] } },
    },
  ],
};

const LEGAL = {
  nt: 8,
  beams: 3,
  pskSize: 8,
  subbandAmplitude: true,
  feedback: {
    streams: 1,
    q1: 0,
    i12: 3,
    i13: [1],
    i14: [[5, 7, 5, 0, 5, 5]],
    i21: [[7, 0, 4, 0, 5, 3]],
    i22: [[0, 1, 0, 1, 0, 1]],
  },
};

export const caseSet: CaseSet = {
  flags: {
    'amplitude-ties': 'Equal wideband amplitudes: exposes a wrong choice of the coefficients that get only QPSK.',
  },
  groups: [
    BY_HAND,
    groupOf('beam-sets', varied(ON_PANELS)),
    groupOf(
      'port-selection',
      varied(portSelections(mostBeams).map((each) => ({ ...each, beams: mostBeams(each.nt) }))),
    ),
    groupOf('subbands', varied(ON_BANDS)),
    groupOf('amplitude-ties', WITH_TIES, [[7], [0, 5, 5, 6]]),
    ...receiverGroups(scheme, { beams: 3, pskSize: 8, subbandAmplitude: true }),
    invalidGroup(scheme, 'feedback', [
      ...FEEDBACK_FAULTS,
      ['streams', { streams: 3, channel: plainChannel(3, 8) }],
      ['beams', { beams: 3, streams: 1, channel: plainChannel(1, 4) }],
      ['pskSize', { pskSize: 16, streams: 1, channel: plainChannel(1, 4) }],
    ]),
    invalidGroup(scheme, 'precoder', [
      ['feedback.streams', { ...LEGAL, allowedRanks: [2] }],
      ...brokenReports(LEGAL, [
        ['feedback.q1', { q1: 4 }],
        ['feedback.q2', { q2: 1 }],
        ['feedback.i11', { i11: 0 }],
        ['feedback.i12', { i12: 4 }],
        ['feedback.i13[0]', { i13: [6] }],
        ['feedback.i14[0]', { i14: [[5, 7, 5, 0]] }],
        ['feedback.i14[0][1]', { i14: [[5, 6, 5, 0, 5, 5]] }],
        ['feedback.i21[0][0]', { i21: [[8, 0, 4, 0, 5, 3]] }],
        ['feedback.i21[0][1]', { i21: [[7, 1, 4, 0, 5, 3]] }],
        ['feedback.i21[0][3]', { i21: [[7, 0, 4, 1, 5, 3]] }],
        ['feedback.i21[0][5]', { i21: [[7, 0, 4, 0, 5, 4]] }],
        ['feedback.i22[0][5]', { i22: [[0, 1, 0, 1, 0, 0]] }],
        ['feedback.i22', { i22: undefined }],
      ]),
    ]),
  ],
};
