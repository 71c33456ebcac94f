// The part of what an implementation declares that no graded case reached.

import { MAX_AXES } from '../../../worker/entry/formats.ts';
import { shortList } from '../../../worker/entry/messages.ts';
import type { Scheme } from '../../../worker/entry/operations.ts';
import { counted, groupBy } from '../reports/wording.ts';
import { drawnOperations } from '../vectors/draw-request.ts';
import {
  type Alternative,
  alternativesOf,
  type Capabilities,
  channelSize,
  isAllowed,
  type Limit,
} from './capabilities.ts';
import { LEAST_CASES } from './drawn.ts';
import { filterMatcher } from './glob.ts';
import { DeclaredSpace } from './narrowing.ts';
import type { Outcome } from './run-cases.ts';
import { routeOf } from './run-chosen.ts';
import { isInvalidCase, schemesOf } from './select.ts';

type Fields = Readonly<Record<string, unknown>>;

function missedValues(name: string, limit: Limit, values: readonly unknown[]): string[] {
  if (Array.isArray(limit)) {
    const missed = limit.filter((value) => !values.includes(value));
    return missed.length > 0 ? [`${name} ${shortList(missed.map(String))}`] : [];
  }
  const numbers = [...new Set(values)].filter((value) => typeof value === 'number');
  if (numbers.length === 0) return [`any ${name}`];
  const [least, most] = [Math.min(...numbers), Math.max(...numbers)];
  return [
    ...(least > (limit.min ?? least) ? [`${name} below ${least}`] : []),
    ...(most < (limit.max ?? most) ? [`${name} above ${most}`] : []),
  ];
}

function missedOf(scheme: Scheme, { limits }: Alternative, requests: readonly Fields[]): string[] {
  const valuesOf = (request: Fields, name: string): unknown[] => [request[name] ?? []].flat(MAX_AXES);
  const entries = Object.entries(limits);
  const inside = requests.filter((request) =>
    entries.every(([name, limit]) => valuesOf(request, name).every((value) => isAllowed(value, limit))),
  );
  const hasField = (name: string): boolean =>
    ['nr', 'nt', ...(scheme.wideband ? ['subcarriers'] : []), ...Object.keys(scheme.parameters.shape)].includes(name);
  return entries
    .filter(([name]) => hasField(name))
    .flatMap(([name, limit]) =>
      missedValues(
        name,
        limit,
        inside.flatMap((request) => valuesOf(request, name)),
      ),
    );
}

/** Sentences on each declared operation that the filters take whole, and that got few cases or missed a declared value. */
export function describeUnreached(
  capabilities: Capabilities,
  filters: readonly string[],
  version: number,
  outcomes: readonly Outcome[],
): string[] {
  const graded = outcomes.filter(({ testCase, result }) => result.status !== 'unsupported' && !isInvalidCase(testCase));
  const byRoute = groupBy(graded, routeOf);
  const isWhole = filterMatcher(filters);
  return schemesOf(version).flatMap((scheme) =>
    drawnOperations(scheme).flatMap((operation) => {
      const route = `${scheme.id}/${operation}`;
      if (!isWhole(`${route}/`) || !new DeclaredSpace(scheme, capabilities).serves(operation)) return [];
      const requests = (byRoute.get(route) ?? []).map(({ testCase: { request } }) => ({
        ...channelSize(request),
        ...request,
        operation,
      }));
      // Without a list of schemes, declining every case is how an implementation says that it lacks one.
      if (requests.length === 0)
        return capabilities.schemes && capabilities.only ? [`${route} is declared, but got no case.`] : [];
      const missed = new Set(
        alternativesOf(capabilities, scheme.id).flatMap((each) => missedOf(scheme, each, requests)),
      );
      const isShort = version > 1 && requests.length < LEAST_CASES;
      return [
        ...(missed.size > 0 ? [`Declared, but in no case of ${route}: ${[...missed].join('; ')}.`] : []),
        ...(isShort && capabilities.only ? [`${route} got only ${counted(requests.length, 'case')}.`] : []),
      ];
    }),
  );
}
