// Compresses layers across the band for enhanced Type II: the subbands' phases, the taps, and the coefficients to keep.
import { copyOf, type Matrix, zeros } from '../../math/matrix.ts';
import { type Layer, NEGLIGIBLE, subbandProduct, widebandPowers } from './combining.ts';
import { addTap, type Etype2Setting, windowCount, windowTaps } from './etype2-report.ts';
import { byFallingPower, strongestIn, strongestOf } from './ranking.ts';

export const ETYPE2_ROUNDS = 4;

/** A coefficient with less than this share of the strongest's power is not worth its seven bits. */
const LEAST_SHARE = 2 ** -9;

/** One layer as a few taps. */
export interface SparseLayer {
  /** A row of 2L for each of the N3 taps. Tap 0 has the strongest coefficient. */
  readonly spectrum: Matrix;
  readonly taps: readonly number[];
  /** The coefficients to send, as f·2L + i for row f of `taps`, by falling power. */
  readonly kept: number[];
}

export interface Compression {
  readonly i15: number;
  readonly layers: readonly SparseLayer[];
}

/** Turns one subband of c, in place, so that its product with the guide's is real and positive. */
function turnTowards(guide: Layer, c: Layer, subband: number): void {
  const [re, im] = subbandProduct(guide, c, subband);
  const magnitude = Math.sqrt(re * re + im * im);
  if (magnitude <= NEGLIGIBLE) return;
  for (let at = subband * c.cols; at < (subband + 1) * c.cols; at++) {
    const x = c.re[at];
    c.re[at] = (x * re + c.im[at] * im) / magnitude;
    c.im[at] = (c.im[at] * re - x * im) / magnitude;
  }
}

function powersOf({ re, im }: Matrix): Float64Array {
  const powers = new Float64Array(re.length);
  for (let at = 0; at < re.length; at++) powers[at] = re[at] * re[at] + im[at] * im[at];
  return powers;
}

/** An eigenvector's phase is arbitrary, and would spread it over all taps. So the strongest position is made real. */
function alignedWithStrongest(target: Layer): Layer {
  const c = copyOf(target);
  const guide = zeros(c.rows, c.cols);
  const strongest = strongestIn(widebandPowers(c));
  for (let subband = 0; subband < c.rows; subband++) {
    guide.re[subband * c.cols + strongest] = 1;
    turnTowards(guide, c, subband);
  }
  return c;
}

/** The DFT across the subbands, shifted so that its strongest entry is on tap 0: a shift only turns each subband. */
function spectrumOf(c: Layer, circle: Matrix): Matrix {
  const { rows, cols, re, im } = c;
  const spectrum = zeros(rows, cols);
  // Taps n and N3 − n have conjugate waves, so they share their four real sums.
  for (let tap = 0; 2 * tap <= rows; tap++) {
    const mirror = (rows - tap) % rows;
    for (let i = 0; i < cols; i++) {
      let [reCos, imSin, imCos, reSin] = [0, 0, 0, 0];
      for (let at = i, step = 0; at < re.length; at += cols, step += step + tap < rows ? tap : tap - rows) {
        const cos = circle.re[step];
        const sin = circle.im[step];
        reCos += re[at] * cos;
        imSin += im[at] * sin;
        imCos += im[at] * cos;
        reSin += re[at] * sin;
      }
      spectrum.re[mirror * cols + i] = reCos - imSin;
      spectrum.im[mirror * cols + i] = imCos + reSin;
      spectrum.re[tap * cols + i] = reCos + imSin;
      spectrum.im[tap * cols + i] = imCos - reSin;
    }
  }
  const shift = cols * Math.floor(strongestIn(powersOf(spectrum)) / cols);
  for (const part of shift > 0 ? [spectrum.re, spectrum.im] : []) {
    const head = part.slice(0, shift);
    part.copyWithin(0, shift).set(head, part.length - shift);
  }
  return spectrum;
}

/** The window, and in it each layer's M − 1 taps beside tap 0, that hold the most power. */
function chooseTaps(setting: Etype2Setting, powers: readonly Float64Array[]): { i15: number; taps: number[][] } {
  const width = 2 * setting.beams;
  const tapPowers = powers.map((layer) => {
    const totals = new Float64Array(setting.subbands);
    for (let at = 0; at < layer.length; at++) totals[Math.floor(at / width)] += layer[at];
    return totals;
  });
  const choices = Array.from({ length: windowCount(setting) }, (_, i15) => {
    const window = windowTaps(setting, i15);
    const best = tapPowers.map((totals) =>
      strongestOf(
        window.map((tap) => totals[tap]),
        setting.tapCount - 1,
      ),
    );
    const taps = best.map(({ members }) => [0, ...members.map((k) => window[k])]);
    return { i15, taps, power: best.reduce((sum, { power }, l) => sum + power + tapPowers[l][0], 0) };
  });
  return choices[strongestIn(choices.map(({ power }) => power))];
}

/** Each layer's strongest coefficient, then the others of all layers by falling power, while the budgets last. */
function compressOnce(setting: Etype2Setting, targets: readonly Layer[]): Compression {
  const width = 2 * setting.beams;
  const size = setting.tapCount * width;
  const spectra = targets.map((c) => spectrumOf(c, setting.circle));
  const powers = spectra.map(powersOf);
  const { i15, taps } = chooseTaps(setting, powers);
  const candidates = new Float64Array(targets.length * size);
  const layers = spectra.map((spectrum, l) => {
    for (let at = 0; at < size; at++) candidates[l * size + at] = powers[l][spectrumIndex(taps[l], width, at)];
    return { spectrum, taps: taps[l], kept: [strongestIn(powers[l].subarray(0, width))] };
  });
  let left = 2 * setting.budget - layers.length;
  for (const candidate of byFallingPower(candidates)) {
    const at = candidate % size;
    const { kept } = layers[(candidate - at) / size];
    if (left === 0) break;
    if (at === kept[0] || kept.length === setting.budget) continue;
    if (candidates[candidate] <= LEAST_SHARE * candidates[candidate - at + kept[0]]) continue;
    kept.push(at);
    left--;
  }
  return { i15, layers };
}

/** Where a layer's spectrum has coefficient `at` of its chosen taps. */
export function spectrumIndex(taps: readonly number[], width: number, at: number): number {
  return taps[Math.floor(at / width)] * width + (at % width);
}

/** Turns each subband of c towards what the kept coefficients make of it, which leaves less in the others. */
function realign({ spectrum, taps, kept }: SparseLayer, c: Layer, circle: Matrix): void {
  const guide = zeros(c.rows, c.cols);
  for (const at of kept) {
    const entry = spectrumIndex(taps, c.cols, at);
    addTap(guide, circle, taps[Math.floor(at / c.cols)], at % c.cols, spectrum.re[entry], spectrum.im[entry]);
  }
  for (let subband = 0; subband < c.rows; subband++) turnTowards(guide, c, subband);
}

export function compress(setting: Etype2Setting, targets: readonly Layer[]): Compression {
  const aligned = targets.map(alignedWithStrongest);
  let compression = compressOnce(setting, aligned);
  for (let round = 1; round < ETYPE2_ROUNDS; round++) {
    for (const [l, layer] of compression.layers.entries()) realign(layer, aligned[l], setting.circle);
    compression = compressOnce(setting, aligned);
  }
  return compression;
}
