import { COMBINERS } from '../../../worker/link/combiner.ts';
import { EXAMPLE_CHANNEL } from '../../../worker/scheme-kit/sources.ts';
import { degenerateGroup, everyCodewordGroup, everyIndexGroup, randomGroup } from '../kit/drafts.ts';
import { type CaseSet, type Draft, type Group, invalidGroup } from '../kit/group.ts';
import { tableGroup } from '../kit/search-drafts.ts';
import { analytic, searchGroups, TALL, WIDE } from '../kit/search-groups.ts';

const channel = EXAMPLE_CHANNEL;

/** Column 0 has the most energy, column 1 the largest 1-norm, and column 2 the largest entry. */
const THREE_WINNERS = {
  re: [
    [2, 1.25, 0],
    [0, 0, 0],
    [0, -1.25, 2.5],
    [0, 0, 0],
  ],
  im: [
    [0, 0, 0],
    [2, 1.25, 0],
    [0, 0, 0],
    [0, -1.25, 0],
  ],
};

const sdtGroups: Group[] = [
  ...searchGroups('sdt', '', {}),
  everyCodewordGroup('sdt', 'mrc', { nr: 2, nt: 8 }, {}),
  randomGroup('sdt', 'mrc', TALL, {}, 6),
  randomGroup('sdt', 'mrc', { nr: 2, nt: 1 }, {}, 1, ['one-antenna']),
  analytic(
    'sdt',
    'feedback',
    '4x3-three-winners',
    ['combiner'],
    COMBINERS.map((combiner, index) => ({
      request: { combiner, channel: THREE_WINNERS },
      known: { feedback: { index }, gain: [8, 6.25, 6.25][index] },
    })),
  ),
  analytic(
    'sdt',
    'feedback',
    '1x4-tie',
    ['tie'],
    [
      {
        request: { channel: { re: [[1, 1.25, 0.75, 0]], im: [[0, 0, -1, 1.25]] } },
        known: { acceptable: [1, 2, 3], gain: 1.5625 },
      },
    ],
  ),
  everyIndexGroup('sdt', 'nt4', { nt: 4 }, 4),
  tableGroup('sdt', 'identity', [{ nt: 2 }, { nt: 5 }]),
  invalidGroup('sdt', 'precoder', [
    ['feedback.index', { combiner: 'mrc', nt: 4, feedback: { index: 4 } }],
    ['feedback.index', { combiner: 'mrc', nt: 4, feedback: { index: -1 } }],
    ['feedback.index', { combiner: 'mrc', nt: 4, feedback: { index: 1.5 } }],
  ]),
];

/** With two antennas and two bits the order is 1, −1, j, −j, and h = (1, x̄) picks x with gain 2. */
const FOUR_PHASES: Draft[] = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
].map(([re, im], index) => ({
  request: { bits: 2, channel: { re: [[1, re]], im: [[0, im]] } },
  known: { feedback: { index }, gain: 2 },
}));

/** h = (1, j^−a, j^−b) picks the grid's digits a and b. */
const GRID_DIGITS: Draft[] = [
  [0, 1],
  [1, 0],
  [2, 3],
  [3, 1],
].map((digits) => ({
  request: {
    bits: 4,
    codebook: 'grid',
    channel: { re: [[1, ...digits.map((n) => [1, 0, -1, 0][n])]], im: [[0, ...digits.map((n) => [0, -1, 0, 1][n])]] },
  },
  known: { feedback: { index: 4 * digits[0] + digits[1] }, gain: 3 },
}));

const QEGT_TABLES = [
  { nt: 2, bits: 1 },
  { nt: 2, bits: 4 },
  { nt: 3, bits: 2 },
  { nt: 3, bits: 5, oversampling: 243 },
  { nt: 4, bits: 3 },
  { nt: 4, bits: 6 },
  { nt: 5, bits: 4, oversampling: 7 },
  { nt: 8, bits: 4 },
  { nt: 2, bits: 3, codebook: 'grid' },
  { nt: 4, bits: 3, codebook: 'grid' },
  { nt: 3, bits: 6, codebook: 'grid' },
];

