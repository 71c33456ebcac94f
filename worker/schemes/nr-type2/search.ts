// The search of both Type II codebooks: for one rank, the report whose layers are nearest to the subbands' eigenvectors.
import { eigenmodesOf } from '../../link/eigenmodes.ts';
import { gram, type Matrix, pageRange, type Stack, zeros } from '../../math/matrix.ts';
import { type Basis, type BasisFeedback, basisBits } from './basis.ts';
import { type Combining, combine, fitOf, type Layer, NEGLIGIBLE, subbandEnergy, subbandProduct } from './combining.ts';
import { strongestIn } from './ranking.ts';
import type { Decoded, Feedback } from './transmitter.ts';

/**
 * For each of `count` layers, its eigenvector of Σ HᴴH in every subband: a row for each polarisation's half, or zeros
 * where the channel has too low a rank.
 */
export function subbandEigenvectors(channel: Stack, subbandSize: number, count: number): Matrix[] {
  const subbands = Math.ceil(channel.pages / subbandSize);
  const layers = Array.from({ length: count }, () => zeros(2 * subbands, channel.cols / 2));
  for (let subband = 0, first = 0; subband < subbands; subband++, first += subbandSize) {
    const { pages, rows, cols, re, im } = pageRange(channel, first, Math.min(subbandSize, channel.pages - first));
    // The subband's channels, one above the other, have that sum as their Gram matrix.
    const { vectors } = eigenmodesOf({ rows: pages * rows, cols, re, im }, count);
    for (let layer = 0; layer < vectors.cols; layer++) {
      for (let port = 0; port < cols; port++) {
        layers[layer].re[subband * cols + port] = vectors.re[port * vectors.cols + layer];
        layers[layer].im[subband * cols + port] = vectors.im[port * vectors.cols + layer];
      }
    }
  }
  return layers;
}

/** Adds Σ |uᴴv|² over the rows v of `halves` to the power of each u of the dictionary, by way of Σ v̄vᵀ. */
function addPowers({ rows, cols, re, im }: Matrix, halves: Matrix, powers: Float64Array): void {
  const G = gram(halves);
  for (let row = 0; row < rows; row++) {
    const u = row * cols;
    let power = 0;
    for (let a = 0; a < cols; a++) {
      let x = (G.re[a * cols + a] * re[u + a]) / 2;
      let y = (-G.re[a * cols + a] * im[u + a]) / 2;
      for (let b = a + 1; b < cols; b++) {
        x += G.re[a * cols + b] * re[u + b] + G.im[a * cols + b] * im[u + b];
        y += G.im[a * cols + b] * re[u + b] - G.re[a * cols + b] * im[u + b];
      }
      power += 2 * (re[u + a] * x - im[u + a] * y);
    }
    powers[row] += power;
  }
}

/** The coordinates uᴴv of each subband's eigenvector along the chosen rows of the dictionary. */
function project({ dictionary }: Basis, rows: readonly number[], halves: Matrix): Layer {
  const ports = halves.cols;
  const c = zeros(halves.rows / 2, 2 * rows.length);
  for (let at = 0; at < c.re.length; at++) {
    let re = 0;
    let im = 0;
    const first = Math.floor(at / rows.length) * ports;
    for (let v = first, u = rows[at % rows.length] * ports; v < first + ports; v++, u++) {
      re += dictionary.re[u] * halves.re[v] + dictionary.im[u] * halves.im[v];
      im += dictionary.re[u] * halves.im[v] - dictionary.im[u] * halves.re[v];
    }
    c.re[at] = re;
    c.im[at] = im;
  }
  return c;
}

/** The basis cuts off part of each eigenvector, and what is left of two layers would interfere. Works in place. */
function orthogonalised(layers: Layer[]): Layer[] {
  for (const [l, c] of layers.entries()) {
    for (const earlier of layers.slice(0, l)) {
      for (let subband = 0; subband < c.rows; subband++) {
        const [re, im] = subbandProduct(earlier, c, subband);
        const energy = subbandEnergy(earlier, subband);
        for (let at = subband * c.cols; energy > 0 && at < (subband + 1) * c.cols; at++) {
          c.re[at] -= (re * earlier.re[at] - im * earlier.im[at]) / energy;
          c.im[at] -= (re * earlier.im[at] + im * earlier.re[at]) / energy;
        }
      }
    }
    for (let at = 0; at < c.re.length; at++) {
      if (c.re[at] ** 2 + c.im[at] ** 2 <= NEGLIGIBLE ** 2) c.re[at] = c.im[at] = 0;
    }
  }
  return layers;
}

export interface Found<Indices> extends Decoded {
  readonly feedback: Feedback<Indices>;
}

interface Attempt<Indices> {
  readonly feedback: Feedback<Indices>;
  readonly layers: readonly Layer[];
  readonly bits: number;
  readonly fit: number;
}

/** The report on one choice of the basis, and how well it fits. */
function attempt<Indices>(
  combining: Combining<Indices>,
  choice: BasisFeedback,
  eigenvectors: readonly Matrix[],
): Attempt<Indices> {
  const rows = combining.basis.rowsOf(choice);
  const targets = orthogonalised(eigenvectors.map((halves) => project(combining.basis, rows, halves)));
  const feedback = { streams: targets.length, ...choice, ...combining.quantise(targets) };
  const { layers, bits } = combining.read(feedback, targets.length);
  return { feedback, layers, bits, fit: layers.reduce((sum, x, l) => sum + fitOf(x, targets[l]), 0) };
}

/** The best report of each of the rising `ranks`, for `all` the layers' eigenvectors. */
export function search<Indices>(
  combining: Combining<Indices>,
  all: readonly Matrix[],
  ranks: readonly number[],
): Found<Indices>[] {
  const { basis } = combining;
  const powers = new Float64Array(basis.dictionary.rows);
  return ranks.map((streams, at) => {
    const eigenvectors = all.slice(0, streams);
    for (const halves of eigenvectors.slice(ranks[at - 1] ?? 0)) addPowers(basis.dictionary, halves, powers);
    const [first, ...others] = basis.candidates(powers);
    const { feedback, layers, bits } = others.reduce(
      (best, choice) => {
        const rival = attempt(combining, choice, eigenvectors);
        return strongestIn([best.fit, rival.fit]) === 0 ? best : rival;
      },
      attempt(combining, first, eigenvectors),
    );
    return { feedback, subbands: combine(basis, basis.rowsOf(feedback), layers), bits: bits + basisBits(basis) };
  });
}
