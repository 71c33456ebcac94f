import type { Body } from '../../../worker/operations/context.ts';
import { EXAMPLE_CHANNEL } from '../../../worker/scheme-kit/sources.ts';
import { ALLOCATIONS } from '../../../worker/schemes/bit-allocation/allocations.ts';
import { answerOf, degenerateGroup, precoderGroup, randomGroup, randomRequest, scaleGroups } from '../kit/drafts.ts';
import { type CaseSet, type Draft, forever, type Group, invalidGroup } from '../kit/group.ts';
import { siftedGroup } from '../kit/search-drafts.ts';

const scheme = 'bit-allocation';
const WIDE = { nr: 2, nt: 4 };
const channel = EXAMPLE_CHANNEL;
const TURN = 2 * Math.PI;

/** Example 1 of Chao, Tsai and Hsu, after its transpose. */
const CHAO_CHANNEL = {
  re: [
    [0.6926, -0.3878, -0.9763, 1.3336],
    [-0.1878, -0.0681, -0.515, -2.0799],
  ],
  im: [
    // biome-ignore lint/suspicious/noApproximativeNumericConstant: the paper prints 0.6930, which is not ln 2.
    [0.693, -0.3097, -0.6171, 0.1751],
    [-0.8427, 0.9662, 0.0632, 0.2878],
  ],
};

/** The paper's steps 3 to 6. Its steps 1 and 2 do not follow from its algorithm. */
const CHAO_STEPS: Draft[] = [0, 1, 2, 3].map((level) => ({
  request: { bits: 3 + level, channel: CHAO_CHANNEL },
  known: { feedback: { bitsPerPhase: [1, 1, 1 + level], levels: [1, 1, level] } },
}));

function given(bits: number, allocation: string, turns: number[], bitsPerPhase: number[], levels: number[]): Draft {
  return {
    request: { bits, allocation, phases: turns.map((turn) => turn * TURN), channel },
    known: { feedback: { bitsPerPhase, levels } },
  };
}

function analytic(name: string, flags: string[], drafts: Draft[]): Group {
  return { scheme, operation: 'feedback', name: `2x4-${name}`, origin: 'analytic', flags, drafts: () => drafts };
}

function gainOf(request: Body, allocation: string): number {
  return Number(answerOf(scheme, 'feedback', { ...request, allocation }).gain);
}

