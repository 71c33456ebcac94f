import { channelModel } from '../../link/channel-models/channel-model.ts';
import type { DrawChannel } from '../../link/channel-models/spec.ts';
import { drawNormals } from '../../link/kernel/draw-normals.ts';
import { Random } from '../../link/random.ts';
import { type Stack, zeroStack } from '../../math/matrix.ts';
import { isIndependent, type Plan } from './plan.ts';

/** The unrelated uses of a run's seed. */
export const STREAMS = { channel: 0, feedbackError: 1, traffic: 2 } as const;

/** One channel of a run, a page a subcarrier. */
export interface Fade {
  /** The channel's number, which keys its symbols and noise. */
  number: number;
  /** What the precoder is chosen for. */
  readonly reported: Stack;
  /** What the symbols cross. It is `reported` itself unless the feedback is out of date. */
  readonly actual: Stack;
}

/** A run's channels. Channel n depends on the seed, the sizes and the channel model, but not on the scheme or engine. */
export class ChannelSource {
  /** Pages in one channel. */
  readonly pages: number;
  private readonly plan: Plan;
  private readonly entries: number;
  /** Missing for a sample, and for plain Rayleigh channels, which are drawn straight into the block. */
  private readonly model?: DrawChannel;
  private readonly hasError: boolean;
  private readonly isAged: boolean;
  private readonly channelRandom: Random;
  private readonly errorRandom: Random;

  constructor(plan: Plan) {
    const { size, subcarriers = 1, channels, quality, settings } = plan;
    this.plan = plan;
    this.pages = subcarriers;
    this.entries = this.pages * size.nr * size.nt;
    const isModel = 'model' in channels;
    if (isModel && !(channels.model === 'rayleigh' && isIndependent(channels))) this.model = channelModel(channels);
    this.hasError = quality.errorVariance !== 0 || quality.meanFactor !== 1;
    this.isAged = isModel && channels.timesSeconds.length > 1;
    this.channelRandom = new Random(settings.seed, STREAMS.channel);
    this.errorRandom = new Random(settings.seed, STREAMS.feedbackError);
  }

  /** Room for `count` channels, one after another. */
  allocate(count: number): Fade {
    const { size } = this.plan;
    const room = (): Stack => zeroStack(count * this.pages, size.nr, size.nt);
    const reported = room();
    return { number: 0, reported, actual: this.hasError || this.isAged ? room() : reported };
  }

  /** Channel `number`, in storage of its own. */
  fade(number: number): Fade {
    return this.fill(this.allocate(1), number, 1);
  }

  /** Overwrites the start of `block` with channels `first` … `first + count − 1`. */
  fill(block: Fade, first: number, count: number): Fade {
    block.number = first;
    const { reported, actual } = block;
    const { channels, quality } = this.plan;
    const { channelVariance, errorVariance, meanFactor } = quality;
    const range = { first, count, entries: this.entries };
    if (this.model) for (let k = 0; k < count; k++) this.drawFromModel(this.model, first + k, block, k * this.entries);
    else if ('matrices' in channels) {
      for (let k = 0; k < count; k++) this.copy(channels.matrices, first + k, 1, reported, k * this.entries);
    } else drawNormals(this.channelRandom, range, channelVariance, reported);
    if (!this.hasError) return block;
    // The error is independent between antennas. Over subcarriers it follows the channel's delay profile.
    if (this.model && isIndependent(channels)) {
      for (let k = 0; k < count; k++) {
        this.copy(this.model(this.errorRandom.seek(first + k)), 0, errorVariance, actual, k * this.entries);
      }
    } else drawNormals(this.errorRandom, range, errorVariance, actual);
    for (let k = 0; k < count * this.entries; k++) {
      actual.re[k] += meanFactor * reported.re[k];
      actual.im[k] += meanFactor * reported.im[k];
    }
    return block;
  }

  private drawFromModel(model: DrawChannel, number: number, { reported, actual }: Fade, start: number): void {
    const { channelVariance } = this.plan.quality;
    const drawn = model(this.channelRandom.seek(number));
    this.copy(drawn, 0, channelVariance, reported, start);
    if (this.isAged) this.copy(drawn, 1, channelVariance, actual, start);
  }

  private copy(source: Stack, index: number, power: number, block: Stack, start: number): void {
    const amplitude = Math.sqrt(power);
    for (let k = 0, from = index * this.entries; k < this.entries; k++, from++) {
      block.re[start + k] = amplitude * source.re[from];
      block.im[start + k] = amplitude * source.im[from];
    }
  }
}
