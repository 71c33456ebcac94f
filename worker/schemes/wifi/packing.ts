import type { Layout } from './angles.ts';

export function byteCount({ bits }: Layout, subcarriers: number): number {
  return Math.ceil((subcarriers * bits) / 8);
}

/**
 * Packs reports of so many subcarriers each, one after another. In a report, subcarrier follows subcarrier without a
 * gap, each level least significant bit first; zeros fill its last byte.
 */
export function packReports(
  layout: Layout,
  levels: ArrayLike<number>,
  reports: number,
  subcarriers: number,
): Int32Array {
  const widths = Int32Array.from(layout.slots, ({ bits }) => bits);
  const bytes = new Int32Array(reports * byteCount(layout, subcarriers));
  for (let report = 0, source = 0, target = 0; report < reports; report++) {
    let pending = 0;
    let pendingBits = 0;
    for (let subcarrier = 0; subcarrier < subcarriers; subcarrier++) {
      for (let k = 0; k < widths.length; k++) {
        pending |= levels[source++] << pendingBits;
        for (pendingBits += widths[k]; pendingBits >= 8; pendingBits -= 8, pending >>= 8)
          bytes[target++] = pending & 0xff;
      }
    }
    if (pendingBits > 0) bytes[target++] = pending;
  }
  return bytes;
}

/** One report, from a list of levels for each subcarrier. */
export function pack(layout: Layout, levels: readonly (readonly number[])[]): number[] {
  return Array.from(packReports(layout, levels.flat(), 1, levels.length));
}

export function unpack({ slots }: Layout, bytes: ArrayLike<number>, subcarriers: number): number[][] {
  let position = 0;
  return Array.from({ length: subcarriers }, () =>
    slots.map(({ bits }) => {
      // A level has at most nine bits, so two bytes hold it.
      const window = bytes[position >> 3] | ((bytes[(position >> 3) + 1] ?? 0) << 8);
      const level = (window >> (position & 7)) & (2 ** bits - 1);
      position += bits;
      return level;
    }),
  );
}
