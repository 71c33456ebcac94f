// Feeds the kernel of normal numbers a block of channels at a time.
import { kernelModule } from '#normals-kernel';
import type { Matrix } from '../../math/matrix.ts';
import { kernelLoader } from '../../math/simd/load-kernel.ts';
import { EDGES, HEIGHTS, type Random } from '../random.ts';

interface Kernel extends Readonly<Record<'KEY' | 'EDGES' | 'HEIGHTS' | 'RE' | 'IM' | 'DECLINED', WebAssembly.Global>> {
  readonly memory: WebAssembly.Memory;
  draw(first: number, count: number, entries: number, deviation: number): number;
}

const BLOCK_ENTRIES = 4096;
/** A larger channel is too likely to reach the tail, which the kernel declines. */
const MOST_ENTRIES = 128;

const loadWorkspace = kernelLoader(kernelModule, (kernel: Kernel) => {
  const doubles = ({ value }: WebAssembly.Global): Float64Array => new Float64Array(kernel.memory.buffer, value);
  const words = ({ value }: WebAssembly.Global): Int32Array => new Int32Array(kernel.memory.buffer, value);
  doubles(kernel.EDGES).set(EDGES);
  doubles(kernel.HEIGHTS).set(HEIGHTS);
  const [key, declined] = [words(kernel.KEY), words(kernel.DECLINED)];
  return { kernel, key, declined, re: doubles(kernel.RE), im: doubles(kernel.IM) };
});

/** Channels `first` … `first + count − 1` of a stream, each of so many entries. */
export interface ChannelRange {
  readonly first: number;
  readonly count: number;
  readonly entries: number;
}

/** Fills the start of `out` with just what `random.seek(n).fillComplexNormal` gives for each channel n, faster. */
export function drawNormals(
  random: Random,
  { first, count, entries }: ChannelRange,
  variance: number,
  out: Pick<Matrix, 're' | 'im'>,
): void {
  const plainly = (k: number): unknown =>
    random.seek(first + k).fillComplexNormal(out, variance, k * entries, (k + 1) * entries);
  const workspace = entries <= MOST_ENTRIES && loadWorkspace();
  if (!workspace) {
    for (let k = 0; k < count; k++) plainly(k);
    return;
  }
  const { kernel, key, declined, re, im } = workspace;
  key.set(random.key);
  const blockLength = Math.floor(BLOCK_ENTRIES / entries);
  for (let done = 0; done < count; done += blockLength) {
    const length = Math.min(blockLength, count - done);
    const left = kernel.draw(first + done, length, entries, Math.sqrt(variance / 2));
    out.re.set(re.subarray(0, length * entries), done * entries);
    out.im.set(im.subarray(0, length * entries), done * entries);
    for (let k = 0; k < left; k++) plainly(done + declined[k]);
  }
}
