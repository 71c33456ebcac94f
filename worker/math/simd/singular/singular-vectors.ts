// Feeds the singular-vector kernel a block of channels at a time.
import { kernelModule } from '#search-kernel';
import type { Stack } from '../../matrix.ts';
import { kernelLoader } from '../load-kernel.ts';

interface Kernel {
  readonly memory: WebAssembly.Memory;
  readonly HEAP: WebAssembly.Global;
  strongest(
    re: number,
    im: number,
    count: number,
    nr: number,
    nt: number,
    streams: number,
    outRe: number,
    outIm: number,
    gains: number,
  ): void;
}

/** A precoder with orthonormal columns for each channel, and its ‖HF‖²_F. */
export interface Directions {
  readonly precoders: Stack;
  readonly gains: Float64Array;
}

const MOST_ANTENNAS = 64;
/** Doubles in each of the kernel's five arrays: room for two of the largest channels. */
const BLOCK_LENGTH = 2 * MOST_ANTENNAS ** 2;

const loadWorkspace = kernelLoader(kernelModule, (kernel: Kernel) => {
  const start = 16 * Math.ceil(Number(kernel.HEAP.value) / 16);
  kernel.memory.grow(Math.ceil((5 * 8 * BLOCK_LENGTH + 16) / 2 ** 16));
  const block = (k: number): Float64Array =>
    new Float64Array(kernel.memory.buffer, start + 8 * k * BLOCK_LENGTH, BLOCK_LENGTH);
  return { kernel, re: block(0), im: block(1), outRe: block(2), outIm: block(3), gains: block(4) };
});

/** Fills `out` by WebAssembly SIMD. A gain is NaN for a zero channel, a near tie or a kernel that cannot start. */
export function trySingularVectors(channels: Stack, out: Directions): void {
  const { pages, rows: nr, cols: nt } = channels;
  const streams = out.precoders.cols;
  const workspace = Math.max(nr, nt) <= MOST_ANTENNAS && streams <= Math.min(nr, nt) && loadWorkspace();
  if (!workspace) {
    out.gains.fill(Number.NaN, 0, pages);
    return;
  }
  const { kernel, re, im, outRe, outIm, gains } = workspace;
  const blockPages = 2 * Math.floor(BLOCK_LENGTH / (2 * nr * nt));
  for (let first = 0; first < pages; first += blockPages) {
    const count = Math.min(blockPages, pages - first);
    re.set(channels.re.subarray(first * nr * nt, (first + count) * nr * nt));
    im.set(channels.im.subarray(first * nr * nt, (first + count) * nr * nt));
    kernel.strongest(
      re.byteOffset,
      im.byteOffset,
      count + (count % 2),
      nr,
      nt,
      streams,
      outRe.byteOffset,
      outIm.byteOffset,
      gains.byteOffset,
    );
    out.precoders.re.set(outRe.subarray(0, count * nt * streams), first * nt * streams);
    out.precoders.im.set(outIm.subarray(0, count * nt * streams), first * nt * streams);
    out.gains.set(gains.subarray(0, count), first);
  }
}
