// The entries of a 3GPP table, stored as their distinct columns. As matrices, the largest tables would take 50 MB each.
import { rootOfUnity } from '../../math/angle.ts';
import { type Matrix, type Stack, zeroStack, zeros } from '../../math/matrix.ts';
import { type PhaseTable, SILENT } from './kernel/program.ts';

/** The beams v_{l,m} of N1 × N2 elements, of which there are `across` values of l and `up` of m. */
export interface BeamGrid {
  readonly n1: number;
  readonly n2: number;
  readonly across: number;
  readonly up: number;
}

/** A beam v_{l,m} repeated in blocks. Each block is turned by so many eighths of a turn, or is null for silent ports. */
export interface Column {
  readonly l: number;
  readonly m: number;
  readonly blocks: readonly (number | null)[];
}

/** Columns divided by √`energy`. */
export interface Entry {
  readonly columns: readonly Column[];
  readonly energy: number;
}

/** Phases are summed as whole steps around the circle, so that entries on the axes are exact. */
function writePhases({ l, m, blocks }: Column, { n2, across, up }: BeamGrid, turn: number, out: Uint8Array): void {
  const length = out.length / blocks.length;
  for (let port = 0; port < out.length; port++) {
    const element = port % length;
    const block = blocks[Math.floor(port / length)];
    const steering = ((l * turn) / across) * Math.floor(element / n2) + ((m * turn) / up) * (element % n2);
    out[port] = block === null ? SILENT : (steering + (block * turn) / 8) % turn;
  }
}

export class Codewords implements PhaseTable {
  readonly pages: number;
  readonly rows: number;
  readonly cols: number;
  readonly roots: Float64Array;
  readonly phases: Uint8Array;
  readonly layers: Uint16Array;
  readonly powers: Float64Array;
  readonly hasHalfBeams: boolean;
  /** Each distinct column's beam, as l·`up` + m. */
  readonly beams: Uint16Array;

  constructor(grid: BeamGrid, ports: number, size: number, entryAt: (entry: number) => Entry, hasHalfBeams = false) {
    this.hasHalfBeams = hasHalfBeams;
    const turn = 8 * grid.n1 * grid.n2;
    const beamOf = ({ l, m }: Column): number => (l % grid.across) * grid.up + (m % grid.up);
    [this.pages, this.rows, this.cols] = [size, ports, entryAt(0).columns.length];
    this.roots = Float64Array.from(Array.from({ length: turn }, (_, step) => rootOfUnity(step, turn)).flat());
    this.layers = new Uint16Array(size * this.cols);
    this.powers = new Float64Array(size);
    const numbers = new Map<number, number>();
    const distinct: Column[] = [];
    for (let entry = 0, at = 0; entry < size; entry++) {
      const { columns, energy } = entryAt(entry);
      this.powers[entry] = 1 / energy;
      for (const column of columns) {
        let key = beamOf(column);
        for (const block of column.blocks) key = 9 * key + (block === null ? 8 : block % 8);
        const number = numbers.get(key) ?? distinct.push(column) - 1;
        numbers.set(key, number);
        this.layers[at++] = number;
      }
    }
    this.beams = Uint16Array.from(distinct, beamOf);
    this.phases = new Uint8Array(distinct.length * ports);
    for (const [k, column] of distinct.entries()) {
      writePhases(column, grid, turn, this.phases.subarray(k * ports, (k + 1) * ports));
    }
  }

  /** What it takes in memory, with the program that the kernel makes of it. */
  get bytes(): number {
    return this.phases.length + this.powers.byteLength + 6 * this.layers.byteLength;
  }

  /** Writes one entry into a page of `out`, which may have further columns. */
  write<Out extends Matrix>(entry: number, out: Out, pageOfOut = 0): Out {
    const { rows, cols, roots, phases } = this;
    const amplitude = Math.sqrt(this.powers[entry]);
    for (let layer = 0; layer < cols; layer++) {
      const first = this.layers[entry * cols + layer] * rows;
      for (let port = 0, at = pageOfOut * rows * out.cols + layer; port < rows; port++, at += out.cols) {
        const phase = phases[first + port];
        out.re[at] = phase === SILENT ? 0 : amplitude * roots[2 * phase];
        out.im[at] = phase === SILENT ? 0 : amplitude * roots[2 * phase + 1];
      }
    }
    return out;
  }

  at(entry: number): Matrix {
    return this.write(entry, zeros(this.rows, this.cols));
  }

  /** All entries as matrices. They are written when first read, so that a caller can refuse a large table by its size. */
  toStack(): Stack {
    const { pages, rows, cols } = this;
    let stack: Stack | undefined;
    const written = (): Stack => {
      if (stack) return stack;
      stack = zeroStack(pages, rows, cols);
      for (let entry = 0; entry < pages; entry++) this.write(entry, stack, entry);
      return stack;
    };
    return {
      pages,
      rows,
      cols,
      get re() {
        return written().re;
      },
      get im() {
        return written().im;
      },
    };
  }
}

/** A column without beams: each port's phase in eighths of a turn. */
export function plainColumn(eighths: readonly (number | null)[]): Column {
  return { l: 0, m: 0, blocks: eighths };
}

const EIGHTHS: Readonly<Record<string, number | null>> = { '0': null, '1': 0, j: 2, '-1': 4, '-j': 6 };

/** A matrix of 0, ±1 and ±j, written column by column as in "1 j | 1 -j", and divided by √`energy`. */
export function entryOf(text: string, energy: number): Entry {
  const columns = text.split(' | ').map((column) => plainColumn(column.split(' ').map((symbol) => EIGHTHS[symbol])));
  return { columns, energy };
}

/** A table of plain columns. */
export function listedCodewords(entries: readonly Entry[]): Codewords {
  const ports = entries[0].columns[0].blocks.length;
  return new Codewords({ n1: 1, n2: 1, across: 1, up: 1 }, ports, entries.length, (entry) => entries[entry]);
}
