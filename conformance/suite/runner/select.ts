import type { Precision } from '../../../worker/entry/grading.ts';
import { InputError } from '../../../worker/entry/messages.ts';
import { SCHEMES, type Scheme } from '../../../worker/entry/operations.ts';
import { DRAWN_SINCE, FRESH_MARK, unscoped } from '../vectors/drawn-ids.ts';
import { type Case, versionOf } from '../vectors/format.ts';
import { loadCases, loadManifest } from '../vectors/load.ts';
import { loadTargets, type SerTarget } from '../vectors/ser-target.ts';
import { drawnIds } from './drawn.ts';
import { type ExcludeOptions, requireExcludesMatch } from './exclusions.ts';
import { type Fresh, firstFreshCases, firstFreshIds } from './fresh.ts';
import { filterMatcher, globMatcher, requireFiltersMatch } from './glob.ts';

export interface Choice extends ExcludeOptions {
  readonly filters: readonly string[];
  readonly precision: Precision;
  readonly fresh?: Fresh;
  /** By default the latest, or the one that a file of answers is for. */
  readonly vectorVersion?: number;
  /** For an export and its file of answers, which cannot be asked for theirs. */
  readonly capabilities?: unknown;
}

/** What is known before the implementation has been asked what it can do. */
export interface Selection {
  readonly vectorVersion: string;
  readonly cases: readonly Case[];
  readonly targets: readonly SerTarget[];
  /** Selected or not. */
  readonly allIds: readonly string[];
  /** How many golden vectors and targets each rule left out. */
  readonly leftOut: { readonly byFilter: number; readonly byPrecision: number; readonly byVersion: number };
}

let loaded: readonly Case[] | undefined;

export function storedCases(version = Number.POSITIVE_INFINITY): Case[] {
  loaded ??= loadCases();
  return loaded.filter((testCase) => versionOf(testCase) <= version);
}

/** The schemes that a version of the vectors has. */
export function schemesOf(version: number): Scheme[] {
  const ids = new Set(storedCases(version).map(({ scheme }) => scheme));
  return SCHEMES.filter(({ id }) => ids.has(id));
}

export function isInvalidCase({ expected }: Case): boolean {
  return expected.error !== undefined;
}

function readVersion(asked: number | undefined): number {
  const latest = Number(loadManifest().version);
  if (asked === undefined || (Number.isInteger(asked) && asked >= 1 && asked <= latest)) return asked ?? latest;
  throw new InputError('vector-version', `There is no version ${asked} of the vectors. Give one from 1 to ${latest}.`);
}

/** Later versions draw other fresh cases, and run those of the first only for a filter that asks for them by name. */
function wantsFirstFresh(
  filters: readonly string[],
  version: number,
  laterIds: readonly string[],
): (id: string) => boolean {
  if (version < DRAWN_SINCE) return filterMatcher(filters);
  const laterFresh = laterIds.filter((id) => id.includes(FRESH_MARK));
  const naming = filters.filter((filter) => !laterFresh.some(globMatcher(filter)));
  return naming.length > 0 ? filterMatcher(naming) : () => false;
}

export function selectCases(choice: Choice): Selection {
  const { filters, precision, fresh, vectorVersion } = choice;
  const version = readVersion(vectorVersion);
  const [golden, targets, schemes] = [storedCases(), loadTargets(), schemesOf(version)];
  const drawn = SCHEMES.flatMap((scheme) => drawnIds(scheme, fresh));
  const allIds = [
    ...[...golden, ...targets].map(({ id }) => id),
    ...drawn,
    ...(fresh ? firstFreshIds(schemesOf(1), fresh) : []),
  ];
  requireFiltersMatch(filters.map(unscoped), allIds);
  requireExcludesMatch(choice, allIds);
  const isWanted = filterMatcher(filters);
  const wanted = golden.filter(({ id }) => isWanted(id));
  const inVersion = wanted.filter((testCase) => versionOf(testCase) <= version);
  const applicable = inVersion.filter(({ precisions }) => precisions.includes(precision));
  const firstFresh = fresh ? firstFreshCases(schemesOf(1), fresh, wantsFirstFresh(filters, version, drawn)) : [];
  return {
    vectorVersion: String(version),
    cases: [...applicable, ...firstFresh],
    targets: targets.filter(({ id, scheme }) => isWanted(id) && schemes.some((each) => each.id === scheme)),
    allIds,
    leftOut: {
      byFilter: [...storedCases(version), ...targets].filter(({ id }) => !isWanted(id)).length,
      byPrecision: inVersion.length - applicable.length,
      byVersion: wanted.length - inVersion.length,
    },
  };
}
