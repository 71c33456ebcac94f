import { expect, it } from 'vitest';
import { loadCases, loadManifest } from '../suite/vectors/load.ts';
import { buildGroup, firstDifference } from './build-cases.ts';
import { CASE_SETS } from './registry.ts';

// Building a group also checks the reference against the answers that paper and analytic cases know beforehand.
it('has a definition for each committed case, and no definition without its case', () => {
  const withdrawn = new Set(loadManifest().withdrawn.map(({ id }) => id));
  const built = CASE_SETS.flatMap(({ groups }) => groups.flatMap(buildGroup)).filter(({ id }) => !withdrawn.has(id));
  const committed = new Map(loadCases().map((each) => [each.id, each]));
  expect(built.map(({ id }) => id).sort()).toEqual([...committed.keys()].sort());
  const changed = built.flatMap(
    (each) => firstDifference(JSON.parse(JSON.stringify(each)), committed.get(each.id), 1e-8, each.id) ?? [],
  );
  expect(changed).toEqual([]);
});
