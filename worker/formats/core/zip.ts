// Zip archives, which .npz and .xlsx files are. fflate's own unzip copies or inflates whole members and checks no CRC,
// so the directory is read here. Offsets are those of PKWARE's APPNOTE, sections 4.3.7, 4.3.12, 4.3.14 to 4.3.16 and 4.5.3.

import { damaged, startsWith, viewOf } from './binary.ts';
import type { Budget } from './budget.ts';
import { crc32 } from './crc32.ts';
import { inflateUpTo } from './inflate.ts';

const END_RECORD_BYTES = 22;
const ENTRY_BYTES = 46;
const LOCAL_HEADER_BYTES = 30;
const ZIP64_END_RECORD_BYTES = 56;
const ZIP64_LOCATOR_BYTES = 20;
const ZIP64_EXTRA_ID = 1;
/** Stands for a number that zip64 keeps elsewhere. Some tools do so however small the file is. */
const SEE_ZIP64 = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;

export interface ZipMember {
  readonly name: string;
  readonly size: number;
  /** The first bytes of its content, unchecked. */
  head(length: number): Uint8Array;
  whole(): Uint8Array;
}

export function isZip(bytes: Uint8Array): boolean {
  return startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, 'PK\x05\x06');
}

function readUint64(view: DataView, offset: number): number {
  return Number(view.getBigUint64(offset, true));
}

/** An entry's size, packed size and offset. `extra` is its extra fields. */
function sizesOf(view: DataView, entry: number, extra: Uint8Array): number[] {
  const sizes = [24, 20, 42].map((offset) => view.getUint32(entry + offset, true));
  const fields = viewOf(extra);
  let at = 0;
  while (at + 4 <= extra.length && fields.getUint16(at, true) !== ZIP64_EXTRA_ID) {
    at += 4 + fields.getUint16(at + 2, true);
  }
  let next = at + 4;
  return sizes.map((size) => {
    if (size !== SEE_ZIP64) return size;
    if (next + 8 > extra.length) throw damaged('zip', 'its zip64 sizes are missing');
    next += 8;
    return readUint64(fields, next - 8);
  });
}

export function listMembers(bytes: Uint8Array, budget: Budget): ZipMember[] {
  const view = viewOf(bytes);
  const isRecord = (offset: number, length: number, signature: number): boolean =>
    offset >= 0 && offset + length <= bytes.length && view.getUint32(offset, true) === signature;
  let end = bytes.length - END_RECORD_BYTES;
  while (end >= 0 && !isRecord(end, END_RECORD_BYTES, 0x06054b50)) end--;
  if (end < 0) throw damaged('zip', 'its directory is missing');
  const locator = end - ZIP64_LOCATOR_BYTES;
  const end64 = isRecord(locator, ZIP64_LOCATOR_BYTES, 0x07064b50) ? readUint64(view, locator + 8) : -1;
  const [count, directory] = isRecord(end64, ZIP64_END_RECORD_BYTES, 0x06064b50)
    ? [readUint64(view, end64 + 32), readUint64(view, end64 + 48)]
    : [view.getUint16(end + 10, true), view.getUint32(end + 16, true)];
  budget.spendEntries(count);
  const members: ZipMember[] = [];
  let packedBytes = 0;
  for (let entry = directory; members.length < count; ) {
    if (!isRecord(entry, ENTRY_BYTES, 0x02014b50)) throw damaged('zip', 'its directory is broken');
    const nameEnd = entry + ENTRY_BYTES + view.getUint16(entry + 28, true);
    const extraEnd = nameEnd + view.getUint16(entry + 30, true);
    const [size, packedSize, local] = sizesOf(view, entry, bytes.subarray(nameEnd, extraEnd));
    packedBytes += packedSize;
    if (packedBytes > bytes.length || !isRecord(local, LOCAL_HEADER_BYTES, 0x04034b50)) {
      throw damaged('zip', 'its directory does not match its content');
    }
    const start = local + LOCAL_HEADER_BYTES + view.getUint16(local + 26, true) + view.getUint16(local + 28, true);
    const [method, crc] = [view.getUint16(entry + 10, true), view.getUint32(entry + 16, true)];
    const data = bytes.subarray(start, start + packedSize);
    const head = (length: number): Uint8Array => {
      if (method !== STORED && method !== DEFLATED) throw damaged('zip', 'it is not compressed with DEFLATE');
      return method === STORED ? data.subarray(0, length) : inflateUpTo(data, length, 'zip', budget);
    };
    const whole = (): Uint8Array => {
      const content = head(size);
      if (content.length !== size || crc32(content) !== crc) throw damaged('zip', 'a member fails its checksum');
      return content;
    };
    members.push({ name: new TextDecoder().decode(bytes.subarray(entry + ENTRY_BYTES, nameEnd)), size, head, whole });
    entry = extraEnd + view.getUint16(entry + 32, true);
  }
  return members;
}
