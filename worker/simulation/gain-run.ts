import { type Combiner, combinedGain } from '../link/combiner.ts';
import { fromDb } from '../link/decibels.ts';
import { CONSTELLATIONS } from '../link/modulation.ts';
import { asStack, pageRange, readPage, type Stack, zeros } from '../math/matrix.ts';
import { beamBatch } from '../scheme-kit/batch.ts';
import type { Receiver } from '../scheme-kit/scheme.ts';
import { GainHistogram, type GainNode } from './gain-histogram.ts';
import { Tally } from './links/tally.ts';
import type { ChannelSource } from './setup/channels.ts';
import { beamLaws } from './setup/fading-law.ts';
import type { Plan } from './setup/plan.ts';

/** Entries in a block of channels: small enough to stay in the processor's cache. */
export const BLOCK_ENTRIES = 4096;

/** Without the norm integrated out, an error rate e^−x has the steepness x. This is accurate down to 1e-100. */
const UNFADED_STEEPNESS = 64;

/** Sums over channels `first` … `first + count − 1`, one tally an SNR point. */
export type Run = (first: number, count: number) => Tally[];

/** Each gain over its channel's ‖H‖². */
function writeShares({ pages, rows, cols, re, im }: Stack, gains: Float64Array, shares: Float64Array): void {
  for (let page = 0, k = 0; page < pages; page++) {
    let energy = 0;
    for (const end = k + rows * cols; k < end; k++) energy += re[k] * re[k] + im[k] * im[k];
    shares[page] = gains[page] / energy;
  }
}

/**
 * The semi-analytic engine for one beam on a narrowband channel. A channel only adds its gain to two histograms, so
 * its cost does not depend on the number of SNR points.
 */
export function gainRun(plan: Plan, source: ChannelSource, receiver: Receiver, combiner: Combiner): Run {
  const { size, settings, integratesNorm } = plan;
  const laws = beamLaws(plan);
  const block = source.allocate(Math.ceil(BLOCK_ENTRIES / (size.nr * size.nt)));
  const shares = new Float64Array(block.reported.pages);
  const H = zeros(size.nr, size.nt);
  const batch = receiver.batch ?? beamBatch(size, combiner, (channel) => receiver.report(asStack(channel)).precoder);

  function addBlock(count: number, forErrors: GainHistogram, forCapacity: GainHistogram): void {
    const { reported, actual } = block;
    const channels = pageRange(reported, 0, count);
    const report = batch(channels);
    const { gains } = report;
    if (integratesNorm) writeShares(channels, gains, shares);
    for (let k = 0; actual !== reported && k < count; k++) {
      gains[k] = combinedGain(readPage(actual, k, H), report.precoders, combiner, k);
    }
    forErrors.add(integratesNorm ? shares : gains, count);
    forCapacity.add(gains, count);
  }

  function tallyAt(point: number, count: number, forErrors: GainNode[], forCapacity: GainNode[]): Tally {
    const tally = new Tally();
    const symbols = settings.symbolsPerChannel;
    const bits = symbols * CONSTELLATIONS[plan.modulation].bitsPerSymbol;
    const snr = fromDb(settings.snrDb[point]);
    tally.channels = count;
    tally.symbols.addTrials(symbols, count);
    tally.bits.addTrials(bits, count);
    for (const { gain, weight } of forErrors) {
      tally.symbols.addErrors(symbols * laws[point].ser(gain), symbols, weight);
      tally.bits.addErrors(bits * laws[point].ber(gain), bits, weight);
    }
    for (const { gain, weight } of forCapacity) tally.addCapacity(Math.log1p(snr * gain) / Math.LN2, weight);
    return tally;
  }

  return (first, count) => {
    const forErrors = new GainHistogram(integratesNorm ? size.nr * size.nt : UNFADED_STEEPNESS);
    const forCapacity = new GainHistogram(1);
    for (let done = 0; done < count; done += block.reported.pages) {
      const length = Math.min(block.reported.pages, count - done);
      source.fill(block, first + done, length);
      addBlock(length, forErrors, forCapacity);
    }
    const [errorNodes, capacityNodes] = [forErrors.nodes(), forCapacity.nodes()];
    return laws.map((_, point) => tallyAt(point, count, errorNodes, capacityNodes));
  };
}
