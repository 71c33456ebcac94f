// Codebook subset restriction for Type I, TS 38.214 clauses 5.2.2.2.1 and 5.2.2.2.2: a bitmap of the beams in use.
import { InputError } from '../../messages/input-error.ts';
import type { Table } from './standard.ts';
import { gridOf, type Layout, tableOf } from './type1-layout.ts';

/** Two ports have no beams. Their bitmap has a bit for each of the four entries of one layer, then of the two of two. */
const TWO_PORT_BITS = [4, 2];

export function bitmapLength({ panel, ports }: Pick<Layout, 'panel' | 'ports'>): number {
  const { across, up } = gridOf(panel);
  return ports === 2 ? TWO_PORT_BITS[0] + TWO_PORT_BITS[1] : across * up;
}

export function requireBitmapLength(bitmap: string, layout: Layout): void {
  const length = bitmapLength(layout);
  if (bitmap.length === length) return;
  const unit = layout.ports === 2 ? 'entry of the table for two ports' : 'beam, N1·O1·N2·O2';
  const message = `subsetRestriction must have ${length} characters, one for each ${unit}, but it has ${bitmap.length}.`;
  throw new InputError('subsetRestriction', message);
}

/** As RRC writes it, the last character is a₀. */
function isSet(bitmap: string, bit: number): boolean {
  return bitmap[bitmap.length - 1 - bit] === '1';
}

/** A half beam ṽ_{l,m} is as wide as v_{2l,m} and its two neighbours, and needs the bits of all three. */
function bitsOfBeam(layout: Layout, beam: number): number[] {
  if (!layout.hasHalfBeams) return [beam];
  const { across, up } = gridOf(layout.panel);
  return [-up, 0, up].map((shift) => (beam + shift + across * up) % (across * up));
}

/** For each layer of an entry, the bits that it needs. */
export function neededBits(layout: Layout, entry: number): number[][] {
  const { cols, layers, beams } = tableOf(layout).codewords;
  if (layout.ports === 2) return [[(cols === 1 ? 0 : TWO_PORT_BITS[0]) + entry]];
  return Array.from(layers.subarray(entry * cols, (entry + 1) * cols), (column) => bitsOfBeam(layout, beams[column]));
}

/** The table, with every entry barred that needs a bit which is 0. */
export function restrictedTable(layout: Layout, bitmap: string): Table {
  const table = tableOf(layout);
  const { pages, cols, layers, beams } = table.codewords;
  const lacksAny = (bits: readonly number[]): number => Number(bits.some((bit) => !isSet(bitmap, bit)));
  const barred = new Uint8Array(pages);
  if (layout.ports === 2) return { ...table, barred: barred.map((_, entry) => lacksAny(neededBits(layout, entry)[0])) };
  const barredBeams = new Uint8Array(bitmap.length).map((_, beam) => lacksAny(bitsOfBeam(layout, beam)));
  for (let k = 0; k < layers.length; k++) barred[Math.floor(k / cols)] |= barredBeams[beams[layers[k]]];
  return { ...table, barred };
}

/** Throws an `InputError` if one of the subbands' entries is barred. */
export function requireUnrestricted(layout: Layout, bitmap: string, entries: readonly number[]): void {
  const needed = [...new Set(entries)].map((entry) => neededBits(layout, entry));
  const firstClear = (bits: readonly number[]): number | undefined => bits.find((bit) => !isSet(bitmap, bit));
  const ofFirstBeam = firstClear(needed.flatMap(([bits]) => bits));
  const bit = ofFirstBeam ?? firstClear(needed.flat(2));
  if (bit === undefined) return;
  const { up } = gridOf(layout.panel);
  const subject = layout.ports === 2 ? 'this entry' : `the beam (l, m) = (${Math.floor(bit / up)}, ${bit % up})`;
  const place = `bit a(${bit}), which is character ${bitmap.length - bit} of ${bitmap.length}`;
  const doubt =
    ofFirstBeam === undefined
      ? ' That is an offset beam, not the first. Some implementations test only the first, and would allow this report.'
      : '';
  throw new InputError(
    'feedback',
    `feedback is outside the standard: subsetRestriction bars ${subject} with a 0 at ${place}.${doubt}`,
  );
}
