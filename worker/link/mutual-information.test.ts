import { expect, it } from 'vitest';
import { CONSTELLATIONS } from './modulation.ts';
import { bitMutualInformation, tabulatedInformation } from './mutual-information.ts';
import { Random } from './random.ts';

/** The definition, on the complex points and by drawing: m − Σ E log₂(p(y)/p(y, the bit that was sent)). */
function drawn({ re, im, size, bitsPerSymbol }, snr, count) {
  const random = new Random(3);
  let [sum, squares] = [0, 0];
  for (let n = 0; n < count; n++) {
    const sent = n % size;
    const [x, y] = [re, im].map((part) => part[sent] + random.normal() / Math.sqrt(2 * snr));
    const likelihoods = re.map((_, k) => Math.exp(-snr * ((x - re[k]) ** 2 + (y - im[k]) ** 2)));
    const total = (mask) => likelihoods.reduce((all, each, k) => ((k ^ sent) & mask ? all : all + each), 0);
    let bits = bitsPerSymbol;
    for (let bit = 0; bit < bitsPerSymbol; bit++) bits -= Math.log2(total(0) / total(1 << bit));
    sum += bits;
    squares += bits * bits;
  }
  return { mean: sum / count, error: Math.sqrt((squares / count - (sum / count) ** 2) / count) };
}

it.each([
  ['16qam', 1],
  ['16qam', 10],
  ['64qam', 3],
  ['64qam', 40],
])('%s at an SNR of %d agrees with the definition', (name, snr) => {
  const { mean, error } = drawn(CONSTELLATIONS[name], snr, 12_800);
  expect(Math.abs(bitMutualInformation(CONSTELLATIONS[name], snr) - mean)).toBeLessThan(4 * error);
});

// Martinez, Guillén i Fàbregas, Caire and Willems, "Bit-Interleaved Coded Modulation in the Wideband Regime".
it('Gray 16-QAM keeps 4/5 of the capacity at a low SNR', () => {
  expect(bitMutualInformation(CONSTELLATIONS['16qam'], 1e-5) / (1e-5 / Math.LN2)).toBeCloseTo(0.8, 3);
});

it('the table holds over every SNR, and beyond its ends', () => {
  const table = tabulatedInformation(CONSTELLATIONS['64qam']);
  for (const snr of [0, 1e-4, 0.013, 1.7, 23, 411, 1e6]) {
    expect(Math.abs(table(snr) - bitMutualInformation(CONSTELLATIONS['64qam'], snr))).toBeLessThan(1e-3);
  }
});
