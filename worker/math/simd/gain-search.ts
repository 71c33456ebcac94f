import { kernelModule } from '#search-kernel';
import type { Stack } from '../matrix.ts';
import { kernelLoader } from './load-kernel.ts';

interface Kernel {
  readonly memory: WebAssembly.Memory;
  readonly HEAP: WebAssembly.Global;
  search(
    re: number,
    im: number,
    count: number,
    nr: number,
    nt: number,
    table: number,
    roundedTable: number,
    words: number,
    largestEnergy: number,
    out: number,
    gains: number,
  ): void;
}

const MAX_ANTENNAS = 16;
/** The kernel keeps an index in 16 bits of a score. */
const MAX_WORDS = 2 ** 16;
/** Doubles of kernel memory for the codewords' weights, and for each of a block's real and imaginary parts. */
const TABLE_LENGTH = 2 ** 17;
const BLOCK_LENGTH = 2 ** 12;
/** Screening keeps an index in 12 bits, and its weights in 16. */
const MAX_SCREENED_WORDS = 2 ** 12;
const FULL_SCALE = 2 ** 15 - 1;
/** An odd number of features is padded by one. */
const ROUNDED_LENGTH = TABLE_LENGTH + MAX_SCREENED_WORDS;

interface Workspace {
  readonly kernel: Kernel;
  readonly table: Float64Array;
  readonly roundedTable: Int16Array;
  readonly re: Float64Array;
  readonly im: Float64Array;
  readonly winners: Int32Array;
  readonly gains: Float64Array;
  loaded?: Loaded;
}

/** The codebook whose weights are in the tables, and its largest ‖w‖². */
interface Loaded {
  readonly codewords: WeakRef<Stack>;
  readonly largestEnergy: number;
  readonly isScreened: boolean;
}

const loadWorkspace = kernelLoader(kernelModule, createWorkspace);

function createWorkspace(kernel: Kernel): Workspace {
  const start = 16 * Math.ceil(Number(kernel.HEAP.value) / 16);
  kernel.memory.grow(Math.ceil((8 * (TABLE_LENGTH + 4 * BLOCK_LENGTH) + 2 * ROUNDED_LENGTH + 16) / 2 ** 16));
  const { buffer } = kernel.memory;
  const block = (k: number): number => start + 8 * (TABLE_LENGTH + k * BLOCK_LENGTH);
  return {
    kernel,
    table: new Float64Array(buffer, start, TABLE_LENGTH),
    roundedTable: new Int16Array(buffer, block(4), ROUNDED_LENGTH),
    re: new Float64Array(buffer, block(0), BLOCK_LENGTH),
    im: new Float64Array(buffer, block(1), BLOCK_LENGTH),
    winners: new Int32Array(buffer, block(2), BLOCK_LENGTH),
    gains: new Float64Array(buffer, block(3), BLOCK_LENGTH),
  };
}

function inFours(count: number): number {
  return 4 * Math.ceil(count / 4);
}

/** wᴴGw = Σᵢ Gᵢᵢ|wᵢ|² + Σᵢ<ⱼ 2·Re(Gᵢⱼ·w̄ᵢwⱼ). Padding codewords are zero. Returns the largest ‖w‖². */
function writeWeights({ pages, rows: nt, re, im }: Stack, table: Float64Array): number {
  table.fill(0, 0, inFours(pages) * nt * nt);
  let largestEnergy = 0;
  for (let word = 0; word < pages; word++) {
    let at = (word - (word % 4)) * nt * nt + (word % 4);
    let energy = 0;
    for (let i = word * nt, end = i + nt; i < end; i++) {
      table[at] = re[i] * re[i] + im[i] * im[i];
      energy += table[at];
      at += 4;
      for (let j = i + 1; j < end; j++, at += 8) {
        table[at] = 2 * (re[i] * re[j] + im[i] * im[j]);
        table[at + 4] = -2 * (re[i] * im[j] - im[i] * re[j]);
      }
    }
    largestEnergy = Math.max(largestEnergy, energy);
  }
  return largestEnergy;
}

function load(codewords: Stack, { table, roundedTable }: Workspace): Loaded {
  const largestEnergy = writeWeights(codewords, table);
  const isScreened = codewords.pages <= MAX_SCREENED_WORDS && Math.abs(Math.log10(largestEnergy)) < 100;
  const features = codewords.rows ** 2;
  const padded = features + (features % 2);
  for (let word = 0; isScreened && word < inFours(codewords.pages); word++) {
    const [lane, group] = [word % 4, word - (word % 4)];
    for (let k = 0; k < padded; k++) {
      const weight = k < features ? table[group * features + 4 * k + lane] / largestEnergy : 0;
      roundedTable[group * padded + 4 * (k - (k % 2)) + 2 * lane + (k % 2)] = Math.round(FULL_SCALE * weight);
    }
  }
  return { codewords: new WeakRef(codewords), largestEnergy, isScreened };
}

export function fitsGainSearch({ pages, rows: nt, cols }: Stack): boolean {
  return cols === 1 && nt <= MAX_ANTENNAS && pages <= MAX_WORDS && inFours(pages) * nt * nt <= TABLE_LENGTH;
}

/**
 * For each channel, writes the largest ‖Hw‖² and its index, by WebAssembly SIMD. The index is −1 for a near tie, an
 * extreme scale or a kernel that cannot start. The caller settles those in the usual way, so no answer changes.
 */
export function searchByGain(
  channels: Stack,
  codewords: Stack,
  out: { indices: Int32Array; gains: Float64Array },
): void {
  const workspace = loadWorkspace();
  if (!workspace) {
    out.indices.fill(-1, 0, channels.pages);
    return;
  }
  const { kernel, table, roundedTable, re, im, winners, gains } = workspace;
  if (workspace.loaded?.codewords.deref() !== codewords) workspace.loaded = load(codewords, workspace);
  const { largestEnergy, isScreened } = workspace.loaded;
  const { pages, rows: nr, cols: nt } = channels;
  const blockPages = 4 * Math.floor(BLOCK_LENGTH / (4 * nr * nt));
  const words = inFours(codewords.pages);
  for (let first = 0; first < pages; first += blockPages) {
    const count = Math.min(blockPages, pages - first);
    re.set(channels.re.subarray(first * nr * nt, (first + count) * nr * nt));
    im.set(channels.im.subarray(first * nr * nt, (first + count) * nr * nt));
    kernel.search(
      re.byteOffset,
      im.byteOffset,
      inFours(count),
      nr,
      nt,
      table.byteOffset,
      isScreened ? roundedTable.byteOffset : 0,
      words,
      largestEnergy,
      winners.byteOffset,
      gains.byteOffset,
    );
    out.indices.set(winners.subarray(0, count), first);
    out.gains.set(gains.subarray(0, count), first);
  }
}
