import { Equaliser } from '../../link/equaliser.ts';
import type { Constellation } from '../../link/modulation.ts';
import type { Random } from '../../link/random.ts';
import { type Matrix, multiply, zeros } from '../../math/matrix.ts';
import type { Fade } from '../setup/channels.ts';
import type { Plan } from '../setup/plan.ts';
import { addNoise, amplitudes } from './link.ts';

/** One subcarrier's streams, from the symbols that go in to the estimates that come out. */
export class Layers extends Equaliser {
  readonly labels = new Uint8Array(this.sinr.length);
  readonly symbols = zeros(this.sinr.length, 1);
  readonly estimates = zeros(this.sinr.length, 1);
  private readonly received = zeros(this.effective.rows, 1);

  put(stream: number, label: number, { re, im }: Constellation): void {
    this.labels[stream] = label;
    this.symbols.re[stream] = re[label];
    this.symbols.im[stream] = im[label];
  }

  /** Sends `symbols` through the precoder, the channel, noise at each antenna and the receiver, into `estimates`. */
  send(random: Random): void {
    addNoise(random, multiply(this.effective, this.symbols, this.received));
    multiply(this.filter, this.received, this.estimates);
  }
}

export type LoadLayers = (fade: Fade, subcarrier: number, F: Matrix, point: number) => Layers;

/** Sets up a subcarrier in storage that is reused. A scheme that chooses its rank needs storage for each. */
export function layersLoader(plan: Plan): LoadLayers {
  const { link, size } = plan;
  const combiner = link.kind === 'beam' ? link.combiner : 'mrc';
  const isSplit = link.kind === 'streams' && link.power === 'split';
  const amplitudeAt = amplitudes(plan);
  const byRank: Layers[] = [];
  return (fade, subcarrier, F, point) => {
    byRank[F.cols] ??= new Layers(size.nr, F.cols, combiner);
    return byRank[F.cols].load(fade.actual, subcarrier, F, amplitudeAt[point] / Math.sqrt(isSplit ? F.cols : 1));
  };
}