const groups: Group[] = [
  {
    scheme,
    operation: 'feedback',
    name: 'chao-example-1',
    origin: 'paper',
    flags: ['printed', 'complex'],
    drafts: () => CHAO_STEPS,
  },
  analytic(
    'wrap',
    ['phase-wrap'],
    [
      // 0.97 of a turn is nearly 0, so it earns no bit before the others, and rounds up to level 0.
      given(1, 'greedy', [0.97, 0.3, 0.1], [0, 1, 0], [0, 1, 0]),
      given(2, 'greedy', [0.97, 0.45, 0.6], [0, 1, 1], [0, 1, 1]),
      given(3, 'greedy', [0.02, 0.98, 0.36], [0, 0, 3], [0, 0, 3]),
      given(3, 'uniform', [0.8, 0.97, 0.03], [1, 1, 1], [0, 0, 0]),
      given(6, 'uniform', [0.9, 0.85, 0.03], [2, 2, 2], [0, 3, 0]),
      given(9, 'uniform', [0.95, 0.999, 0.001], [3, 3, 3], [0, 0, 0]),
    ],
  ),
  analytic(
    'round',
    ['rounding'],
    [
      given(6, 'uniform', [0.2, 0.45, 0.7], [2, 2, 2], [1, 2, 3]),
      given(7, 'uniform', [0.1, 0.3, 0.55], [3, 2, 2], [1, 1, 2]),
      given(8, 'uniform', [0.33, 0.6, 0.4], [3, 3, 2], [3, 5, 2]),
      given(2, 'uniform', [0.3, 0.7, 0.5], [1, 1, 0], [1, 1, 0]),
      given(0, 'greedy', [0.3, 0.7, 0.5], [0, 0, 0], [0, 0, 0]),
    ],
  ),
  analytic(
    'halves',
    ['tie', 'rounding'],
    [
      given(3, 'uniform', [0.25, 0.75, 0.5], [1, 1, 1], [1, 0, 1]),
      given(6, 'uniform', [0.125, 0.375, 0.875], [2, 2, 2], [1, 2, 0]),
      given(1, 'greedy', [0.25, 0.1, 0.05], [1, 0, 0], [1, 0, 0]),
    ],
  ),
  analytic(
    'equal-errors',
    ['tie'],
    [
      given(1, 'greedy', [0.4, 0.6, 0.1], [1, 0, 0], [1, 0, 0]),
      given(2, 'greedy', [0.5, 0.5, 0.5], [1, 1, 0], [1, 1, 0]),
      given(4, 'greedy', [0, 0.5, 0], [3, 1, 0], [0, 1, 0]),
    ],
  ),
  ...ALLOCATIONS.flatMap((allocation): Group[] => [
    randomGroup(scheme, allocation, { nr: 1, nt: 4 }, { bits: 5, allocation }, 8, ['one-antenna']),
    ...[3, 4, 6, 9].map((bits) => randomGroup(scheme, `${allocation}-${bits}-bits`, WIDE, { bits, allocation }, 5)),
    randomGroup(scheme, allocation, { nr: 3, nt: 2 }, { bits: 3, allocation }, 4),
    randomGroup(scheme, allocation, { nr: 3, nt: 3 }, { bits: 5, allocation }, 4),
    randomGroup(scheme, allocation, { nr: 2, nt: 8 }, { bits: allocation === 'exhaustive' ? 11 : 14, allocation }, 5),
    degenerateGroup(scheme, allocation, WIDE, { bits: 5, allocation }),
    ...scaleGroups(scheme, allocation, WIDE, { bits: 6, allocation }),
    precoderGroup(scheme, allocation, WIDE, { bits: 7, allocation }, 6),
    {
      ...randomGroup(scheme, `${allocation}-given-phases`, WIDE, {}, 10, ['given-phases']),
      drafts: (random) =>
        forever(() => {
          const phases = [0, 1, 2].map(() => random.below(Math.floor(TURN * 4096)) / 4096);
          return { request: randomRequest(random, WIDE, { bits: 2 + random.below(8), allocation, phases }) };
        }),
    },
  ]),
  randomGroup(scheme, 'exhaustive-14-bits', { nr: 2, nt: 8 }, { bits: 14, allocation: 'exhaustive' }, 2),
  randomGroup(scheme, 'greedy', { nr: 2, nt: 1 }, { bits: 0 }, 1, ['one-antenna']),
  ...['greedy', 'exhaustive'].map((allocation) =>
    siftedGroup(
      scheme,
      allocation,
      WIDE,
      { bits: 4, allocation },
      {
        flag: 'allocation',
        count: 8,
        keep: (request) => gainOf(request, 'greedy') < 0.97 * gainOf(request, 'exhaustive'),
      },
    ),
  ),
  invalidGroup(scheme, 'feedback', [
    ['bits', { bits: -1, allocation: 'greedy', channel }],
    ['allocation', { bits: 4, allocation: 'random', channel }],
    ['phases', { bits: 4, allocation: 'greedy', phases: [0, 1], channel }],
  ]),
  invalidGroup(scheme, 'precoder', [
    [
      'feedback.levels[1]',
      { bits: 3, allocation: 'greedy', nt: 3, feedback: { bitsPerPhase: [1, 2], levels: [0, 4] } },
    ],
    [
      'feedback.bitsPerPhase',
      { bits: 4, allocation: 'greedy', nt: 3, feedback: { bitsPerPhase: [1, 2], levels: [0, 1] } },
    ],
  ]),
];

export const caseSet: CaseSet = {
  flags: {
    rounding: 'Phases lie in the upper half of a step, or on its middle: exposes floor or ceiling for round.',
    'given-phases': 'The phases come with the request, so the quantiser is tested apart from the optimiser.',
    allocation: 'The best allocation clearly beats the greedy one: exposes either standing in for the other.',
  },
  groups,
};
