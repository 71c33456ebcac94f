// DEFLATE within a budget, as .npz and .mat files hold it.

import { Inflate } from 'fflate';
import { damaged } from './binary.ts';
import type { Budget } from './budget.ts';

/** DEFLATE cannot expand more than this. */
const GREATEST_RATIO = 1032;
/** Input goes in by steps, so that a stream that lies about its size overshoots by one step's worth at most. */
const LEAST_STEP_BYTES = 128;
const MOST_STEP_BYTES = 4096;
/** A step that yields more makes fflate grow its buffer and drop it again, which leaves four times the output as garbage. */
const STEP_OUTPUT_BYTES = 128 << 10;
/** A stored block gives nothing for up to 64 KB; input that stays barren for longer is padding or garbage. */
const IDLE_BYTES = 72 << 10;
const SETUP_BYTES = 2048;

/** The first `length` bytes of a raw DEFLATE stream, or all of it if it is shorter. */
export function inflateUpTo(data: Uint8Array, length: number, format: string, budget: Budget): Uint8Array {
  const room = Math.min(length, data.length * GREATEST_RATIO);
  budget.spendBytes(room + SETUP_BYTES);
  const output = new Uint8Array(room);
  let filled = 0;
  let overshoot = 0;
  let start = 0;
  let lastOutputAt = 0;
  let step = LEAST_STEP_BYTES;
  const stream = new Inflate((chunk) => {
    overshoot += Math.max(0, chunk.length - (room - filled));
    const part = chunk.subarray(0, room - filled);
    output.set(part, filled);
    filled += part.length;
    if (part.length > 0) lastOutputAt = start;
  });
  while (start < data.length && filled < room && start - lastOutputAt < IDLE_BYTES) {
    const before = filled;
    try {
      stream.push(data.subarray(start, start + step), start + step >= data.length);
    } catch {
      throw damaged(format, 'its compressed data does not unpack');
    }
    start += step;
    step = filled - before > STEP_OUTPUT_BYTES / 2 ? LEAST_STEP_BYTES : Math.min(2 * step, MOST_STEP_BYTES);
  }
  // What was unpacked and dropped cost time, though no memory.
  budget.spendBytes(overshoot / 16);
  return output.subarray(0, filled);
}

/** The checksum that ends a zlib stream (RFC 1950). */
export function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let index = 0; index < bytes.length; index++) {
    low = (low + bytes[index]) % 65521;
    high = (high + low) % 65521;
  }
  return high * 65536 + low;
}
