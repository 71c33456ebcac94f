import type { Random } from '../../../worker/link/random.ts';
import { TWO_PI } from '../../../worker/math/angle.ts';
import { degenerateGroup, precoderGroup, randomGroup, randomRequest, scaleGroups } from '../kit/drafts.ts';
import { type CaseSet, type Draft, type Group, invalidGroup } from '../kit/group.ts';

const scheme = 'full-rate';
const QUARTER = Math.PI / 2;

function group(name: string, origin: Group['origin'], flags: string[], drafts: Group['drafts']): Group {
  return { scheme, operation: 'feedback', name, origin, flags, drafts };
}

/** For H = [1, re + j·im], α₂₁ = −arg(re + j·im), and the paper's (12) gives θ = α₂₁ − π/2. */
function twoAntennas([re, im]: number[]): Draft {
  const angle = (2 * TWO_PI - Math.atan2(im, re) - QUARTER) % TWO_PI;
  return {
    request: { channel: { re: [[1, re]], im: [[0, im]] } },
    known: { feedback: { angles: [angle] }, gain: 1 + re ** 2 + im ** 2 },
  };
}

/** Whatever the channel, the gain is the sum of its entries' squares. */
function fullGain(random: Random, nr: number, nt: number): Draft {
  const request = randomRequest(random, { nr, nt }, {});
  const entries = Object.values(request.channel as Record<string, number[][]>).flat(2);
  return { request, known: { gain: entries.reduce((sum, entry) => sum + entry ** 2, 0) } };
}

const STEP = 2 ** -12;
const channel = { re: [[1, 0.5, -1]], im: [[0, 1, 0.25]] };

export const caseSet: CaseSet = {
  flags: {
    'full-gain': 'The cross terms of ‖Ha‖² must all cancel: exposes angles taken from the first antenna alone.',
    'quantised-angles':
      'Each angle is rounded before the next is found: exposes rounding at the end, and floor for round.',
    'vanishing-sum': 'An inner sum is zero, so any angle is right: exposes 0/0 in the arctangent.',
    'angle-wrap':
      'An angle at or beside 0 or 2π: exposes a missing wrap, and checkers that do not go round the circle.',
  },
  groups: [
    ...[
      [1, 2, 4],
      [1, 3, 8],
      [2, 3, 8],
      [1, 4, 8],
      [2, 4, 8],
      [3, 3, 4],
      [4, 2, 4],
      [1, 8, 4],
      [3, 6, 3],
      [2, 16, 1],
    ].map(([nr, nt, count]) =>
      group(
        `${nr}x${nt}-angles`,
        'analytic',
        ['complex', 'full-gain', ...(nr === nt ? [] : ['non-square'])],
        (random) => Array.from({ length: count }, () => fullGain(random, nr, nt)),
      ),
    ),
    group('1x2-printed', 'paper', ['printed'], () =>
      [
        [1, 0],
        [1, 1],
        [0, 1],
        [-1, 1],
        [-2, 0],
        [-1, -0.5],
        [0.5, -1],
      ].map(twoAntennas),
    ),
    group('1x2-wrap', 'analytic', ['angle-wrap'], () =>
      [
        [0, -1],
        [STEP, -1],
        [-STEP, -1],
      ].map(twoAntennas),
    ),
    ...[1, 2, 3, 4, 6, 8].flatMap((angleBits) =>
      [
        { nr: 1, nt: 3 },
        { nr: 2, nt: 5 },
      ].map((size) =>
        randomGroup(scheme, `${angleBits}-bits`, size, { angleBits }, angleBits === 1 ? 1 : 4, ['quantised-angles']),
      ),
    ),
    group('1x2-rounding', 'analytic', ['quantised-angles'], () =>
      [
        { re: 1, im: 1, level: 3, flag: 'tie' },
        { re: -1, im: 1 + 64 * STEP, level: 2, flag: 'near-tie' },
        { re: -1, im: 1 - 64 * STEP, level: 1, flag: 'near-tie' },
        { re: 0.25, im: -1, level: 0, flag: 'angle-wrap' },
      ].map(({ re, im, level, flag }) => ({
        request: { ...twoAntennas([re, im]).request, angleBits: 2 },
        known: { feedback: { angles: [level * QUARTER] }, feedbackBits: 2 },
        flags: [flag],
      })),
    ),
    group('vanishing', 'analytic', ['vanishing-sum'], () => [
      {
        request: {
          channel: {
            re: [
              [1, 1],
              [1, -1],
            ],
            im: [
              [0, 0],
              [0, 0],
            ],
          },
        },
        known: { gain: 4 },
      },
      {
        request: {
          channel: {
            re: [
              [1, 0, 1],
              [0, 2, 1],
            ],
            im: [
              [0, 0, 1],
              [0, 0, -1],
            ],
          },
        },
        known: { gain: 9 },
      },
      {
        request: {
          channel: {
            re: [
              [1, 0, 1],
              [0, 1, 0],
            ],
            im: [
              [0, 0, 0],
              [0, 0, 1],
            ],
          },
        },
        known: { gain: 4 },
      },
    ]),
    degenerateGroup(scheme, 'angles', { nr: 2, nt: 4 }, {}),
    degenerateGroup(scheme, '3-bits', { nr: 3, nt: 3 }, { angleBits: 3 }),
    ...scaleGroups(scheme, 'angles', { nr: 2, nt: 3 }, {}),
    randomGroup(scheme, 'one-antenna', { nr: 2, nt: 1 }, {}, 1, ['one-antenna']),
    ...[2, 3, 4, 8].map((nt) => precoderGroup(scheme, 'angles', { nr: 1, nt }, {}, 3)),
    precoderGroup(scheme, '4-bits', { nr: 2, nt: 4 }, { angleBits: 4 }, 4),
    invalidGroup(scheme, 'feedback', [
      ['bitsPerSymbol', { bitsPerSymbol: 3, channel }],
      ['angleBits', { angleBits: 0, channel }],
      ['angleBits', { angleBits: 2.5, channel }],
    ]),
    invalidGroup(scheme, 'precoder', [
      ['feedback.angles', { nt: 3, feedback: { angles: [0, 1, 2] } }],
      ['feedback.angles', { nt: 3, feedback: {} }],
    ]),
  ],
};
