// gzip (RFC 1952). fflate unpacks it, and checks neither the size nor the checksum.

import { Gunzip } from 'fflate';
import { damaged, startsWith, viewOf } from './binary.ts';
import type { Budget } from './budget.ts';
import { crc32 } from './crc32.ts';
import { pushInSteps } from './inflate.ts';
import { concatenate } from './numeric-array.ts';

const TRAILER_BYTES = 8;

export function isGzip(bytes: Uint8Array): boolean {
  return startsWith(bytes, '\x1f\x8b\x08');
}

/** The content of all members, as `cat a.gz b.gz` and appending make several. */
export function gunzip(bytes: Uint8Array, budget: Budget): Uint8Array {
  const members: Uint8Array[] = [];
  let chunks: Uint8Array[] = [];
  let unpacked = 0;
  const closeMember = (end: number): void => {
    budget.spendEntries(1);
    const content = concatenate(chunks);
    if (end < TRAILER_BYTES || viewOf(bytes).getUint32(end - TRAILER_BYTES, true) !== crc32(content)) {
      throw damaged('gzip', 'it fails its checksum');
    }
    members.push(content);
    chunks = [];
  };
  const stream = new Gunzip((chunk) => {
    // Once as it comes, and once joined.
    budget.spendBytes(2 * chunk.length);
    chunks.push(chunk);
    unpacked += chunk.length;
  });
  stream.onmember = closeMember;
  pushInSteps(stream, bytes, 'gzip', () => unpacked);
  closeMember(bytes.length);
  return members.length === 1 ? members[0] : concatenate(members);
}
