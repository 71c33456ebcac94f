// gzip (RFC 1952). fflate unpacks it, and checks neither the size nor the checksum.

import { Gunzip } from 'fflate';
import { InputError } from '../../input-error.ts';
import { damaged, startsWith, viewOf } from './binary.ts';
import type { Budget } from './budget.ts';
import { crc32 } from './crc32.ts';
import { concatenate } from './numeric-array.ts';

/** A step unpacks to 1,032 times as much at most, which is how far a bomb gets past the budget. */
const STEP_BYTES = 4096;
/** A stored block gives nothing for up to 64 KB. fflate copies all that it holds at each step, so it must not pile up. */
const IDLE_BYTES = 72 << 10;
const TRAILER_BYTES = 8;

export function isGzip(bytes: Uint8Array): boolean {
  return startsWith(bytes, '\x1f\x8b\x08');
}

/** The content of all members, as `cat a.gz b.gz` and appending make several. */
export function gunzip(bytes: Uint8Array, budget: Budget): Uint8Array {
  const members: Uint8Array[] = [];
  let chunks: Uint8Array[] = [];
  let [start, lastOutputAt] = [0, 0];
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
    if (chunk.length > 0) lastOutputAt = start;
  });
  stream.onmember = closeMember;
  try {
    for (; start < bytes.length && start - lastOutputAt < IDLE_BYTES; start += STEP_BYTES) {
      stream.push(bytes.subarray(start, start + STEP_BYTES), start + STEP_BYTES >= bytes.length);
    }
  } catch (error) {
    throw error instanceof InputError ? error : damaged('gzip', 'its compressed data does not unpack');
  }
  closeMember(bytes.length);
  return members.length === 1 ? members[0] : concatenate(members);
}
