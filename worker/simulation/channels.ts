import { channelModel } from '../link/channel-models/channel-model.ts';
import type { DrawChannel } from '../link/channel-models/spec.ts';
import { Random } from '../link/random.ts';
import { type Stack, zeroStack } from '../math/matrix.ts';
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
    for (let k = 0; k < count; k++) this.drawChannel(first + k, block, k * this.entries);
    if (!this.hasError) return block;
    const { reported, actual } = block;
    const { meanFactor } = this.plan.quality;
    for (let k = 0; k < count; k++) this.drawError(first + k, actual, k * this.entries);
    for (let k = 0; k < count * this.entries; k++) {
      actual.re[k] += meanFactor * reported.re[k];
      actual.im[k] += meanFactor * reported.im[k];
    }
    return block;
  }

  private drawChannel(number: number, { reported, actual }: Fade, start: number): void {
    const { channels, quality } = this.plan;
    if (this.model) {
      const drawn = this.model(this.channelRandom.seek(number));
      this.copy(drawn, 0, quality.channelVariance, reported, start);
      if (this.isAged) this.copy(drawn, 1, quality.channelVariance, actual, start);
    } else if ('matrices' in channels) this.copy(channels.matrices, number, 1, reported, start);
    else
      this.channelRandom.seek(number).fillComplexNormal(reported, quality.channelVariance, start, start + this.entries);
  }

  /** The error is independent between antennas. Over subcarriers it follows the channel's delay profile. */
  private drawError(number: number, block: Stack, start: number): void {
    const { errorVariance } = this.plan.quality;
    const random = this.errorRandom.seek(number);
    if (this.model && isIndependent(this.plan.channels)) this.copy(this.model(random), 0, errorVariance, block, start);
    else random.fillComplexNormal(block, errorVariance, start, start + this.entries);
  }

  private copy(source: Stack, index: number, power: number, block: Stack, start: number): void {
    const amplitude = Math.sqrt(power);
    for (let k = 0, from = index * this.entries; k < this.entries; k++, from++) {
      block.re[start + k] = amplitude * source.re[from];
      block.im[start + k] = amplitude * source.im[from];
    }
  }
}
