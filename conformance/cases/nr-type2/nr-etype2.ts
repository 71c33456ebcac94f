import { plainChannel } from '../3gpp/lte-nr-drafts.ts';
import { precoderGroup, randomGroup } from '../kit/drafts.ts';
import { type CaseSet, type Group, invalidGroup } from '../kit/group.ts';
import { type Etype2Configuration, randomEtype2 } from './random-reports.ts';
import {
  brokenReports,
  FEEDBACK_FAULTS,
  PANEL_FIELDS,
  portSelections,
  receiverGroups,
  reportGroup,
} from './shared-groups.ts';

const scheme = 'nr-etype2';

function groupOf(flag: string, configurations: readonly Etype2Configuration[]): Group {
  return reportGroup(scheme, flag, configurations, (random, each) => randomEtype2(random, each));
}

const ON_PANELS = PANEL_FIELDS.flatMap((panel, at) =>
  [2, 4, 7]
    .slice(0, panel.nt === 4 ? 1 : panel.nt === 32 ? 3 : 2)
    .map((paramCombination) => ({ ...panel, paramCombination, streams: 1 + (at % 2) })),
);

const ON_PORTS = portSelections((nt) => (nt === 4 ? 2 : 4)).map((each, at) => ({
  ...each,
  paramCombination: each.nt === 4 ? 2 : 4,
  streams: 1 + (at % 3),
}));

/** Nine subbands give every p another M, and each must be rounded up. */
const COMBINATIONS = [1, 2, 3, 4, 5, 6, 7, 8].flatMap((paramCombination) =>
  [1, 2, 3, 4].slice(0, paramCombination > 6 ? 2 : 4).map((streams) => ({
    nt: paramCombination > 6 ? 32 : paramCombination > 2 ? 8 : 4,
    paramCombination,
    streams,
    subcarriers: paramCombination > 6 ? 5 : 9,
  })),
);

/** At these numbers of subbands, a 1/p that is off by one gives another M. */
const TAP_COUNTS = COMBINATIONS.filter(({ streams }) => streams % 2).flatMap((each) =>
  (each.streams === 3 && each.paramCombination <= 4 ? [15, 17] : [13]).map((subcarriers) => ({ ...each, subcarriers })),
);

const ON_BANDS = [
  { subcarriers: 1 },
  { subcarriers: 13, subbandSize: 3 },
  { subcarriers: 19 },
  { subcarriers: 9, pmiSubbandsPerCqiSubband: 2 },
  { subcarriers: 19, pmiSubbandsPerCqiSubband: 2 },
  { subcarriers: 37, pmiSubbandsPerCqiSubband: 2 },
].flatMap((band) => [1, 3].map((streams) => ({ ...band, nt: 4, paramCombination: 2, streams })));

/** Twenty subbands have M = 3, and so six windows. */
const WINDOWED = { nt: 4, paramCombination: 2, pmiSubbandsPerCqiSubband: 2, subcarriers: 20, streams: 2 };

const NOTHING = [0, 0, 0, 0];

/** Five subbands give M = 2 and K0 = 2. The strongest coefficient is the second that is present, at position 2. */
const LEGAL = {
  nt: 4,
  subcarriers: 5,
  feedback: {
    streams: 1,
    q1: 0,
    i16: [3],
    i17: [[[1, 0, 1, 0], NOTHING]],
    i18: [1],
    i23: [[9, 15]],
    i24: [[[4, 0, 7, 0], NOTHING]],
    i25: [[[5, 0, 0, 0], NOTHING]],
  },
};

/** On port 0, 1 − e^{j2πt/5} is zero in subband 0. */
const CANCELLING = {
  i17: [
    [
      [1, 0, 0, 0],
      [1, 0, 0, 0],
    ],
  ],
  i18: [0],
  i23: [[15, 1]],
  i24: [
    [
      [7, 0, 0, 0],
      [7, 0, 0, 0],
    ],
  ],
  i25: [[NOTHING, [8, 0, 0, 0]]],
};

