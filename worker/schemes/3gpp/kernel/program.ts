// Finds the work that the entries of a table share. Cut in halves, a column is w = [x; φ·y], so Hw = H₁x + φ·H₂y, and
// the halves are cut again down to single ports. Few distinct halves occur: in Type I they are the beams of each
// polarisation, and their parts. A program forms each of them once, as an FFT would.

/** In place of a phase: the port is not used. */
export const SILENT = 255;

/** A table in which each entry is one amplitude times roots of unity and zeros. */
export interface PhaseTable {
  /** The number of entries, of ports and of layers. */
  readonly pages: number;
  readonly rows: number;
  readonly cols: number;
  /** Every root that occurs, as re and im in turn: equal steps around the circle, 128 at most. */
  readonly roots: Float64Array;
  /** [column][port]: the distinct columns, as numbers of roots. */
  readonly phases: Uint8Array;
  /** [entry][layer]: the number of the column. */
  readonly layers: Uint16Array;
  /** Each entry's squared amplitude. */
  readonly powers: Float64Array;
  /** Set for the tables of half-beams.as.ts, in which each run of eight entries shares a half beam. */
  readonly hasHalfBeams: boolean;
}

/** Consecutive entries whose vectors fit in the kernel's memory together. Vectors 0 to Nt − 1 are the columns of H. */
export interface Tile {
  readonly firstEntry: number;
  /** [step][a, b, phase]: the next vector is vector a plus vector b turned by the phase. */
  readonly steps: Uint16Array;
  /**
   * [entry][layer]: the vector that is H times the column, but for a phase, which no score depends on. With half beams
   * it is [run][quarter]: each quarter of H times the run's beam.
   */
  readonly slots: Uint16Array;
  readonly powers: Float64Array;
}

/** The most vectors, and the most entries, of a tile. */
export const TILE_SIZE = 4096;

const NO_VECTOR = -1;

class TileBuilder {
  readonly steps: number[] = [];
  private readonly table: PhaseTable;
  private readonly vectorOfStep = new Map<number, number>();
  private readonly vectorOfColumn = new Map<number, number>();
  /** The phase that the last vector from `part` must be turned by: that of its first port in use. */
  private phase = 0;

  constructor(table: PhaseTable) {
    this.table = table;
  }

  get vectors(): number {
    return this.table.rows + this.steps.length / 3;
  }

  column(column: number): number {
    const vector = this.vectorOfColumn.get(column) ?? this.part(column, 0, this.table.rows);
    this.vectorOfColumn.set(column, vector);
    return vector;
  }

  quarters(column: number): number[] {
    const length = this.table.rows / 4;
    return [0, 1, 2, 3].map((quarter) => this.part(column, quarter * length, length));
  }

  private part(column: number, firstPort: number, ports: number): number {
    const { phases, rows, roots } = this.table;
    if (ports === 1) {
      this.phase = phases[column * rows + firstPort];
      return this.phase === SILENT ? NO_VECTOR : firstPort;
    }
    const half = ports >> 1;
    const a = this.part(column, firstPort, half);
    const phaseOfA = this.phase;
    const b = this.part(column, firstPort + half, ports - half);
    if (a === NO_VECTOR) return b;
    const turn = roots.length / 2;
    const difference = (this.phase - phaseOfA + turn) % turn;
    this.phase = phaseOfA;
    return b === NO_VECTOR ? a : this.step(a, b, difference);
  }

  private step(a: number, b: number, phase: number): number {
    const key = (phase * TILE_SIZE + a) * TILE_SIZE + b;
    const known = this.vectorOfStep.get(key);
    if (known !== undefined) return known;
    this.vectorOfStep.set(key, this.vectors);
    this.steps.push(a, b, phase);
    return this.vectors - 1;
  }
}

/** `mostVectors` must hold the ports and one entry that shares nothing: Nt·(Ns + 1). */
export function compile(table: PhaseTable, mostVectors: number): Tile[] {
  const { pages, rows, cols, layers, powers, hasHalfBeams } = table;
  const tiles: Tile[] = [];
  for (let entry = 0; entry < pages; ) {
    const [builder, firstEntry] = [new TileBuilder(table), entry];
    const end = Math.min(pages, firstEntry + TILE_SIZE);
    const slots: number[] = [];
    for (; entry < end && builder.vectors + rows * cols <= mostVectors; entry += hasHalfBeams ? 8 : 1) {
      if (hasHalfBeams) slots.push(...builder.quarters(layers[entry * cols]));
      else for (let layer = 0; layer < cols; layer++) slots.push(builder.column(layers[entry * cols + layer]));
    }
    const steps = Uint16Array.from(builder.steps);
    tiles.push({ firstEntry, steps, slots: Uint16Array.from(slots), powers: powers.subarray(firstEntry, entry) });
  }
  return tiles;
}
