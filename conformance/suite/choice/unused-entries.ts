// Finds the ranks and table entries that a receiver never reports, though they are often the best.

import type { RatedReport } from '../../../worker/entry/grading.ts';
import type { Scheme } from '../../../worker/entry/operations.ts';
import type { UnusedEntry } from '../reports/loss.ts';
import { RATE_TIE } from './findings.ts';
import type { Measured } from './measure.ts';

/** A receiver that finds the best entry only every other time still misses it this often once in 4,000. */
const OFTEN = 12;

type Entry = Omit<UnusedEntry, 'scheme' | 'timesBest'>;

function entriesIn({ rank, feedback }: RatedReport, ports: number, fields: readonly string[]): Entry[] {
  return fields.flatMap((field) => {
    const values: unknown[] = [Object(feedback)[field] ?? []].flat();
    return [...new Set(values)].map((value) => ({ ports, rank, field, value: Number(value) }));
  });
}

export function unusedEntries(scheme: Scheme, reports: readonly Measured[]): UnusedEntry[] {
  const fields = scheme.freeChoice?.indexFields ?? [];
  const timesBest = new Map<string, number>();
  const used = new Set<string>();
  function tally(own: readonly Entry[], best: readonly Entry[], isAsGood: boolean): void {
    const bestKeys = best.map((entry) => JSON.stringify(entry));
    for (const key of bestKeys) timesBest.set(key, (timesBest.get(key) ?? 0) + 1);
    // Entries may be one another's equals, as with exchanged columns, and then either stands for both.
    for (const key of [...own.map((entry) => JSON.stringify(entry)), ...(isAsGood ? bestKeys : [])]) used.add(key);
  }
  for (const report of reports) {
    const { ports, rank, rate, best, bestOfRank, hasChosenRank, feedback } = report;
    if (hasChosenRank) tally([{ ports, rank }], [{ ports, rank: best.rank }], rate >= best.rate * (1 - RATE_TIE));
    if (feedback === undefined) continue;
    const isAsGood = rate >= bestOfRank.rate * (1 - RATE_TIE);
    tally(entriesIn(report, ports, fields), entriesIn(bestOfRank, ports, fields), isAsGood);
  }
  return [...timesBest]
    .filter(([key, count]) => count >= OFTEN && !used.has(key))
    .map(([key, count]): UnusedEntry => ({ scheme: scheme.id, ...JSON.parse(key), timesBest: count }))
    .sort((a, b) => a.ports - b.ports || a.rank - b.rank || (a.value ?? 0) - (b.value ?? 0));
}
