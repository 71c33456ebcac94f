// What the designs of the schemes that follow singular vectors share.

import { readJsonArray } from '../../../worker/formats/json/json-array.ts';
import type { Matrix } from '../../../worker/math/matrix.ts';
import { rightSingularSystem } from '../../../worker/math/singular.ts';
import type { Body } from '../../../worker/operations/context.ts';

export const SIZES = [
  { nr: 2, nt: 4 },
  { nr: 3, nt: 2 },
  { nr: 3, nt: 3 },
  { nr: 4, nt: 8 },
];

export function channelOf(request: Body): Matrix {
  const { shape, re, im } = readJsonArray(request.channel, 'channel').array;
  return { rows: shape[0], cols: shape[1], re, im };
}

export function hasCloseSingularValues(rank: number): (request: Body) => boolean {
  return (request) => {
    const { values } = rightSingularSystem(channelOf(request), 0);
    return values[rank] > 0.85 * values[rank - 1];
  };
}
