// The checksum of zip and gzip, eight bytes a step: Kounavis and Berry, "A Systematic Approach to Building High
// Performance Software-Based CRC Generators".
import { viewOf } from './binary.ts';

/** Table t gives the effect of a byte that t more bytes follow. */
const TABLES = new Int32Array(8 * 256);
for (let byte = 0; byte < 256; byte++) {
  for (let table = 0, crc = byte; table < 8; table++) {
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    TABLES[256 * table + byte] = crc;
  }
}

/** The effect of four bytes, of which the last has the table that starts at `start`. */
function effectOf(word: number, start: number): number {
  return (
    TABLES[start + 768 + (word & 0xff)] ^
    TABLES[start + 512 + ((word >>> 8) & 0xff)] ^
    TABLES[start + 256 + ((word >>> 16) & 0xff)] ^
    TABLES[start + (word >>> 24)]
  );
}

/** `previous` is the checksum of the bytes before these. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  const view = viewOf(bytes);
  let crc = ~previous;
  let at = 0;
  for (const last = bytes.length - 8; at <= last; at += 8) {
    crc = effectOf(crc ^ view.getInt32(at, true), 1024) ^ effectOf(view.getInt32(at + 4, true), 0);
  }
  for (; at < bytes.length; at++) crc = TABLES[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
