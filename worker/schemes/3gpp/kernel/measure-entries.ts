// Scores every entry of a table on two channel matrices at once, in WebAssembly SIMD.
import { kernelModule } from '#codebook-kernel';
import type { Stack } from '../../../math/matrix.ts';
import { kernelLoader } from '../../../math/simd/load-kernel.ts';
import { compile, type PhaseTable, TILE_SIZE, type Tile } from './program.ts';

export const MEASURES = ['sinr', 'capacity', 'mse', 'rate'] as const;
type Measure = (typeof MEASURES)[number];

type Score = (
  layers: number,
  measure: number,
  slots: number,
  powers: number,
  count: number,
  vectors: number,
  bytes: number,
  out: number,
) => void;

/** Arguments other than counts are addresses. */
interface Kernel {
  readonly memory: WebAssembly.Memory;
  readonly HEAP: WebAssembly.Global;
  combine(steps: number, count: number, roots: number, vectors: number, bytes: number, ports: number): void;
  readonly scoreEntries: Score;
  readonly scoreHalfBeams: Score;
}

/** One row of a vector: the real parts of both lanes, then the imaginary parts. */
const ROW = 4;

/** The parts of the kernel's memory, in doubles. The vectors hold a full tile for up to 12 receive antennas. */
const PARTS = {
  vectors: 12 * ROW * TILE_SIZE,
  scores: 2 * TILE_SIZE,
  powers: TILE_SIZE,
  roots: 256,
  steps: TILE_SIZE,
  slots: 2 * TILE_SIZE + 2,
};

interface Workspace {
  readonly kernel: Kernel;
  readonly parts: Readonly<Record<keyof typeof PARTS, Float64Array>>;
  readonly steps: Uint16Array;
  readonly slots: Uint16Array;
  /** The tile that is in the memory, and the part of the scores that it fills. */
  tile?: Tile;
  tileScores: Float64Array;
}

const loadWorkspace = kernelLoader(kernelModule, (kernel: Kernel): Workspace => {
  let end = 64 * Math.ceil(Number(kernel.HEAP.value) / 64);
  const bytes = 8 * Object.values(PARTS).reduce((a, b) => a + b);
  kernel.memory.grow(Math.ceil((end + bytes - kernel.memory.buffer.byteLength) / 2 ** 16));
  const next = (length: number): Float64Array => {
    end += 8 * length;
    return new Float64Array(kernel.memory.buffer, end - 8 * length, length);
  };
  const parts = Object.fromEntries(
    Object.entries(PARTS).map(([name, length]) => [name, next(length)]),
  ) as Workspace['parts'];
  const asShorts = (part: Float64Array): Uint16Array => new Uint16Array(part.buffer, part.byteOffset, 4 * part.length);
  return { kernel, parts, steps: asShorts(parts.steps), slots: asShorts(parts.slots), tileScores: parts.scores };
});

const programs = new WeakMap<PhaseTable, { readonly mostVectors: number; readonly tiles: readonly Tile[] }>();

function programOf(table: PhaseTable, nr: number): readonly Tile[] {
  const mostVectors = Math.min(TILE_SIZE, Math.floor(PARTS.vectors / (ROW * nr)));
  let program = programs.get(table);
  if (program?.mostVectors !== mostVectors) {
    program = { mostVectors, tiles: compile(table, mostVectors) };
    programs.set(table, program);
  }
  return program.tiles;
}

/** Puts the columns of two pages into the lanes of the first vectors. */
function writePorts(
  { pages, rows, cols, re, im }: Stack,
  first: number,
  amplitude: number,
  vectors: Float64Array,
): void {
  const size = rows * cols;
  const toSecond = first + 1 < pages ? size : 0;
  for (let port = 0, at = 0; port < cols; port++) {
    for (let k = first * size + port; k < (first + 1) * size; k += cols, at += ROW) {
      vectors[at] = amplitude * re[k];
      vectors[at + 1] = amplitude * re[k + toSecond];
      vectors[at + 2] = amplitude * im[k];
      vectors[at + 3] = amplitude * im[k + toSecond];
    }
  }
}

/**
 * Writes the scores on page `first` and the next, as [entry][page]. The last page stands in for a missing next.
 * Returns false, having done nothing, where the kernel cannot start.
 */
export function measureEntries(
  table: PhaseTable,
  measure: Measure,
  snr: number,
  channels: Stack,
  first: number,
  out: Float64Array,
): boolean {
  const workspace = loadWorkspace();
  if (!workspace) return false;
  const { kernel, steps, slots, parts } = workspace;
  const { vectors, scores, powers, roots } = parts;
  const score = table.hasHalfBeams ? kernel.scoreHalfBeams : kernel.scoreEntries;
  const bytes = 8 * ROW * channels.rows;
  writePorts(channels, first, Math.sqrt(snr), vectors);
  for (const tile of programOf(table, channels.rows)) {
    const count = tile.powers.length;
    if (workspace.tile !== tile) {
      roots.set(table.roots);
      steps.set(tile.steps);
      slots.set(tile.slots);
      powers.set(tile.powers);
      workspace.tile = tile;
      workspace.tileScores = scores.subarray(0, 2 * count);
    }
    kernel.combine(steps.byteOffset, tile.steps.length / 3, roots.byteOffset, vectors.byteOffset, bytes, table.rows);
    score(
      table.cols,
      MEASURES.indexOf(measure),
      slots.byteOffset,
      powers.byteOffset,
      count,
      vectors.byteOffset,
      bytes,
      scores.byteOffset,
    );
    out.set(workspace.tileScores, 2 * tile.firstEntry);
  }
  return true;
}

/**
 * One entry's score under another measure, on a page of the last `measureEntries`, which must have been for this table.
 * Undefined unless the entry's columns are still in the kernel.
 */
export function measureAgain(
  table: PhaseTable,
  measure: Measure,
  nr: number,
  entry: number,
  lane: number,
): number | undefined {
  const workspace = loadWorkspace();
  const place = entry - (workspace?.tile?.firstEntry ?? 0);
  if (!workspace || table.hasHalfBeams || place < 0) return undefined;
  const { vectors, scores, powers, slots } = workspace.parts;
  const [slotsAt, powerAt] = [slots.byteOffset + 2 * table.cols * place, powers.byteOffset + 8 * place];
  workspace.kernel.scoreEntries(
    table.cols,
    MEASURES.indexOf(measure),
    slotsAt,
    powerAt,
    1,
    vectors.byteOffset,
    8 * ROW * nr,
    scores.byteOffset,
  );
  return scores[lane];
}
