// How many subcarriers a report in a frame has, and so how long its field is.

import type { Layout } from './angles.ts';
import { byteCount } from './packing.ts';

/** 802.11ac, by width (20 to 160 MHz) and grouping (1, 2, 4). */
export const VHT_SUBCARRIERS = [
  [52, 30, 16],
  [108, 58, 30],
  [234, 122, 62],
  [468, 244, 124],
];

/** Those of them for which a multi-user report adds an SNR of 4 bits a stream. In 802.11ax it is all of them. */
export const VHT_SNR_SUBCARRIERS = [
  [30, 16, 10],
  [58, 30, 16],
  [122, 62, 32],
  [244, 124, 64],
];

/** 802.11ax over the whole band, by width and grouping (4, 16). */
export const HE_SUBCARRIERS = [
  [64, 20],
  [122, 32],
  [250, 64],
  [500, 128],
];

/** 802.11n without grouping. With it, the counts are those of 802.11ac. */
const HT_SUBCARRIERS = [56, 114];

/** A byte of average SNR for each stream, the angles, and a multi-user report's SNRs. */
export function fieldBytes(layout: Layout, subcarriers: number, snrSubcarriers = 0): number {
  return layout.streams + byteCount(layout, subcarriers) + Math.ceil((snrSubcarriers * layout.streams) / 2);
}

/** A warning if this many bytes are what a frame's whole field would have, with more than its angles. */
export function wholeFieldDoubt(layout: Layout, length: number): string | undefined {
  const vht = VHT_SUBCARRIERS.flat().map((count, k) => [count, VHT_SNR_SUBCARRIERS.flat()[k]]);
  const sizes = [
    ...vht,
    ...HE_SUBCARRIERS.flat().map((count) => [count, count]),
    ...HT_SUBCARRIERS.map((count) => [count, 0]),
  ];
  const isMultiUser = layout.slots[0]?.bits >= 7;
  const [count] =
    sizes.find(([count, snrs]) =>
      [0, isMultiUser ? snrs : 0].some((each) => fieldBytes(layout, count, each) === length),
    ) ?? [];
  if (count === undefined) return undefined;
  const angles = `bytes ${layout.streams} to ${layout.streams + byteCount(layout, count) - 1}, counted from 0`;
  return `feedback.bytes is as long as a whole report field of ${count} subcarriers, which starts with an SNR byte for each stream. If it is one, send only its angles: ${angles}. If not, give subcarriers.`;
}
