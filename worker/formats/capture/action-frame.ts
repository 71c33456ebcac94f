// Finds an 802.11 action frame in a captured packet, behind the header that the capturing driver put before it.

import { viewOf } from '../core/binary.ts';
import { crc32 } from '../core/crc32.ts';
import type { Packet } from './pcap.ts';

export interface ActionFrame {
  readonly source: string;
  readonly destination: string;
  /** From the category on, without the checksum if that was recognised. */
  readonly body: Uint8Array;
  readonly isCorrupt: boolean;
}

const LINK = { plain: 105, prism: 119, radiotap: 127, avs: 163, ppi: 192 };
const RADIOTAP = { hasTimer: 1, hasFlags: 2, hasMoreWords: 1 << 31, flagHasChecksum: 0x10, flagBadChecksum: 0x40 };

/** The first byte of Frame Control: Action, and Action No Ack. */
const ACTION_TYPES = [0xd0, 0xe0];
const CONTROL_FLAGS = { isProtected: 0x40, hasHtControl: 0x80 };
const HEADER_BYTES = 24;
export const CHECKSUM_BYTES = 4;

export function isWireless(linkType: number): boolean {
  return Object.values(LINK).includes(linkType);
}

function driverHeaderBytes(linkType: number, view: DataView): number {
  if (linkType === LINK.plain) return 0;
  return linkType === LINK.radiotap || linkType === LINK.ppi
    ? view.getUint16(2, true)
    : view.getUint32(4, linkType === LINK.prism);
}

/** The Flags field follows the words that say which fields are present, and the timer, which is aligned to 8 bytes. */
function radiotapFlags(view: DataView, length: number): number {
  const present = view.getUint32(4, true);
  let at = 8;
  while (at + 4 <= length && view.getUint32(at - 4, true) & RADIOTAP.hasMoreWords) at += 4;
  if (present & RADIOTAP.hasTimer) at = 8 * Math.ceil(at / 8) + 8;
  return present & RADIOTAP.hasFlags && at < length ? view.getUint8(at) : 0;
}

function addressAt(frame: Uint8Array, at: number): string {
  return Array.from(frame.subarray(at, at + 6), (byte) => byte.toString(16).padStart(2, '0')).join(':');
}

/** Undefined for any other frame, and for one whose body is encrypted. */
export function actionFrameIn({ linkType, bytes, isCut }: Packet): ActionFrame | undefined {
  if (!isWireless(linkType) || bytes.length < HEADER_BYTES) return undefined;
  const start = driverHeaderBytes(linkType, viewOf(bytes));
  const frame = bytes.subarray(start);
  if (frame.length <= HEADER_BYTES || !ACTION_TYPES.includes(frame[0]) || frame[1] & CONTROL_FLAGS.isProtected)
    return undefined;
  const flags = linkType === LINK.radiotap ? radiotapFlags(viewOf(bytes), start) : 0;
  // Only radiotap says whether the checksum was kept, and not every driver says so truly. One that fits proves it.
  const end = frame.length - CHECKSUM_BYTES;
  const isChecked = !isCut && crc32(frame.subarray(0, end)) === viewOf(frame).getUint32(end, true);
  return {
    destination: addressAt(frame, 4),
    source: addressAt(frame, 10),
    body: frame.subarray(HEADER_BYTES + (frame[1] & CONTROL_FLAGS.hasHtControl ? 4 : 0), isChecked ? end : undefined),
    isCorrupt: !isChecked && !isCut && (flags & (RADIOTAP.flagHasChecksum | RADIOTAP.flagBadChecksum)) !== 0,
  };
}
