// The MIMO Control field, which says what an 802.11ac (VHT) or 802.11ax (HE) compressed beamforming report holds.

import { type Layout, layoutOf } from '../../schemes/wifi/angles.ts';
import { fieldBytes, HE_SUBCARRIERS, VHT_SNR_SUBCARRIERS, VHT_SUBCARRIERS } from '../../schemes/wifi/frame-sizes.ts';

export interface MimoControl {
  readonly standard: 'vht' | 'he';
  readonly layout: Layout;
  readonly bandwidthMhz: number;
  readonly grouping: number;
  readonly isMultiUser: boolean;
  /** A long report comes in segments, which count down. */
  readonly isFirstSegment: boolean;
  readonly segmentsLeft: number;
  /** The number of the sounding, which a report's segments share. */
  readonly token: number;
  /** From the category to the report. */
  readonly headerBytes: number;
  /** The subcarriers of a report field of this length, or undefined if none or several fit. */
  subcarriersIn(length: number): number | undefined;
}

/** Why a frame that is a beamforming report gives no angles. */
export type NoAngles = 'other-standard' | 'empty' | 'malformed';

const CATEGORY = { ht: 7, vht: 21, he: 30, eht: 36 };
const HT_REPORT_ACTIONS = [4, 5, 6];
const HE_CQI_ONLY = 2;

/** The last 26-tone resource unit of each width. */
const HE_LAST_UNIT = [8, 17, 36, 73];

/** `count` bits from bit `first` on, after the category and the action. */
function bitsAt(body: Uint8Array, first: number, count: number): number {
  const at = 2 + (first >> 3);
  return ((body[at] | (body[at + 1] << 8)) >> (first & 7)) & (2 ** count - 1);
}

/** The one count up to `most` whose field has this length. A field grows with its subcarriers, so bisection finds it. */
function onlyCount(lengthOf: (count: number) => number, most: number, length: number): number | undefined {
  let [low, high] = [1, most];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (lengthOf(middle) < length) low = middle + 1;
    else high = middle;
  }
  return lengthOf(low) === length && (low === most || lengthOf(low + 1) > length) ? low : undefined;
}

const layouts = new Map<string, Layout>();

/** A layout is larger than many a report, and there are only 140. */
function sharedLayout(nt: number, streams: number, phiBits: number): Layout {
  const key = `${nt} ${streams} ${phiBits}`;
  const layout = layouts.get(key) ?? layoutOf(nt, streams, phiBits, phiBits - 2);
  layouts.set(key, layout);
  return layout;
}

/** Undefined if the action frame is no beamforming report. */
export function readMimoControl(body: Uint8Array): MimoControl | NoAngles | undefined {
  const [category, action] = body;
  if (category === CATEGORY.ht ? HT_REPORT_ACTIONS.includes(action) : category === CATEGORY.eht && action === 0)
    return 'other-standard';
  if ((category !== CATEGORY.vht && category !== CATEGORY.he) || action !== 0) return undefined;
  const isHe = category === CATEGORY.he;
  const bits = (first: number, count: number): number => bitsAt(body, first, count);
  const isPunctured = isHe && bits(36, 1) === 1;
  const headerBytes = isHe ? (isPunctured ? 9 : 7) : 5;
  if (body.length < headerBytes) return 'malformed';
  const [streams, nt, width] = [bits(0, 3) + 1, bits(3, 3) + 1, bits(6, 2)];
  const [group, codebook, type] = isHe ? [bits(8, 1), bits(9, 1), bits(10, 2)] : [bits(8, 2), bits(10, 1), bits(11, 1)];
  const [segmentsLeft, isFirstSegment] = [bits(12, 3), bits(15, 1) === 1];
  if (type === HE_CQI_ONLY || (!isFirstSegment && segmentsLeft === 7)) return 'empty';
  const whole = (isHe ? HE_SUBCARRIERS : VHT_SUBCARRIERS)[width].at(group);
  if (whole === undefined || type > 1 || nt < 2 || streams > nt) return 'malformed';
  const isMultiUser = type === 1;
  const phiBits = (isMultiUser ? 7 : 4) + 2 * codebook;
  const layout = sharedLayout(nt, streams, phiBits);
  const lengthOf = (count: number): number =>
    fieldBytes(layout, count, isMultiUser ? (isHe ? count : VHT_SNR_SUBCARRIERS[width][group]) : 0);
  const isPartial = isHe && (isPunctured || bits(16, 7) !== 0 || bits(23, 7) !== HE_LAST_UNIT[width]);
  return {
    standard: isHe ? 'he' : 'vht',
    layout,
    bandwidthMhz: 20 * 2 ** width,
    grouping: isHe ? 4 * 4 ** group : 2 ** group,
    isMultiUser,
    isFirstSegment,
    segmentsLeft,
    token: isHe ? bits(30, 6) : bits(18, 6),
    headerBytes,
    subcarriersIn: (length) =>
      isPartial ? onlyCount(lengthOf, whole, length) : lengthOf(whole) === length ? whole : undefined,
  };
}
