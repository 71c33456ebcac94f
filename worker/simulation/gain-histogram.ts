import { NODES, TERMS, TRANSFORM } from '../math/chebyshev.ts';

/** No SNR that a request can name tells this gain from 0. */
const LEAST_GAIN = 1e-60;

/** A double's upper word holds its exponent and this many bits of its mantissa. */
const UPPER_MANTISSA_BITS = 20;
const EXPONENT_BIAS = 1023;

export interface GainNode {
  readonly gain: number;
  readonly weight: number;
}

/** Gains are taken this many at a time, in two passes: one that waits for no sum, and one that waits for no cell. */
const RUN = 512;
const floored = new Float64Array(RUN);
const words = new Int32Array(floored.buffer);
/** Where each gain's cell starts among the moments, and its place in the cell, in [−1, 1). */
const starts = new Int32Array(RUN);
const places = new Float64Array(RUN);

/**
 * Sums any smooth function over many gains at a cost a gain that does not depend on how many functions there are.
 * Each narrow cell of gains keeps their Chebyshev moments, and these turn into weights on a few nodes:
 * Σ f(gain) = Σ weight·f(node), exactly for the interpolant of f. A gain's own bits name its cell.
 */
export class GainHistogram {
  /** By exponent: where the moments of that octave's cells start, or −1 while it has no gain. */
  private readonly octaves = new Int32Array(2 * (EXPONENT_BIAS + 1)).fill(-1);
  private moments = new Float64Array(0);
  private readonly cellsPerOctave: number;

  /** `steepness` bounds |d ln f / d ln gain|. The sums of f, f² and f³ are then right to 1e-10 or better. */
  constructor(steepness: number) {
    this.cellsPerOctave = 2 ** Math.ceil(Math.log2(2 * steepness));
  }

  /** Adds the first `count` gains. */
  add(gains: Float64Array, count: number): void {
    for (let first = 0; first < count; first += RUN) {
      const length = Math.min(RUN, count - first);
      for (let k = 0; k < length; k++) floored[k] = Math.max(gains[first + k], LEAST_GAIN);
      this.locate(length);
      addMoments(this.moments, length);
    }
  }

  /** Some weights are negative. */
  nodes(): GainNode[] {
    const nodes: GainNode[] = [];
    const { moments } = this;
    for (const [exponent, octave] of this.octaves.entries()) {
      for (let cell = 0, start = octave; octave >= 0 && cell < this.cellsPerOctave; cell++, start += TERMS) {
        for (let node = 0; moments[start] > 0 && node < TERMS; node++) {
          let weight = 0;
          for (let k = 0; k < TERMS; k++) weight += moments[start + k] * TRANSFORM[k * TERMS + node];
          const mantissa = 1 + (cell + (NODES[node] + 1) / 2) / this.cellsPerOctave;
          nodes.push({ gain: mantissa * 2 ** (exponent - EXPONENT_BIAS), weight });
        }
      }
    }
    return nodes;
  }

  /** The machine's byte order is little-endian. */
  private locate(length: number): void {
    const { octaves, cellsPerOctave } = this;
    const toCells = cellsPerOctave / (1 << UPPER_MANTISSA_BITS);
    for (let k = 0; k < length; k++) {
      const upper = words[2 * k + 1];
      const exponent = (upper & 0x7fffffff) >> UPPER_MANTISSA_BITS;
      const position = ((upper & ((1 << UPPER_MANTISSA_BITS) - 1)) + (words[2 * k] >>> 0) * 2 ** -32) * toCells;
      const cell = position | 0;
      if (octaves[exponent] < 0) this.addOctave(exponent);
      starts[k] = octaves[exponent] + cell * TERMS;
      places[k] = 2 * (position - cell) - 1;
    }
  }

  private addOctave(exponent: number): void {
    const { moments } = this;
    this.octaves[exponent] = moments.length;
    this.moments = new Float64Array(moments.length + this.cellsPerOctave * TERMS);
    this.moments.set(moments);
  }
}

/** Adds Tₖ(t) for every k. The even and the odd ones follow one recurrence in T₂, and so advance side by side. */
function addMoments(moments: Float64Array, length: number): void {
  for (let gain = 0; gain < length; gain++) {
    const t = places[gain];
    const step = 4 * t * t - 2;
    let even = 1;
    let odd = t;
    let lastEven = step / 2;
    let lastOdd = t;
    for (let k = starts[gain], end = k + TERMS; k < end; k += 2) {
      moments[k] += even;
      moments[k + 1] += odd;
      const nextEven = step * even - lastEven;
      const nextOdd = step * odd - lastOdd;
      lastEven = even;
      lastOdd = odd;
      even = nextEven;
      odd = nextOdd;
    }
  }
}
