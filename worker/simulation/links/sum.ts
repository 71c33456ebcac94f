import { differingBits } from '../../link/bit-errors.ts';
import { combinedGain } from '../../link/combiner.ts';
import { fromDb } from '../../link/decibels.ts';
import { sliceSum, sumConstellation, sumOf } from '../../link/sum-constellation.ts';
import { codewordErrorRule } from '../../link/sum-error-rate.ts';
import { energy, type Matrix, zeros } from '../../math/matrix.ts';
import { errorRateOfGain } from '../setup/fading-law.ts';
import type { Plan } from '../setup/plan.ts';
import { type Layers, layersLoader } from './layers.ts';
import { type Link, randomLabel, trafficRandom } from './link.ts';
import type { Outcome } from './tally.ts';

/** The one direction of F = [a … a], at unit norm. */
function direction(F: Matrix, out: Matrix): Matrix {
  let power = 0;
  for (let k = 0; k < F.re.length; k += F.cols) power += F.re[k] ** 2 + F.im[k] ** 2;
  const factor = power > 0 ? 1 / Math.sqrt(power) : 0;
  for (let row = 0; row < F.rows; row++) {
    out.re[row] = factor * F.re[row * F.cols];
    out.im[row] = factor * F.im[row * F.cols];
  }
  return out;
}

/**
 * Codewords of Nt symbols, scaled so that their sum radiates Es on average. The semi-analytic engine replaces the
 * counted codeword errors by their exact rate; bit errors have no such form, and stay counted.
 */
export function sumLink(plan: Plan, bitsPerSymbol: number): Link {
  const { size, settings } = plan;
  const constellation = sumConstellation(size.nt, bitsPerSymbol);
  const rms = Math.sqrt(constellation.meanEnergy);
  const rule = plan.engine === 'semi-analytic' ? codewordErrorRule(constellation) : undefined;
  const laws = rule && settings.snrDb.map((snrDb) => errorRateOfGain(plan, rule, fromDb(snrDb)));
  const random = trafficRandom(plan);
  const load = layersLoader(plan);
  const w = zeros(size.nt, 1);
  const sent = new Uint8Array(size.nt);
  const detected = new Uint8Array(size.nt);

  function sendCodeword(layers: Layers, out: Outcome): void {
    for (let k = 0; k < size.nt; k++) sent[k] = randomLabel(random, bitsPerSymbol);
    layers.symbols.re[0] = sumOf(constellation, sent, 're') / rms;
    layers.symbols.im[0] = sumOf(constellation, sent, 'im') / rms;
    layers.send(random);
    sliceSum(constellation, rms * layers.estimates.re[0], rms * layers.estimates.im[0], detected);
    let wrongBits = 0;
    for (let k = 0; k < size.nt; k++) wrongBits += differingBits(sent[k], detected[k]);
    out.bitErrors += wrongBits;
    if (wrongBits > 0) out.symbolErrors++;
  }

  return (fade, precoders, point, out) => {
    const layers = load(fade, 0, direction(precoders[0], w), point);
    random.seek(fade.number);
    for (let use = 0; use < settings.symbolsPerChannel; use++) sendCodeword(layers, out);
    out.symbols = settings.symbolsPerChannel;
    out.bits = out.symbols * size.nt * bitsPerSymbol;
    out.capacity = layers.capacity;
    if (!laws) return;
    const H = plan.integratesNorm ? fade.reported : fade.actual;
    out.symbolErrors = out.symbols * laws[point](combinedGain(H, w, 'mrc') / (plan.integratesNorm ? energy(H) : 1));
  };
}