/** Three layers of K0 = 2 coefficients each, on M = 1 tap. */
const OVER_BUDGET = {
  streams: 3,
  i16: [0, 0, 0],
  i18: [2, 2, 2],
  i23: Array(3).fill([9, 15]),
  i17: Array(3).fill([[1, 0, 1, 0]]),
  i24: Array(3).fill([[4, 0, 7, 0]]),
  i25: Array(3).fill([NOTHING]),
};

export const caseSet: CaseSet = {
  flags: {
    combinations: 'Each paramCombination and rank: exposes a wrong L, p or β, and an M that is not rounded up.',
    'tap-window': 'More than 19 subbands: exposes taps that ignore i15, and a wrong window for i15 = 0.',
  },
  groups: [
    groupOf('beam-sets', ON_PANELS),
    groupOf('port-selection', ON_PORTS),
    groupOf('combinations', [...COMBINATIONS, ...TAP_COUNTS]),
    groupOf('subbands', ON_BANDS),
    reportGroup(scheme, 'tap-window', Array(6).fill(WINDOWED), randomEtype2),
    precoderGroup(
      scheme,
      'searched',
      { nr: 2, nt: 8, subcarriers: 6 },
      { paramCombination: 6, streams: 2, subbandSize: 1 },
      2,
    ),
    ...receiverGroups(scheme, { paramCombination: 4 }),
    randomGroup(scheme, 'one-coefficient', { nr: 4, nt: 4 }, { snrDb: 30 }, 2, ['rank-choice']),
    randomGroup(scheme, 'at-most-3', { nr: 4, nt: 4 }, { paramCombination: 2, maxStreams: 3, snrDb: 30 }, 2, [
      'rank-choice',
    ]),
    randomGroup(
      scheme,
      'rank-4',
      { nr: 4, nt: 8, subcarriers: 5 },
      { paramCombination: 3, streams: 4, subbandSize: 1 },
      2,
      ['combinations'],
    ),
    invalidGroup(scheme, 'feedback', [
      ...FEEDBACK_FAULTS,
      ['streams', { streams: 3, channel: plainChannel(3, 4) }],
      ['streams', { paramCombination: 7, streams: 3, channel: plainChannel(3, 32) }],
      ['paramCombination', { paramCombination: 3, streams: 1, channel: plainChannel(1, 4) }],
      ['paramCombination', { paramCombination: 7, streams: 1, channel: plainChannel(1, 16) }],
      ['paramCombination', { paramCombination: 8, portSelection: true, streams: 1, channel: plainChannel(1, 32) }],
    ]),
    invalidGroup(scheme, 'precoder', [
      ['subbandSize', { ...LEGAL, subcarriers: 20, subbandSize: 1 }],
      ['subbandSize', { ...LEGAL, subcarriers: 38, subbandSize: 1, pmiSubbandsPerCqiSubband: 2 }],
      ...brokenReports(LEGAL, [
        ['feedback.i15', { i15: 1 }],
        ['feedback.i16[0]', { i16: [4] }],
        ['feedback.i17[0]', { i17: [[[1, 0, 1, 0]]] }],
        ['feedback.i17[0]', { i17: [[[1, 0, 1, 1], NOTHING]] }],
        ['feedback.i17', OVER_BUDGET],
        ['feedback.i18[0]', { i18: [2] }],
        ['feedback.i23[0][0]', { i23: [[0, 15]] }],
        ['feedback.i23[0][1]', { i23: [[9, 14]] }],
        ['feedback.i24[0][0][2]', { i24: [[[4, 0, 6, 0], NOTHING]] }],
        ['feedback.i24[0][0][1]', { i24: [[[4, 1, 7, 0], NOTHING]] }],
        ['feedback.i25[0][0][2]', { i25: [[[5, 0, 1, 0], NOTHING]] }],
        ['feedback.i25[0][0][0]', { i25: [[[16, 0, 0, 0], NOTHING]] }],
        ['feedback', CANCELLING],
      ]),
    ]),
  ],
};
