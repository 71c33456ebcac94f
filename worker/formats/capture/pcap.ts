// The packets of a pcap or pcapng file (IETF drafts draft-ietf-opsawg-pcap and -pcapng).

import { InputError } from '../../messages/input-error.ts';
import { viewOf } from '../core/binary.ts';

export interface Packet {
  readonly linkType: number;
  /** Since 1970. Undefined where the file gives no time. */
  readonly seconds?: number;
  readonly bytes: Uint8Array;
  /** The capture kept only the start of it. */
  readonly isCut: boolean;
}

/** What a file's records turn out to be. After `broken`, nothing more can be read. */
export type CaptureRecord = Packet | { readonly broken: string };

/** By magic number. The last is what Wireshark calls the modified pcap. */
const PCAP_KINDS = new Map([
  [0xa1b2c3d4, { ticksPerSecond: 1e6, recordHeaderBytes: 16 }],
  [0xa1b23c4d, { ticksPerSecond: 1e9, recordHeaderBytes: 16 }],
  [0xa1b2cd34, { ticksPerSecond: 1e6, recordHeaderBytes: 24 }],
]);
const PCAP_HEADER_BYTES = 24;

const BLOCK = { section: 0x0a0d0d0a, interface: 1, obsoletePacket: 2, simplePacket: 3, packet: 6 };
const OPTION = { resolution: 9, offset: 14 };
const BYTE_ORDER_MARK = 0x1a2b3c4d;
const BLOCK_FRAME_BYTES = 12;

interface Interface {
  readonly linkType: number;
  ticksPerSecond: number;
  offsetSeconds: number;
}

export function isCapture(bytes: Uint8Array): boolean {
  if (bytes.length < PCAP_HEADER_BYTES) return false;
  const words = [true, false].map((isLittle) => viewOf(bytes).getUint32(0, isLittle));
  return words.some((word) => word === BLOCK.section || PCAP_KINDS.has(word));
}

function brokenAt(at: number, bytes: Uint8Array): CaptureRecord {
  return {
    broken: `The file is cut off or damaged at byte ${at}, so its last ${bytes.length - at} bytes were not read.`,
  };
}

function* pcapRecords(bytes: Uint8Array): Iterable<CaptureRecord> {
  const view = viewOf(bytes);
  const isLittle = PCAP_KINDS.has(view.getUint32(0, true));
  const word = (at: number): number => view.getUint32(at, isLittle);
  const { ticksPerSecond = 1, recordHeaderBytes = 16 } = PCAP_KINDS.get(word(0)) ?? {};
  const linkType = word(20) & 0xffff;
  for (let at = PCAP_HEADER_BYTES; at < bytes.length; ) {
    const start = at + recordHeaderBytes;
    const end = start <= bytes.length ? start + word(at + 8) : start;
    if (end > bytes.length) return yield brokenAt(at, bytes);
    const seconds = word(at) + word(at + 4) / ticksPerSecond;
    yield { linkType, seconds, bytes: bytes.subarray(start, end), isCut: word(at + 12) > end - start };
    at = end;
  }
}

function readInterface(body: DataView, isLittle: boolean): Interface {
  const result = { linkType: body.getUint16(0, isLittle), ticksPerSecond: 1e6, offsetSeconds: 0 };
  for (let at = 8; at + 4 <= body.byteLength; ) {
    const [code, length] = [body.getUint16(at, isLittle), body.getUint16(at + 2, isLittle)];
    if (at + 4 + length > body.byteLength) break;
    if (code === OPTION.resolution && length === 1) {
      const exponent = body.getUint8(at + 4);
      result.ticksPerSecond = exponent & 0x80 ? 2 ** (exponent & 0x7f) : 10 ** exponent;
    }
    if (code === OPTION.offset && length === 8) result.offsetSeconds = Number(body.getBigInt64(at + 4, isLittle));
    at += 4 + 4 * Math.ceil(length / 4);
  }
  return result;
}

/** Undefined if the block contradicts itself. */
function readPacket(
  type: number,
  body: Uint8Array,
  interfaces: readonly Interface[],
  isLittle: boolean,
): Packet | undefined {
  const view = viewOf(body);
  const word = (at: number): number => view.getUint32(at, isLittle);
  if (type === BLOCK.simplePacket) {
    if (body.length < 4 || interfaces.length === 0) return undefined;
    return { linkType: interfaces[0].linkType, bytes: body.subarray(4, 4 + word(0)), isCut: 4 + word(0) > body.length };
  }
  if (body.length < 20) return undefined;
  const source = interfaces.at(type === BLOCK.packet ? word(0) : view.getUint16(0, isLittle));
  if (!source || 20 + word(12) > body.length) return undefined;
  const seconds = source.offsetSeconds + (word(4) * 2 ** 32 + word(8)) / source.ticksPerSecond;
  return { linkType: source.linkType, seconds, bytes: body.subarray(20, 20 + word(12)), isCut: word(16) > word(12) };
}

function* pcapngRecords(bytes: Uint8Array): Iterable<CaptureRecord> {
  const view = viewOf(bytes);
  let isLittle = true;
  let interfaces: Interface[] = [];
  for (let at = 0; at < bytes.length; ) {
    if (at + BLOCK_FRAME_BYTES > bytes.length) return yield brokenAt(at, bytes);
    const type = view.getUint32(at, isLittle);
    if (type === BLOCK.section) [isLittle, interfaces] = [view.getUint32(at + 8, true) === BYTE_ORDER_MARK, []];
    const length = view.getUint32(at + 4, isLittle);
    const isWhole =
      length >= BLOCK_FRAME_BYTES &&
      at + length <= bytes.length &&
      view.getUint32(at + length - 4, isLittle) === length;
    if (!isWhole) return yield brokenAt(at, bytes);
    const body = bytes.subarray(at + 8, at + length - 4);
    if (type === BLOCK.interface && body.length >= 8) interfaces.push(readInterface(viewOf(body), isLittle));
    if (type === BLOCK.packet || type === BLOCK.simplePacket || type === BLOCK.obsoletePacket) {
      const packet = readPacket(type, body, interfaces, isLittle);
      if (!packet) return yield brokenAt(at, bytes);
      yield packet;
    }
    at += length;
  }
}

/** The packets are views of `bytes`. */
export function captureRecords(bytes: Uint8Array): Iterable<CaptureRecord> {
  if (!isCapture(bytes)) throw new InputError('file', 'The file is neither a pcap nor a pcapng capture.');
  return viewOf(bytes).getUint32(0) === BLOCK.section ? pcapngRecords(bytes) : pcapRecords(bytes);
}
