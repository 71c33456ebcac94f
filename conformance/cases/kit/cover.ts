// Chooses a few of many possible cases that between them cover as much as all do.

import type { Picks } from '../../../worker/scheme-kit/space.ts';

export interface Point {
  readonly covers: readonly string[];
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
 * Builds the point that covers the most that is new for its cost, until none covers more: greedy set cover. A point that cannot be
 * built is passed over. What is in `covered` needs no point.
 */
export function* cover<Candidate extends Point, Built>(
  points: readonly Candidate[],
  build: (point: Candidate) => Built | undefined,
  covered = new Set<string>(),
): Iterable<Built> {
  let open = points.map((point) => ({ point, covers: point.covers, worth: Number.POSITIVE_INFINITY }));
  for (;;) {
    let best: (typeof open)[number] | undefined;
    for (const each of open) {
      // Worth only falls, so a point that was worth less than the best needs no second look.
      if (each.worth <= (best?.worth ?? 0)) continue;
      each.covers = each.covers.filter((item) => !covered.has(item));
      each.worth = each.covers.length / Math.sqrt(each.point.cost);
      if (each.worth > (best?.worth ?? 0)) best = each;
    }
    if (!best) return;
    open = open.filter((each) => each !== best && each.worth > 0);
    const built = build(best.point);
    if (built === undefined) continue;
    for (const item of best.covers) covered.add(item);
    yield built;
  }
}