const qegtGroups: Group[] = [
  ...searchGroups('qegt', '', { bits: 4 }),
  everyCodewordGroup('qegt', 'mrc', TALL, { bits: 3 }),
  everyCodewordGroup('qegt', 'mrc', WIDE, { bits: 4 }),
  everyCodewordGroup('qegt', 'mrc', { nr: 2, nt: 3 }, { bits: 4 }),
  everyCodewordGroup('qegt', 'grid', WIDE, { bits: 6, codebook: 'grid' }),
  ...COMBINERS.flatMap((combiner) => [
    randomGroup('qegt', `${combiner}-r1000`, { nr: 4, nt: 2 }, { bits: 3, oversampling: 1000, combiner }, 4),
    randomGroup('qegt', `${combiner}-r243`, { nr: 3, nt: 3 }, { bits: 8, oversampling: 243, combiner }, 3),
    randomGroup('qegt', `grid-${combiner}`, { nr: 2, nt: 3 }, { bits: 6, codebook: 'grid', combiner }, 5),
  ]),
  randomGroup('qegt', 'mrc', { nr: 2, nt: 8 }, { bits: 6 }, 6),
  randomGroup('qegt', 'grid', { nr: 2, nt: 8 }, { bits: 7, codebook: 'grid' }, 4),
  degenerateGroup('qegt', 'grid', { nr: 2, nt: 3 }, { bits: 4, codebook: 'grid' }),
  analytic('qegt', 'feedback', '1x2-four-phases', ['complex'], FOUR_PHASES),
  analytic('qegt', 'feedback', '1x3-grid-digits', ['complex'], GRID_DIGITS),
  analytic(
    'qegt',
    'feedback',
    '1x2-tie',
    ['tie'],
    [
      { request: { bits: 2, channel: { re: [[1, 1]], im: [[0, 1]] } }, known: { acceptable: [0, 3], gain: 2.5 } },
      { request: { bits: 1, channel: { re: [[1, 0]], im: [[0, 1]] } }, known: { acceptable: [0, 1], gain: 1 } },
    ],
  ),
  everyIndexGroup('qegt', 'nt2', { nt: 2, bits: 3 }, 8),
  everyIndexGroup('qegt', 'nt3', { nt: 3, bits: 4 }, 16),
  everyIndexGroup('qegt', 'nt4', { nt: 4, bits: 4 }, 16),
  everyIndexGroup('qegt', 'nt3-grid', { nt: 3, bits: 4, codebook: 'grid' }, 16),
  tableGroup('qegt', 'tables', QEGT_TABLES),
  analytic(
    'qegt',
    'codebook',
    'orders',
    ['table'],
    [
      {
        request: { nt: 2, bits: 3, oversampling: 1000 },
        known: { columns: [0, 1000, 500, 1500, 250, 750, 1250, 1750] },
      },
      {
        request: { nt: 3, bits: 4, oversampling: 6 },
        known: { columns: [0, 6, 12, 3, 9, 15, 1, 2, 4, 5, 7, 8, 10, 11, 13, 14] },
      },
    ],
  ),
  invalidGroup('qegt', 'feedback', [
    ['bits', { bits: 1, combiner: 'mrc', codebook: 'dft', oversampling: 1, channel }],
    ['bits', { bits: 4, combiner: 'mrc', codebook: 'grid', channel }],
    ['bits', { bits: 2.5, combiner: 'mrc', codebook: 'dft', oversampling: 2, channel }],
    ['bits', { combiner: 'mrc', codebook: 'dft', oversampling: 2, channel }],
    ['oversampling', { bits: 4, combiner: 'mrc', codebook: 'dft', oversampling: 3, channel }],
  ]),
  invalidGroup('qegt', 'precoder', [
    ['feedback.index', { bits: 2, combiner: 'mrc', codebook: 'dft', oversampling: 2, nt: 2, feedback: { index: 4 } }],
  ]),
];

export const caseSet: CaseSet = {
  flags: {
    combiner: 'The other combiners choose differently: exposes the wrong combiner.',
  },
  groups: [...sdtGroups, ...qegtGroups],
};
