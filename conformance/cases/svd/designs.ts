import { EXAMPLE_CHANNEL as channel } from '../../../worker/scheme-kit/sources.ts';
import { degenerateGroup, precoderGroup, randomGroup, scaleGroups } from '../kit/drafts.ts';
import { hasCloseSingularValues, SIZES } from '../kit/eigenvector-drafts.ts';
import { type CaseSet, type Draft, type Group, invalidGroup } from '../kit/group.ts';
import { siftedGroup } from '../kit/search-drafts.ts';

const WIDE = SIZES[0];

/** A permuted diagonal with entries of magnitude 3, 2, 1, ½: the gain is the sum of the largest squares. */
function diagonalDrafts(): Draft[] {
  const re = [
    [0, 0, 1, 0],
    [0, 0, 0, 0],
    [0, -2, 0, 0],
    [0, 0, 0, 0],
  ];
  const im = [
    [0, 0, 0, 0],
    [0, 0, 0, 3],
    [0, 0, 0, 0],
    [-0.5, 0, 0, 0],
  ];
  return [9, 13, 14, 14.25].map((gain, k) => ({ request: { streams: k + 1, channel: { re, im } }, known: { gain } }));
}

const svdGroups: Group[] = [
  ...[...SIZES, { nr: 4, nt: 4 }].flatMap((size) =>
    Array.from({ length: Math.min(size.nr, size.nt) }, (_, k) =>
      randomGroup('svd', `${k + 1}-streams`, size, { streams: k + 1 }, 4, k ? ['every-stream'] : []),
    ),
  ),
  ...[1, 2].flatMap((streams) => [
    degenerateGroup('svd', `${streams}-streams`, { nr: 3, nt: 4 }, { streams }),
    ...scaleGroups('svd', `${streams}-streams`, { nr: 3, nt: 4 }, { streams }),
    precoderGroup('svd', `${streams}-streams`, WIDE, { streams }, 3),
  ]),
  siftedGroup(
    'svd',
    '2-streams',
    { nr: 4, nt: 6 },
    { streams: 2 },
    { flag: 'slow-convergence', count: 5, keep: hasCloseSingularValues(2) },
  ),
  randomGroup('svd', '1-streams', { nr: 2, nt: 1 }, {}, 1, ['one-antenna']),
  {
    scheme: 'svd',
    operation: 'feedback',
    name: '4x4-diagonal',
    origin: 'analytic',
    flags: ['every-stream'],
    drafts: diagonalDrafts,
  },
  invalidGroup('svd', 'feedback', [
    ['streams', { streams: 3, channel }],
    ['streams', { streams: 0, channel }],
  ]),
];

export const caseSet: CaseSet = { groups: svdGroups };
