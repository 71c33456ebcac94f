import type { Matrix } from '../math/matrix.ts';

const ROTATIONS = Uint8Array.of(10, 26, 11, 21, 13, 27, 23, 5, 6, 20, 17, 11, 25, 10, 18, 20);

function rotate(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/**
 * Threefry-4×32-20, in place on `block` (Salmon, Moraes, Dror and Shaw, "Parallel Random Numbers: As Easy as 1, 2, 3").
 * `key` comes from `threefryKey`.
 */
export function threefry(block: Int32Array, key: Int32Array): void {
  let a = (block[0] + key[0]) | 0;
  let b = (block[1] + key[1]) | 0;
  let c = (block[2] + key[2]) | 0;
  let d = (block[3] + key[3]) | 0;
  for (let group = 1; group <= 5; group++) {
    for (let r = group & 1 ? 0 : 8, end = r + 8; r < end; r += 4) {
      a = (a + b) | 0;
      b = rotate(b, ROTATIONS[r]) ^ a;
      c = (c + d) | 0;
      d = rotate(d, ROTATIONS[r + 1]) ^ c;
      a = (a + d) | 0;
      d = rotate(d, ROTATIONS[r + 2]) ^ a;
      c = (c + b) | 0;
      b = rotate(b, ROTATIONS[r + 3]) ^ c;
    }
    a = (a + key[group]) | 0;
    b = (b + key[group + 1]) | 0;
    c = (c + key[group + 2]) | 0;
    d = (d + key[group + 3] + group) | 0;
  }
  block[0] = a;
  block[1] = b;
  block[2] = c;
  block[3] = d;
}

/** The four key words and their parity word, repeated so that the rounds need no modulo. */
export function threefryKey(k0: number, k1: number, k2: number, k3: number): Int32Array {
  return Int32Array.of(k0, k1, k2, k3, 0x1bd11bda ^ k0 ^ k1 ^ k2 ^ k3, k0, k1, k2, k3);
}

// Marsaglia and Tsang, "The Ziggurat Method for Generating Random Variables": 128 layers of equal area.
const LAYERS = 128;
const TAIL_START = 3.442619855899;
const LAYER_AREA = 9.91256303526217e-3;

function density(x: number): number {
  return Math.exp(-0.5 * x * x);
}

function layerEdges(): Float64Array {
  const edges = new Float64Array(LAYERS + 1);
  edges[0] = LAYER_AREA / density(TAIL_START);
  edges[1] = TAIL_START;
  for (let k = 2; k < LAYERS; k++)
    edges[k] = Math.sqrt(-2 * Math.log(LAYER_AREA / edges[k - 1] + density(edges[k - 1])));
  return edges;
}

export const EDGES = layerEdges();
export const HEIGHTS = EDGES.map(density);

/**
 * Counter-based random numbers. `seek(n)` hashes (seed, stream, n) with Threefry into the state of xoshiro128++
 * (Blackman and Vigna), so what is drawn for channel n does not depend on which channels came before it.
 */
export class Random {
  readonly key: Int32Array;
  private readonly state = new Int32Array(4);
  private readonly rare = new Float64Array(1);

  /** `seed` is a whole number below 2⁵³; `stream` separates unrelated uses of one seed. */
  constructor(seed: number, stream = 0) {
    this.key = threefryKey(seed, Math.floor(seed / 2 ** 32), stream, 0);
    this.seek(0);
  }

  seek(counter: number): this {
    const { state } = this;
    state[0] = counter;
    state[1] = Math.floor(counter / 2 ** 32);
    state[2] = state[3] = 0;
    threefry(state, this.key);
    return this;
  }

  /** 32 random bits, as a signed integer. */
  word(): number {
    const s = this.state;
    const s0 = s[0];
    const s1 = s[1];
    const s2 = s[2] ^ s0;
    const s3 = s[3] ^ s1;
    const result = (rotate((s0 + s[3]) | 0, 7) + s0) | 0;
    s[0] = s0 ^ s3;
    s[1] = s1 ^ s2;
    s[2] = s2 ^ (s1 << 9);
    s[3] = rotate(s3, 11);
    return result;
  }

  /** Uniform on the open interval (0, 1). */
  uniform(): number {
    return (this.word() + 0.5) / 2 ** 32 + 0.5;
  }

  /** Uniform on 0 … count − 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Standard normal. */
  normal(): number {
    const word = this.word();
    const layer = word & (LAYERS - 1);
    const x = ((word >> 7) + 0.5) * 2 ** -24 * EDGES[layer];
    if (Math.abs(x) < EDGES[layer + 1]) return x;
    // The rare path returns through an array: a number from a call would make the compiler box the common one too.
    this.rare[0] = this.normalAtEdge(x, layer);
    return this.rare[0];
  }

  /** Fills `out`, or its entries `start` … `end − 1`, with i.i.d. CN(0, variance). */
  fillComplexNormal<T extends Pick<Matrix, 're' | 'im'>>(out: T, variance = 1, start = 0, end = out.re.length): T {
    const { re, im } = out;
    const deviation = Math.sqrt(variance / 2);
    for (let k = start; k < end; k++) {
      re[k] = deviation * this.normal();
      im[k] = deviation * this.normal();
    }
    return out;
  }

  private normalAtEdge(x: number, layer: number): number {
    if (layer > 0) {
      const low = HEIGHTS[layer];
      return low + this.uniform() * (HEIGHTS[layer + 1] - low) < density(x) ? x : this.normal();
    }
    for (;;) {
      const excess = -Math.log(this.uniform()) / TAIL_START;
      if (-2 * Math.log(this.uniform()) > excess * excess) return Math.sign(x) * (TAIL_START + excess);
    }
  }
}
