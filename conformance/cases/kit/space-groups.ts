// The vectors that every scheme gets from its space, with no design of its own.

import type { Random } from '../../../worker/link/random.ts';
import { type Feature, featuresOf, featuresUsed } from '../../../worker/scheme-kit/features.ts';
import type { Scheme } from '../../../worker/scheme-kit/scheme.ts';
import { drawFrom, givenParameters } from '../../../worker/scheme-kit/space.ts';
import { SCHEMES } from '../../../worker/schemes/registry.ts';
import { type Design, designsOf, drawnOperations, drawRequest, randomFor } from '../../suite/vectors/draw-request.ts';
import { cover, type Point, pairsOf } from './cover.ts';
import type { CaseSet, Draft, Group } from './group.ts';

/** Enough draws to meet the rarest pair of values. */
const DRAWS = 20_000;

type Candidate = Point & { readonly design: Design };

/** Roughly the bytes of a case: its channel and its precoder. */
function costOf({ setting }: Design): number {
  const { nr, nt, subcarriers = 1, parameters } = setting;
  const streams = Number(parameters.streams ?? parameters.directions ?? Math.min(nr, nt, 2));
  return 400 + JSON.stringify(parameters).length + 30 * subcarriers * nt * (nr + streams);
}

function candidates(scheme: Scheme, operation: string, features: readonly Feature[]): Candidate[] {
  const [space, random] = [designsOf(scheme, operation), randomFor(`${scheme.id}/${operation}/${features}`)];
  return Array.from({ length: DRAWS }, () => drawFrom(space, random, { features }))
    .filter((each) => each !== undefined)
    .map(({ drawn: design, picks }) => ({ design, covers: pairsOf(picks), cost: costOf(design) }));
}

/** A feature's group has only the pairs that the feature brings. */
function spaceGroup(scheme: Scheme, operation: string, feature?: Feature): Group {
  function drafts(random: Random): Iterable<Draft> {
    const plain = candidates(scheme, operation, []);
    const build = ({ design }: Candidate): Draft | undefined => drawRequest(scheme, operation, design, random);
    if (!feature) return cover(plain, build);
    const usesIt = ({ design }: Candidate): boolean =>
      featuresUsed(scheme, operation, givenParameters(design.setting)).includes(feature);
    const known = new Set(plain.flatMap(({ covers }) => covers));
    return cover(candidates(scheme, operation, [feature]).filter(usesIt), build, known);
  }
  const name = feature ? `space-${feature}` : 'space';
  return { scheme: scheme.id, operation, name, origin: 'generated', flags: ['space'], drafts };
}

/** `precoder` is left to the top-up: stored, it would hold each setting's precoder a second time. */
function groupsOf(scheme: Scheme): Group[] {
  const operations = drawnOperations(scheme).filter((operation) => operation !== 'precoder');
  const features = scheme.space ? featuresOf(scheme) : [];
  return [
    ...operations.map((operation) => spaceGroup(scheme, operation)),
    ...features.map((feature) => spaceGroup(scheme, 'feedback', feature)),
  ];
}

export const SPACE_CASES: CaseSet = {
  flags: {
    space: "Drawn from the scheme's whole space, with every pair of values: exposes a mistake in one kind of setting.",
    'close-call': 'The channel lies beside the border between two reports: exposes any other rule for choosing.',
    'frequency-selective': 'The subcarriers differ: exposes a choice made on some of them, or with wrong weights.',
  },
  groups: SCHEMES.flatMap(groupsOf),
};
