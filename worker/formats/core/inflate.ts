// DEFLATE within a budget, as .npz and .mat files hold it.

import { Inflate } from 'fflate';
import { InputError } from '../../messages/input-error.ts';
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
  const stream = new Inflate((chunk) => {
    overshoot += Math.max(0, chunk.length - (room - filled));
    const part = chunk.subarray(0, room - filled);
    output.set(part, filled);
    filled += part.length;
  });
  pushInSteps(stream, data, format, () => filled, room);
  // What was unpacked and dropped cost time, though no memory.
  budget.spendBytes(overshoot / 16);
  return output.subarray(0, filled);
}

/** Feeds `data` to one of fflate's streams, until the count of bytes that it has `unpacked` reaches `enough`. */
export function pushInSteps(
  stream: Pick<Inflate, 'push'>,
  data: Uint8Array,
  format: string,
  unpacked: () => number,
  enough: number = Number.POSITIVE_INFINITY,
): void {
  let [start, lastOutputAt, step] = [0, 0, LEAST_STEP_BYTES];
  while (start < data.length && unpacked() < enough && start - lastOutputAt < IDLE_BYTES) {
    const before = unpacked();
    try {
      stream.push(data.subarray(start, start + step), start + step >= data.length);
    } catch (error) {
      throw error instanceof InputError ? error : damaged(format, 'its compressed data does not unpack');
    }
    if (unpacked() > before) lastOutputAt = start;
    start += step;
    step = unpacked() - before > STEP_OUTPUT_BYTES / 2 ? LEAST_STEP_BYTES : Math.min(2 * step, MOST_STEP_BYTES);
  }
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
