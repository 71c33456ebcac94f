// The cases that are drawn inside an implementation's capabilities: the top-up, each table's entries, and fresh ones.

import { drawFrom, type Scheme } from '../../../worker/entry/operations.ts';
import { generatedCase } from '../vectors/complete.ts';
import { designsOf, drawnOperations, drawRequest, entriesOf, randomFor } from '../vectors/draw-request.ts';
import { drawnId } from '../vectors/drawn-ids.ts';
import type { Case } from '../vectors/format.ts';
import type { Fresh } from './fresh.ts';
import type { DeclaredSpace } from './narrowing.ts';
import { tableCases } from './table-cases.ts';

/** The cases from a scheme's space that each operation gets in a plain run, stored vectors included. */
export const LEAST_CASES = 200;
/** The top-up goes on to so many for an operation whose failures are too few to locate. */
const FOLLOW_UP_END = 1000;
/** Large channels get fewer: case n of a top-up has at most this many channel entries over n. */
const TOP_UP_ENTRIES = 400_000;
/** The stored degenerate channels have a few sizes, which limits may rule out. So under limits the top-up has some. */
const DEGENERATE_EVERY = 10;
/** Draws after which a case is given up, and such cases in a row after which nothing of the space is taken to be left. */
const MOST_DRAWS = 500;
const MOST_MISSES = 3;

export interface DrawOptions {
  readonly fresh?: Fresh;
  /** Whether to draw the cases that a plain run adds to the vectors. */
  readonly withTopUp: boolean;
  /** Every stored vector of the version, so that the top-up is the same under any filter. */
  readonly stored: readonly Case[];
  isLacking(route: string): boolean;
  isWanted(id: string): boolean;
}

interface Group {
  readonly name: string;
  readonly flag: string;
  readonly first?: number;
  readonly count: number;
  readonly entries: number;
}

function topUpGroup(count: number): Group {
  return { name: 'top-up', flag: 'space', count, entries: TOP_UP_ENTRIES };
}

function freshGroup({ count, seed }: Fresh = { count: 0, seed: 0 }): Group {
  return { name: `fresh-${seed}`, flag: 'fresh', count, entries: Number.POSITIVE_INFINITY };
}

function drawCase(declared: DeclaredSpace, id: string, group: Group, number: number): Case | undefined {
  const { scheme } = declared;
  const operation = id.split('/')[1];
  const random = randomFor(id);
  const isDegenerate = declared.isLimited && group.name === 'top-up' && (number + 1) % DEGENERATE_EVERY === 0;
  const degenerate = isDegenerate ? (number + 1) / DEGENERATE_EVERY : undefined;
  for (let draw = 0; draw < MOST_DRAWS; draw++) {
    const design = drawFrom(designsOf(scheme, operation), random, declared.bounds(random))?.drawn;
    if (!design || number * entriesOf(design.setting) > group.entries) continue;
    const drawn =
      declared.mayHold(operation, design.setting) && drawRequest(scheme, operation, { ...design, degenerate }, random);
    if (drawn && declared.holds(operation, drawn.request))
      return generatedCase(id, drawn.request, [group.flag, ...drawn.flags]);
  }
  return undefined;
}

function* drawGroup(
  declared: DeclaredSpace,
  operation: string,
  group: Group,
  isWanted: DrawOptions['isWanted'],
): Iterable<Case> {
  for (let number = group.first ?? 0, misses = 0; number < group.count && misses < MOST_MISSES; number++) {
    const id = drawnId(`${declared.scheme.id}/${operation}`, group.name, declared.scope, number);
    if (!isWanted(id)) continue;
    const drawn = drawCase(declared, id, group, number);
    misses = drawn ? 0 : misses + 1;
    if (drawn) yield drawn;
  }
}

function operationsOf(declared: DeclaredSpace, { isLacking }: DrawOptions): string[] {
  const { scheme } = declared;
  return drawnOperations(scheme).filter((name) => declared.serves(name) && !isLacking(`${scheme.id}/${name}`));
}

export function drawFollowUps(declared: DeclaredSpace, options: DrawOptions): Case[] {
  const group = { ...topUpGroup(FOLLOW_UP_END), first: LEAST_CASES };
  return operationsOf(declared, options).flatMap((name) => [...drawGroup(declared, name, group, options.isWanted)]);
}

export function drawCases(declared: DeclaredSpace, options: DrawOptions): Case[] {
  const { scheme } = declared;
  const varied = options.stored.filter((each) => each.scheme === scheme.id && each.flags.includes('space'));
  const lacking = (operation: string): number =>
    LEAST_CASES -
    varied.filter((each) => each.operation === operation && declared.holds(operation, each.request)).length;
  return operationsOf(declared, options).flatMap((operation) => [
    ...(options.withTopUp ? drawGroup(declared, operation, topUpGroup(lacking(operation)), options.isWanted) : []),
    ...(options.withTopUp && operation === 'feedback' ? tableCases(declared, options.isWanted) : []),
    ...drawGroup(declared, operation, freshGroup(options.fresh), options.isWanted),
  ]);
}

/** The ids that these cases have where nothing is declared. Only the first case of a table is listed. */
export function drawnIds(scheme: Scheme, fresh?: Fresh): string[] {
  const groups = [topUpGroup(LEAST_CASES), freshGroup(fresh)];
  const idsOf = (operation: string, { name, count }: Group): string[] =>
    Array.from({ length: count }, (_, number) => drawnId(`${scheme.id}/${operation}`, name, '', number));
  return [
    ...drawnOperations(scheme).flatMap((operation) => groups.flatMap((group) => idsOf(operation, group))),
    ...(scheme.tables?.() ?? []).map((_, table) => drawnId(`${scheme.id}/feedback`, `table-${table}`, '', 0)),
  ];
}
