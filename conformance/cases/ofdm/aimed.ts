// Cases that each catch one wrong implementation which the other cases let through, or catch only by luck.

import { readJsonArray } from '../../../worker/formats/json/json-array.ts';
import { permuteAxes } from '../../../worker/math/complex-array.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { exposing, snrGroups } from '../kit/exposing-groups.ts';
import type { CaseSet } from '../kit/group.ts';

const TWO_CLUSTERS = { nr: 2, nt: 4, subcarriers: 3 };

function transposedPages({ channel }: Body): Body {
  return { channel: permuteAxes(readJsonArray(channel, 'channel').array, [0, 2, 1]) };
}

const squareGroups = ['ofdm-clustering', 'ofdm-interpolation'].map((scheme) =>
  exposing(
    scheme,
    ['axes', 'square'],
    { nr: 3, nt: 3, subcarriers: 3 },
    { bits: 4, clusterSize: 2, snrDb: 8 },
    transposedPages,
  ),
);

export const caseSet: CaseSet = {
  flags: { square: 'Nr equals Nt: exposes a transposed H, which no size gives away.' },
  groups: [
    ...snrGroups('ofdm-clustering', TWO_CLUSTERS, { bits: 5, clusterSize: 2, criterion: 'mse' }),
    ...snrGroups('ofdm-interpolation', TWO_CLUSTERS, { bits: 5, clusterSize: 2, criterion: 'mse' }),
    ...snrGroups('ofdm-differential', TWO_CLUSTERS, { bits: 5, clusterSize: 2, rho: 0.75, criterion: 'mse' }),
    ...squareGroups,
  ],
};
