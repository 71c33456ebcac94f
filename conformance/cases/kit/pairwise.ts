// A few points of a space among which every pair of values occurs.

import type { Picks } from '../../../worker/scheme-kit/space.ts';

export interface Point {
  readonly picks: Picks;
  /** What a case there costs, in any unit. */
  readonly cost: number;
}

/** Each value by itself too, for a space of one axis. */
export function pairsOf(picks: Picks): string[] {
  const values = Object.entries(picks)
    .map(([axis, value]) => `${axis}=${value}`)
    .sort();
  return values.flatMap((first, at) => values.slice(at).map((second) => `${first} ${second}`));
}

/**
 * Builds the point with the most new pairs for its cost, until none has any: greedy set cover. A point that cannot be
 * built is passed over. The pairs in `covered` need no point.
 */
export function* coverPairs<Candidate extends Point, Built>(
  points: readonly Candidate[],
  build: (point: Candidate) => Built | undefined,
  covered = new Set<string>(),
): Iterable<Built> {
  let open = points.map((point) => ({ point, pairs: pairsOf(point.picks), worth: Number.POSITIVE_INFINITY }));
  for (;;) {
    let best: (typeof open)[number] | undefined;
    for (const each of open) {
      // Worth only falls, so a point that was worth less than the best needs no second look.
      if (each.worth <= (best?.worth ?? 0)) continue;
      each.pairs = each.pairs.filter((pair) => !covered.has(pair));
      each.worth = each.pairs.length / Math.sqrt(each.point.cost);
      if (each.worth > (best?.worth ?? 0)) best = each;
    }
    if (!best) return;
    open = open.filter((each) => each !== best && each.worth > 0);
    const built = build(best.point);
    if (built === undefined) continue;
    for (const pair of best.pairs) covered.add(pair);
    yield built;
  }
}
