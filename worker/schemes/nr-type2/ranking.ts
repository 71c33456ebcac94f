// The search's comparisons. They tie within about 1e-9, so that rounding noise never decides a report.

const POWER_LEVELS = 2 ** 30;
const TIE = 1e-9;

function largestOf(powers: ArrayLike<number>): number {
  let largest = Number.MIN_VALUE;
  for (let at = 0; at < powers.length; at++) if (powers[at] > largest) largest = powers[at];
  return largest;
}

/** The first position of `byFallingPower`. */
export function strongestIn(powers: ArrayLike<number>): number {
  const largest = largestOf(powers);
  for (let at = 0; at < powers.length; at++) if ((1 - powers[at] / largest) * POWER_LEVELS < 0.5) return at;
  return 0;
}

/** Positions by falling power, the lower position first on a tie. */
export function byFallingPower(powers: ArrayLike<number>): number[] {
  const count = powers.length;
  const largest = largestOf(powers);
  // One number holds both the rounded power and the position, so the sort needs no comparator.
  const keys = new Float64Array(count);
  for (let at = 0; at < count; at++) keys[at] = Math.round((1 - powers[at] / largest) * POWER_LEVELS) * count + at;
  keys.sort();
  const order: number[] = [];
  for (let at = 0; at < count; at++) order.push(keys[at] % count);
  return order;
}

/** The `count` positions of most power, rising, and their total. */
export function strongestOf(powers: ArrayLike<number>, count: number): { members: number[]; power: number } {
  const members = byFallingPower(powers)
    .slice(0, count)
    .sort((a, b) => a - b);
  return { members, power: members.reduce((sum, at) => sum + powers[at], 0) };
}

/** The position of the level nearest to `value` among rising levels, the higher on a tie. */
export function nearestOf(levels: readonly number[], value: number): number {
  let level = 0;
  while (level + 1 < levels.length && value >= (levels[level] + levels[level + 1]) / 2 - TIE) level++;
  return level;
}
