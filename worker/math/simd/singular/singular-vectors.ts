// Feeds the singular-vector kernel a block of channels at a time.
import { kernelModule } from '#singular-kernel';
import { TWO_PI } from '../../angle.ts';
import type { Stack } from '../../matrix.ts';
import { kernelLoader } from '../load-kernel.ts';

/** The sizes of a block, and where its arrays lie in the kernel's memory. */
type Block = [
  re: number,
  im: number,
  count: number,
  nr: number,
  nt: number,
  streams: number,
  outRe: number,
  outIm: number,
  gains: number,
];

interface Kernel extends Readonly<Record<'HEAP' | 'LEVEL_POINTS' | 'STEP_POINTS', WebAssembly.Global>> {
  readonly memory: WebAssembly.Memory;
  strongest(...block: Block): void;
  quantise(...block: [...Block, phiBits: number, levels: number]): void;
}

/** Asks for Wi-Fi's quantised Givens angles, on 2 to 8 antennas. A ψ has two bits fewer than a φ. */
export interface Quantising {
  readonly phiBits: number;
  /** Filled page after page, in the standard's order. */
  readonly levels: Int32Array;
}

/** A precoder with orthonormal columns for each channel, and its ‖HF‖²_F. */
export interface Directions {
  readonly precoders: Stack;
  readonly gains: Float64Array;
}

const MOST_ANTENNAS = 64;
/** Doubles in each of the kernel's six arrays: room for two of the largest channels. */
const BLOCK_LENGTH = 2 * MOST_ANTENNAS ** 2;

const loadWorkspace = kernelLoader(kernelModule, (kernel: Kernel) => {
  const start = 16 * Math.ceil(Number(kernel.HEAP.value) / 16);
  kernel.memory.grow(Math.ceil((6 * 8 * BLOCK_LENGTH + 16) / 2 ** 16));
  const block = (k: number): Float64Array =>
    new Float64Array(kernel.memory.buffer, start + 8 * k * BLOCK_LENGTH, BLOCK_LENGTH);
  const levels = new Int32Array(kernel.memory.buffer, block(5).byteOffset, 2 * BLOCK_LENGTH);
  return { kernel, re: block(0), im: block(1), outRe: block(2), outIm: block(3), gains: block(4), levels };
});

let loadedBits: number | undefined;

function loadPoints({ memory, LEVEL_POINTS, STEP_POINTS }: Kernel, phiBits: number): void {
  if (loadedBits === phiBits) return;
  loadedBits = phiBits;
  const step = TWO_PI / 2 ** phiBits;
  const write = (address: WebAssembly.Global, count: number, steps: (k: number) => number): void => {
    const points = new Float64Array(memory.buffer, Number(address.value), 2 * count);
    for (let k = 0; k < count; k++) points.set([Math.cos(steps(k) * step), Math.sin(steps(k) * step)], 2 * k);
  };
  write(LEVEL_POINTS, 2 ** phiBits, (level) => level + 0.5);
  write(STEP_POINTS, phiBits, (bit) => 2 ** bit);
}

/**
 * Fills `out` by WebAssembly SIMD, with the strongest right singular vectors or with their quantised form. A gain is
 * NaN for a zero channel, a near tie or a kernel that cannot start.
 */
export function trySingularVectors(channels: Stack, out: Directions, quantising?: Quantising): void {
  const { pages, rows: nr, cols: nt } = channels;
  const streams = out.precoders.cols;
  const workspace = Math.max(nr, nt) <= MOST_ANTENNAS && streams <= Math.min(nr, nt) && loadWorkspace();
  if (!workspace) {
    out.gains.fill(Number.NaN, 0, pages);
    return;
  }
  const { kernel, re, im, outRe, outIm, gains, levels } = workspace;
  if (quantising) loadPoints(kernel, quantising.phiBits);
  const blockPages = 2 * Math.floor(BLOCK_LENGTH / (2 * nr * nt));
  for (let first = 0; first < pages; first += blockPages) {
    const count = Math.min(blockPages, pages - first);
    re.set(channels.re.subarray(first * nr * nt, (first + count) * nr * nt));
    im.set(channels.im.subarray(first * nr * nt, (first + count) * nr * nt));
    const block: Block = [
      re.byteOffset,
      im.byteOffset,
      count + (count % 2),
      nr,
      nt,
      streams,
      outRe.byteOffset,
      outIm.byteOffset,
      gains.byteOffset,
    ];
    kernel.strongest(...block);
    if (quantising) {
      const each = quantising.levels.length / pages;
      kernel.quantise(...block, quantising.phiBits, levels.byteOffset);
      quantising.levels.set(levels.subarray(0, count * each), first * each);
    }
    out.precoders.re.set(outRe.subarray(0, count * nt * streams), first * nt * streams);
    out.precoders.im.set(outIm.subarray(0, count * nt * streams), first * nt * streams);
    out.gains.set(gains.subarray(0, count), first);
  }
}
