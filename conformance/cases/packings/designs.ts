import { Random } from '../../../worker/link/random.ts';
import { zeroStack, zeros } from '../../../worker/math/matrix.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { EXAMPLE_CHANNEL } from '../../../worker/scheme-kit/sources.ts';
import { storedSizes } from '../../../worker/scheme-kit/stored-codebooks.ts';
import { gridJson } from '../../suite/vectors/channels.ts';
import { degenerateGroup, everyCodewordGroup, everyIndexGroup, randomGroup } from '../kit/drafts.ts';
import { type CaseSet, type Group, invalidGroup } from '../kit/group.ts';
import { rivalsChooseWrongly, siftedGroup, tableGroup } from '../kit/search-drafts.ts';
import { analytic, SQUARE, searchGroups, TALL, WIDE } from '../kit/search-groups.ts';

const channel = EXAMPLE_CHANNEL;

function criterionGroups(scheme: string, parameters: Body): Group[] {
  return ['capacity', 'mse'].flatMap((criterion) => {
    const given = { ...parameters, criterion, snrDb: 8 };
    const other = { criterion: criterion === 'mse' ? 'capacity' : 'mse' };
    const sifted = (flag: string, snrDb: number, rival: Body, margin: number): Group =>
      siftedGroup(
        scheme,
        criterion,
        SQUARE,
        { ...given, snrDb },
        { flag, count: 3, keep: (request) => rivalsChooseWrongly(scheme, request, [rival], margin) },
      );
    return [
      randomGroup(scheme, criterion, WIDE, given, 6, ['every-stream']),
      degenerateGroup(scheme, criterion, WIDE, given),
      sifted('criterion', 8, other, 0.002),
      // The rival forgets to share Es between the two streams.
      sifted('snr', -3, { snrDb: 0 }, 0.002),
    ];
  });
}

const storedUpTo = (mostEntries: number): Body[] =>
  storedSizes('grassmannian').flatMap(({ nt, columns, bits }) =>
    bits.filter((b) => 2 ** b * nt * columns <= mostEntries).map((b) => ({ nt, streams: columns, bits: b })),
  );

const grassmannianGroups: Group[] = [
  ...searchGroups('grassmannian', '', { bits: 4 }),
  ...criterionGroups('grassmannian', { bits: 5, streams: 2 }),
  everyCodewordGroup('grassmannian', 'mrc', WIDE, { bits: 6 }),
  everyCodewordGroup('grassmannian', 'mrc', TALL, { bits: 3 }),
  everyCodewordGroup('grassmannian', 'capacity', WIDE, { bits: 4, streams: 2, snrDb: 8 }),
  ...storedSizes('grassmannian').map(
    ({ nt, columns, bits }): Group => ({
      ...randomGroup('grassmannian', `${columns}-streams`, { nr: Math.max(2, columns), nt }, {}, bits.length, [
        'stored-size',
      ]),
      drafts: (random) =>
        bits.map((b) => ({
          request: {
            bits: b,
            streams: columns,
            ...(columns > 1 && { snrDb: 10 }),
            channel: gridJson(random.fillComplexNormal(zeros(Math.max(2, columns), nt))),
          },
        })),
    }),
  ),
  everyIndexGroup('grassmannian', 'nt4', { nt: 4, bits: 4 }, 16),
  everyIndexGroup('grassmannian', 'nt4-2-streams', { nt: 4, bits: 3, streams: 2 }, 8),
  tableGroup('grassmannian', 'tables', storedUpTo(96)),
  invalidGroup('grassmannian', 'feedback', [
    [
      'streams',
      {
        bits: 3,
        streams: 2,
        criterion: 'capacity',
        snrDb: 8,
        channel: {
          re: [
            [1, 0],
            [0, 2],
          ],
          im: [
            [0, 1],
            [0, 0],
          ],
        },
      },
    ],
    ['snrDb', { bits: 3, streams: 2, criterion: 'capacity', channel }],
    ['combiner', { bits: 3, streams: 2, combiner: 'mrc', channel }],
    ['bits', { bits: 8, streams: 1, combiner: 'mrc', channel }],
  ]),
];

/** Codewords of unequal norms, so that scaling them changes the winner. */
function ownCodewords(count: number, streams: number): Body {
  return { codewords: gridJson(new Random(count).fillComplexNormal(zeroStack(count, 4, streams))) };
}

const LINES = ownCodewords(5, 1);

const ownCodebookGroups: Group[] = [
  ...searchGroups('codebook', '', LINES),
  ...criterionGroups('codebook', ownCodewords(6, 2)),
  ...[true, false].map((normalise) =>
    siftedGroup(
      'codebook',
      normalise ? 'scaled' : 'as-given',
      WIDE,
      { ...LINES, normalise },
      {
        flag: 'normalise',
        count: 4,
        keep: (request) => rivalsChooseWrongly('codebook', request, [{ normalise: !normalise }]),
      },
    ),
  ),
  everyCodewordGroup('codebook', 'mrc', WIDE, LINES),
  analytic(
    'codebook',
    'feedback',
    '1x2-same-line',
    ['tie'],
    [
      {
        request: {
          codewords: {
            re: [
              [[1], [0]],
              [[0], [2]],
              [[0], [0]],
            ],
            im: [
              [[0], [0]],
              [[0], [0]],
              [[0], [-3]],
            ],
          },
          channel: { re: [[1, 2]], im: [[0, 0]] },
        },
        known: { acceptable: [1, 2], gain: 4, feedbackBits: 2 },
      },
    ],
  ),
  everyIndexGroup('codebook', 'scaled', { ...LINES, nt: 4 }, 5),
  everyIndexGroup('codebook', 'as-given', { ...ownCodewords(3, 2), normalise: false, nt: 4 }, 3),
  tableGroup('codebook', 'tables', [
    { ...LINES, nt: 4 },
    { ...ownCodewords(3, 2), nt: 4 },
  ]),
  invalidGroup('codebook', 'feedback', [
    [
      'codewords[1]',
      {
        codewords: {
          re: [
            [[1], [0]],
            [[0], [0]],
          ],
          im: [
            [[0], [0]],
            [[0], [0]],
          ],
        },
        normalise: true,
        combiner: 'mrc',
        channel: { re: [[1, 2]], im: [[0, 1]] },
      },
    ],
    ['codewords', { ...LINES, normalise: true, combiner: 'mrc', channel: { re: [[1, 2]], im: [[0, 1]] } }],
  ]),
];

export const caseSet: CaseSet = {
  flags: {
    criterion: 'Another criterion chooses differently: exposes the wrong criterion.',
    snr: 'The choice changes with the SNR: exposes dB taken for linear, and Es not shared between the streams.',
    normalise: 'Scaling the codewords changes the winner: exposes a missing or unwanted normalisation.',
    'stored-size': 'One case for each stored codebook: exposes a table that is missing or read with the wrong axes.',
  },
  groups: [...grassmannianGroups, ...ownCodebookGroups],
};
