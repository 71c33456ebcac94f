// Builders of groups that are each aimed at one wrong implementation.

import { grade } from '../../../worker/grading/grade.ts';
import { toDb } from '../../../worker/link/decibels.ts';
import type { Random } from '../../../worker/link/random.ts';
import { orthonormalised, scaleColumn } from '../../../worker/math/columns.ts';
import { adjoint, multiply, zeros } from '../../../worker/math/matrix.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { LOCAL_LIMITS } from '../../../worker/operations/limits.ts';
import type { ChannelSize } from '../../../worker/scheme-kit/scheme.ts';
import { findScheme } from '../../../worker/schemes/registry.ts';
import { gridJson } from '../../suite/vectors/channels.ts';
import { answerOf, sizeName } from './drafts.ts';
import { type Draft, forever, type Group } from './group.ts';
import { siftedGroup } from './search-drafts.ts';

/** Channels on which the feedback for the request that mistaken code sees fails even at `fixed16`. */
export function exposing(
  scheme: string,
  [name, flag]: readonly [name: string, flag: string],
  size: ChannelSize,
  parameters: Body,
  seen: (request: Body) => Body,
): Group {
  const keep = (request: Body): boolean => {
    const { feedback } = answerOf(scheme, 'feedback', { ...request, ...seen(request) });
    const exchange = { scheme: findScheme(scheme), operation: 'feedback', request, response: { feedback } };
    return grade(exchange, 'fixed16', { limits: LOCAL_LIMITS }).verdict === 'fail';
  };
  return siftedGroup(scheme, name, size, parameters, { flag, count: 4, keep });
}

/** Between 5 and 15 dB an SNR and its decibels are nearly the same number. At 0.25 dB they are 6 dB apart. */
export function snrGroups(scheme: string, size: ChannelSize, parameters: Body): Group[] {
  return [
    exposing(scheme, ['decibels', 'snr'], size, { ...parameters, snrDb: 0.25 }, () => ({ snrDb: toDb(0.25) })),
    exposing(scheme, ['shared', 'snr'], size, { ...parameters, snrDb: 3 }, () => ({ snrDb: 3 + toDb(2) })),
  ];
}

/** The singular value after the last stream's is 0.2 % smaller, so a power iteration needs some 1,000 steps. */
export function narrowGapGroup(scheme: string, streams: number, parameters: Body): Group {
  const size = { nr: 3, nt: 4 };
  const singularValues = [3, 2, 1.996, 1].slice(2 - streams);
  const draw = (random: Random): Draft => {
    const [U, V] = [size.nr, size.nt].map((rows) => orthonormalised(random.fillComplexNormal(zeros(rows, size.nr))));
    for (let k = 0; k < size.nr; k++) scaleColumn(U, k, singularValues[k]);
    return { request: { ...parameters, channel: gridJson(multiply(U, adjoint(V))) } };
  };
  const drafts = (random: Random): Iterable<Draft> => forever(() => draw(random));
  const name = `${sizeName(size)}-narrow-gap`;
  return {
    scheme,
    operation: 'feedback',
    name,
    origin: 'generated',
    flags: ['slow-convergence', 'complex'],
    count: 3,
    drafts,
  };
}
