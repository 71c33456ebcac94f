import { InputError } from '../../input-error.ts';
import { damaged, startsWith, viewOf } from '../core/binary.ts';
import type { Budget } from '../core/budget.ts';
import { crc32 } from '../core/crc32.ts';
import { SPREADSHEET_ADVICE } from '../core/foreign.ts';
import { inflateUpTo } from '../core/inflate.ts';
import type { Stored, Variables } from '../core/stored.ts';
import { decodeText } from '../text/text.ts';
import { npyHeaderLength, openNpy } from './npy.ts';

// fflate's own unzip copies or inflates whole members and checks no CRC, so the directory is read here.
// Offsets are those of PKWARE's APPNOTE, sections 4.3.7, 4.3.12, 4.3.14 to 4.3.16 and 4.5.3.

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
const USUAL_HEADER_BYTES = 256;

interface Member {
  name: string;
  method: number;
  crc: number;
  size: number;
  data: Uint8Array;
}

export function isZip(bytes: Uint8Array): boolean {
  return startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, 'PK\x05\x06');
}

export function openNpz(bytes: Uint8Array, budget: Budget): Variables {
  const arrays = listMembers(bytes, budget).filter(
    ({ name }) => name.endsWith('.npy') && !name.startsWith('__MACOSX/'),
  );
  if (arrays.length === 0) {
    throw new InputError(
      'channel',
      `The file is a zip archive without .npy arrays. ${SPREADSHEET_ADVICE} Save a tensor with numpy.save.`,
    );
  }
  return new Map(arrays.map((member) => [member.name.slice(0, -'.npy'.length), openMember(member, budget)]));
}

function openMember({ method, crc, size, data }: Member, budget: Budget): Stored {
  if (method !== STORED && method !== DEFLATED) throw damaged('.npz', 'it is not compressed as NumPy does it');
  const first = (length: number): Uint8Array =>
    method === STORED ? data.subarray(0, length) : inflateUpTo(data, length, '.npz', budget);
  const whole = (): Uint8Array => {
    const content = first(size);
    if (content.length !== size || crc32(content) !== crc) throw damaged('.npz', 'an array fails its checksum');
    return content;
  };
  const head = first(USUAL_HEADER_BYTES);
  const headerLength = npyHeaderLength(head);
  return openNpy(headerLength > head.length ? first(headerLength) : head, size, whole);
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
    if (next + 8 > extra.length) throw damaged('.npz', 'its zip64 sizes are missing');
    next += 8;
    return readUint64(fields, next - 8);
  });
}

function listMembers(bytes: Uint8Array, budget: Budget): Member[] {
  const view = viewOf(bytes);
  const isRecord = (offset: number, length: number, signature: number): boolean =>
    offset >= 0 && offset + length <= bytes.length && view.getUint32(offset, true) === signature;
  let end = bytes.length - END_RECORD_BYTES;
  while (end >= 0 && !isRecord(end, END_RECORD_BYTES, 0x06054b50)) end--;
  if (end < 0) throw damaged('.npz', 'its directory is missing');
  const locator = end - ZIP64_LOCATOR_BYTES;
  const end64 = isRecord(locator, ZIP64_LOCATOR_BYTES, 0x07064b50) ? readUint64(view, locator + 8) : -1;
  const [count, directory] = isRecord(end64, ZIP64_END_RECORD_BYTES, 0x06064b50)
    ? [readUint64(view, end64 + 32), readUint64(view, end64 + 48)]
    : [view.getUint16(end + 10, true), view.getUint32(end + 16, true)];
  budget.spendEntries(count);
  const members: Member[] = [];
  let packedBytes = 0;
  for (let entry = directory; members.length < count; ) {
    if (!isRecord(entry, ENTRY_BYTES, 0x02014b50)) throw damaged('.npz', 'its directory is broken');
    const nameEnd = entry + ENTRY_BYTES + view.getUint16(entry + 28, true);
    const extraEnd = nameEnd + view.getUint16(entry + 30, true);
    const [size, packedSize, local] = sizesOf(view, entry, bytes.subarray(nameEnd, extraEnd));
    packedBytes += packedSize;
    if (packedBytes > bytes.length || !isRecord(local, LOCAL_HEADER_BYTES, 0x04034b50)) {
      throw damaged('.npz', 'its directory does not match its content');
    }
    const start = local + LOCAL_HEADER_BYTES + view.getUint16(local + 26, true) + view.getUint16(local + 28, true);
    members.push({
      name: decodeText(bytes.subarray(entry + ENTRY_BYTES, nameEnd)),
      method: view.getUint16(entry + 10, true),
      crc: view.getUint32(entry + 16, true),
      size,
      data: bytes.subarray(start, start + packedSize),
    });
    entry = extraEnd + view.getUint16(entry + 32, true);
  }
  return members;
}
