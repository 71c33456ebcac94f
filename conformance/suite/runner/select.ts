import type { Precision } from '../../../worker/scheme-kit/tolerance.ts';
import type { Case } from '../vectors/format.ts';
import { loadCases, loadManifest } from '../vectors/load.ts';
import { loadTargets, type SerTarget } from '../vectors/ser-target.ts';
import { type Fresh, freshCases, freshIds } from './fresh.ts';
import { filterMatcher, requireFiltersMatch } from './glob.ts';

export interface Choice {
  readonly filters: readonly string[];
  readonly precision: Precision;
  readonly fresh?: Fresh;
}

export interface Selection {
  readonly vectorVersion: string;
  readonly cases: readonly Case[];
  readonly targets: readonly SerTarget[];
  /** Selected or not. */
  readonly allIds: readonly string[];
  /** How many golden vectors and targets each rule left out. */
  readonly leftOut: { readonly byFilter: number; readonly byPrecision: number };
}

export function isInvalidCase({ expected }: Case): boolean {
  return expected.error !== undefined;
}

export function selectCases({ filters, precision, fresh }: Choice): Selection {
  const manifest = loadManifest();
  const golden = loadCases(manifest);
  const targets = loadTargets();
  const allIds = [...[...golden, ...targets].map(({ id }) => id), ...(fresh ? freshIds(fresh) : [])];
  requireFiltersMatch(filters, allIds);
  const isWanted = filterMatcher(filters);
  const wanted = golden.filter(({ id }) => isWanted(id));
  const applicable = wanted.filter(({ precisions }) => precisions.includes(precision));
  const byFilter = [...golden, ...targets].filter(({ id }) => !isWanted(id)).length;
  return {
    vectorVersion: manifest.version,
    cases: [...applicable, ...(fresh ? freshCases(fresh, isWanted) : [])],
    targets: targets.filter(({ id }) => isWanted(id)),
    allIds,
    leftOut: { byFilter, byPrecision: wanted.length - applicable.length },
  };
}
