import { DisplacedSymbol } from '../../link/bit-errors.ts';
import { type Combiner, combinedGain } from '../../link/combiner.ts';
import { fromDb } from '../../link/decibels.ts';
import { CONSTELLATIONS } from '../../link/modulation.ts';
import type { Random } from '../../link/random.ts';
import { energy, multiply, readPage, zeros } from '../../math/matrix.ts';
import { beamLaws } from '../setup/fading-law.ts';
import type { Plan } from '../setup/plan.ts';
import { type Layers, layersLoader } from './layers.ts';
import { countSymbol, type Link, randomLabel, trafficRandom } from './link.ts';
import type { Outcome } from './tally.ts';

/** Draws `symbolsPerChannel` symbols for every stream of every subcarrier, and has `count` judge each vector. */
function streamsLink(plan: Plan, count: (layers: Layers, random: Random, out: Outcome) => void): Link {
  const constellation = CONSTELLATIONS[plan.modulation];
  const random = trafficRandom(plan);
  const load = layersLoader(plan);
  return (fade, precoders, point, out) => {
    random.seek(fade.number);
    for (let subcarrier = 0; subcarrier < precoders.length; subcarrier++) {
      const layers = load(fade, subcarrier, precoders[subcarrier], point);
      out.capacity += layers.capacity / precoders.length;
      for (let use = 0; use < plan.settings.symbolsPerChannel; use++) {
        for (let k = 0; k < layers.labels.length; k++) {
          layers.put(k, randomLabel(random, constellation.bitsPerSymbol), constellation);
        }
        count(layers, random, out);
      }
    }
  };
}

/** Monte Carlo for one beam or several streams. */
export function sentStreamsLink(plan: Plan): Link {
  const { slice, bitsPerSymbol } = CONSTELLATIONS[plan.modulation];
  return streamsLink(plan, (layers, random, out) => {
    const { labels, estimates } = layers;
    layers.send(random);
    for (let k = 0; k < labels.length; k++) {
      countSymbol(labels[k], slice(estimates.re[k], estimates.im[k]), bitsPerSymbol, out);
    }
  });
}

/** Crosstalk after an MMSE receiver is not Gaussian, so the symbols are drawn and only the noise is integrated out. */
export function exactStreamsLink(plan: Plan): Link {
  const constellation = CONSTELLATIONS[plan.modulation];
  const displaced = new DisplacedSymbol(constellation);
  return streamsLink(plan, ({ labels, symbols, response, estimates, noise }, _, out) => {
    const { re, im } = multiply(response, symbols, estimates);
    for (let k = 0; k < labels.length; k++) {
      displaced.addErrors(labels[k], re[k] - symbols.re[k], im[k] - symbols.im[k], noise[k], out);
    }
    out.symbols += labels.length;
    out.bits += labels.length * constellation.bitsPerSymbol;
  });
}

/** The exact error rates of one beam a subcarrier. */
export function exactBeamLink(plan: Plan, combiner: Combiner): Link {
  const { symbolsPerChannel, snrDb } = plan.settings;
  const bits = symbolsPerChannel * CONSTELLATIONS[plan.modulation].bitsPerSymbol;
  const laws = beamLaws(plan);
  const snrs = snrDb.map(fromDb);
  const H = zeros(plan.size.nr, plan.size.nt);
  return ({ reported, actual }, precoders, point, out) => {
    for (let subcarrier = 0; subcarrier < precoders.length; subcarrier++) {
      const w = precoders[subcarrier];
      const gain = combinedGain(readPage(actual, subcarrier, H), w, combiner);
      const argument = plan.integratesNorm ? combinedGain(reported, w, combiner) / energy(reported) : gain;
      out.symbols += symbolsPerChannel;
      out.symbolErrors += symbolsPerChannel * laws[point].ser(argument);
      out.bits += bits;
      out.bitErrors += bits * laws[point].ber(argument);
      out.capacity += Math.log1p(snrs[point] * gain) / Math.LN2 / precoders.length;
    }
  };
}
