// Type I `feedback` cases in which single bits of `subsetRestriction` decide the report.
import type { Random } from '../../../worker/link/random.ts';
import { bitmapLength, neededBits } from '../../../worker/schemes/3gpp/subset-restriction.ts';
import { entryAt, tableOf } from '../../../worker/schemes/3gpp/type1-layout.ts';
import type { Draft, Group } from '../kit/group.ts';
import { winningDraft } from './lte-nr-drafts.ts';
import { bitmapOf, type NamedTable } from './type1-options.ts';

/** An entry, by its indices. −1 is the last value of an index. */
export type NamedEntry = readonly [table: NamedTable, indices: readonly number[]];

/** The bitmaps to try on an entry that needs these bits. */
type Bitmaps = (needed: readonly number[], length: number) => string[];

function draftsFor(random: Random, [{ fields, layout }, indices]: NamedEntry, bitmaps: Bitmaps): Draft[] {
  const { counts } = layout;
  const entry = entryAt(
    indices.map((index, k) => (index < 0 ? counts[k] + index : index)),
    counts,
  );
  const winner = winningDraft(random, tableOf(layout), entry, fields);
  if (!winner) throw new Error(`No channel was found on which entry ${entry} of ${layout.name} clearly wins.`);
  const needed = [...new Set(neededBits(layout, entry).flat())];
  return bitmaps(needed, bitmapLength(layout)).map((subsetRestriction) => ({
    request: { ...winner.request, subsetRestriction },
  }));
}

/**
 * Channels on which each entry would win. In `one-barred-bit`, each bit that it needs is cleared in turn, which exposes
 * a bit that is not tested. In `only-needed-bits` all others are cleared, which exposes a bit that is tested in excess.
 */
export function decidingBitGroups(scheme: string, entries: readonly NamedEntry[]): Group[] {
  const group = (name: string, bitmaps: Bitmaps): Group => ({
    scheme,
    operation: 'feedback',
    name,
    origin: 'generated',
    flags: ['restriction'],
    drafts: (random) => entries.flatMap((entry) => draftsFor(random, entry, bitmaps)),
  });
  return [
    group('one-barred-bit', (needed, length) => needed.map((barred) => bitmapOf(length, (bit) => bit !== barred))),
    group('only-needed-bits', (needed, length) => [bitmapOf(length, (bit) => needed.includes(bit))]),
  ];
}
