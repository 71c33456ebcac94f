import { COMBINERS } from '../../../worker/link/combiner.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { degenerateGroup, randomGroup, scaleGroups } from './drafts.ts';
import type { Draft, Group } from './group.ts';
import { combinerGroups, nearTieGroup } from './search-drafts.ts';

export const WIDE = { nr: 2, nt: 4 };
export const TALL = { nr: 3, nt: 2 };
export const SQUARE = { nr: 4, nt: 4 };

export function analytic(scheme: string, operation: string, name: string, flags: string[], drafts: Draft[]): Group {
  return { scheme, operation, name, origin: 'analytic', flags, drafts: () => drafts };
}

/** What every one-stream search meets. */
export function searchGroups(scheme: string, name: string, parameters: Body): Group[] {
  return [
    ...COMBINERS.map((combiner) => randomGroup(scheme, `${name}${combiner}`, WIDE, { ...parameters, combiner }, 6)),
    ...COMBINERS.map((combiner) => degenerateGroup(scheme, `${name}${combiner}`, WIDE, { ...parameters, combiner })),
    ...combinerGroups(scheme, SQUARE, parameters, 3),
    ...scaleGroups(scheme, `${name}mrc`, WIDE, parameters),
    nearTieGroup(scheme, `${name}mrc`, WIDE, parameters, 5),
    randomGroup(scheme, `${name}mrc`, { nr: 1, nt: 4 }, parameters, 4, ['one-antenna']),
  ];
}
