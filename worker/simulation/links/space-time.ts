import { bitErrorRule } from '../../link/bit-errors.ts';
import { averageErrorRate, symbolErrorRule } from '../../link/craig.ts';
import { fromDb } from '../../link/decibels.ts';
import { CONSTELLATIONS } from '../../link/modulation.ts';
import { combineBlock, encodeBlock, MAX_DESIGN_DIRECTIONS, orthogonalDesign } from '../../link/space-time.ts';
import { diagonalise } from '../../math/eigen.ts';
import { energy, gram, multiply, zeros } from '../../math/matrix.ts';
import { wholePower } from '../setup/fading-law.ts';
import type { Plan } from '../setup/plan.ts';
import { addNoise, amplitudes, countSymbol, type Link, randomLabel, trafficRandom } from './link.ts';

/** What a design carries in a slot: its rate times the capacity of each symbol's scalar channel. */
function capacityOf({ symbols, slots }: { symbols: number; slots: number }, snr: number): number {
  return ((symbols / slots) * Math.log1p(snr)) / Math.LN2;
}

/** Monte Carlo: `symbolsPerChannel` blocks of the orthogonal design. */
export function sentSpaceTimeLink(plan: Plan, directions: number): Link {
  const { re, im, slice, bitsPerSymbol } = CONSTELLATIONS[plan.modulation];
  const design = orthogonalDesign(directions);
  const amplitudeAt = amplitudes(plan);
  const random = trafficRandom(plan);
  const effective = zeros(plan.size.nr, directions);
  const received = zeros(plan.size.nr, design.slots);
  const symbols = zeros(design.symbols, 1);
  const labels = new Uint8Array(design.symbols);
  return (fade, precoders, point, out) => {
    const amplitude = amplitudeAt[point];
    multiply(fade.actual, precoders[0], effective);
    out.capacity = capacityOf(design, amplitude ** 2 * energy(effective));
    random.seek(fade.number);
    for (let block = 0; block < plan.settings.symbolsPerChannel; block++) {
      for (let k = 0; k < labels.length; k++) {
        labels[k] = randomLabel(random, bitsPerSymbol);
        symbols.re[k] = amplitude * re[labels[k]];
        symbols.im[k] = amplitude * im[labels[k]];
      }
      addNoise(random, encodeBlock(design, effective, symbols, received));
      combineBlock(design, effective, received, symbols);
      for (let k = 0; k < labels.length; k++) {
        countSymbol(labels[k], slice(symbols.re[k] / amplitude, symbols.im[k] / amplitude), bitsPerSymbol, out);
      }
    }
  };
}

/**
 * The exact error rates given the feedback. Along the eigenvectors of FᴴF, with powers δ and means m = H̄F·v, the paths
 * are independent and Ricean:  E[exp(−s‖HF‖²)] = Π (1 + sδσ²)^−Nr · exp(−s‖m‖²/(1 + sδσ²)).
 */
export function exactSpaceTimeLink(plan: Plan, directions: number): Link {
  const { size, quality, modulation, settings } = plan;
  // More directions than any design has are given the lowest rate, which matters only to the capacity.
  const design = orthogonalDesign(Math.min(directions, MAX_DESIGN_DIRECTIONS));
  const snrs = settings.snrDb.map(fromDb);
  const [effective, means] = [zeros(size.nr, directions), zeros(size.nr, directions)];
  const [powers, basis] = [zeros(directions, directions), zeros(directions, directions)];
  const [variances, meanPowers] = [new Float64Array(directions), new Float64Array(directions)];

  function mgf(s: number): number {
    let exponent = 0;
    let product = 1;
    for (let k = 0; k < directions; k++) {
      const spread = 1 / (1 + s * variances[k]);
      product *= spread;
      exponent -= s * meanPowers[k] * spread;
    }
    return wholePower(product, size.nr) * Math.exp(exponent);
  }

  return (fade, precoders, point, out) => {
    const F = precoders[0];
    const snr = snrs[point];
    out.capacity = capacityOf(design, snr * energy(multiply(fade.actual, F, effective)));
    diagonalise(gram(F, powers), basis);
    const { re, im } = multiply(multiply(fade.reported, F, effective), basis, means);
    meanPowers.fill(0);
    for (let k = 0; k < re.length; k++) {
      meanPowers[k % directions] += snr * quality.meanFactor ** 2 * (re[k] ** 2 + im[k] ** 2);
    }
    for (let k = 0; k < directions; k++) {
      variances[k] = snr * quality.errorVariance * Math.max(0, powers.re[k * directions + k]);
    }
    out.symbols = settings.symbolsPerChannel * design.symbols;
    out.bits = out.symbols * CONSTELLATIONS[modulation].bitsPerSymbol;
    out.symbolErrors = out.symbols * averageErrorRate(symbolErrorRule(modulation), mgf);
    out.bitErrors = out.bits * averageErrorRate(bitErrorRule(modulation), mgf);
  };
}
