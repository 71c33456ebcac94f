// Cases that each catch one wrong implementation which the other cases let through, or catch only by luck.

import { readJsonArray } from '../../../worker/formats/json/json-array.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { exposing } from '../kit/exposing-groups.ts';
import type { CaseSet } from '../kit/group.ts';

function firstSubcarrier({ channel }: Body): Body {
  const { shape, re, im } = readJsonArray(channel, 'channel').array;
  const length = shape[1] * shape[2];
  return {
    channel: { shape: [1, shape[1], shape[2]], re: re.slice(0, length), im: im.slice(0, length) },
    subcarriers: 1,
  };
}

const widebandGroups = ['lte-downlink', 'nr-uplink'].map((scheme) =>
  exposing(
    scheme,
    ['mean', 'wideband'],
    { nr: 1, nt: 4, subcarriers: 6 },
    { streams: 1, subcarriers: 6 },
    firstSubcarrier,
  ),
);

export const caseSet: CaseSet = { groups: [...widebandGroups] };
