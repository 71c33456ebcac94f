import { ConvolutionalCode, TAIL_BITS } from '../../link/convolutional-code.ts';
import { interleaver } from '../../link/interleaver.ts';
import { CONSTELLATIONS, type Constellation } from '../../link/modulation.ts';
import type { Random } from '../../link/random.ts';
import type { Plan } from '../setup/plan.ts';
import { type Layers, layersLoader } from './layers.ts';
import { type Link, randomLabel, trafficRandom } from './link.ts';
import type { Outcome } from './tally.ts';

/** One codeword that fills an OFDM symbol of `length` bits. An odd last bit stays 0. */
class Frame {
  readonly length: number;
  private readonly code: ConvolutionalCode;
  /** The coded bit that each transmitted bit carries. */
  private readonly order: Uint32Array;
  private readonly message: Uint8Array;
  private readonly decoded: Uint8Array;
  private readonly coded: Uint8Array;
  private readonly likelihoods: Float64Array;
  /** For each bit of a label, the least squared distance to a point that has a 0 there, and to one that has a 1. */
  private readonly nearest = new Float64Array(16);

  constructor(length: number) {
    this.length = length;
    this.message = new Uint8Array(Math.floor(length / 2) - TAIL_BITS);
    this.decoded = this.message.slice();
    this.code = new ConvolutionalCode(this.message.length);
    this.order = interleaver(length);
    this.coded = new Uint8Array(length);
    this.likelihoods = new Float64Array(length);
  }

  drawMessage(random: Random): void {
    for (let k = 0; k < this.message.length; k++) this.message[k] = randomLabel(random, 1);
    this.code.encode(this.message, this.coded);
  }

  labelOf(symbol: number, bitsPerSymbol: number): number {
    let label = 0;
    for (let bit = 0; bit < bitsPerSymbol; bit++) label |= this.coded[this.order[symbol * bitsPerSymbol + bit]] << bit;
    return label;
  }

  /** Max-log likelihood ratios, taking crosstalk for noise. */
  receive(symbol: number, { estimates, sinr }: Layers, stream: number, constellation: Constellation): void {
    const { size, bitsPerSymbol, re, im } = constellation;
    const nearest = this.nearest.fill(Number.POSITIVE_INFINITY);
    for (let label = 0; label < size; label++) {
      const distance = (estimates.re[stream] - re[label]) ** 2 + (estimates.im[stream] - im[label]) ** 2;
      for (let bit = 0; bit < bitsPerSymbol; bit++) {
        const slot = 2 * bit + ((label >> bit) & 1);
        if (distance < nearest[slot]) nearest[slot] = distance;
      }
    }
    for (let bit = 0; bit < bitsPerSymbol; bit++) {
      const position = this.order[symbol * bitsPerSymbol + bit];
      this.likelihoods[position] = sinr[stream] * (nearest[2 * bit] - nearest[2 * bit + 1]);
    }
  }

  countDecoded(out: Outcome): void {
    this.code.decode(this.likelihoods, this.decoded);
    out.bits += this.message.length;
    for (let k = 0; k < this.message.length; k++) out.bitErrors += this.message[k] ^ this.decoded[k];
  }
}

/** Monte Carlo with a convolutional code: symbol errors are counted before the decoder, and bit errors after it. */
export function codedLink(plan: Plan): Link {
  const constellation = CONSTELLATIONS[plan.modulation];
  const { bitsPerSymbol, slice } = constellation;
  const { symbolsPerChannel } = plan.settings;
  const random = trafficRandom(plan);
  const load = layersLoader(plan);
  let frame: Frame | undefined;

  function sendSubcarrier(frame: Frame, layers: Layers, firstSymbol: number, out: Outcome): void {
    const { labels, estimates } = layers;
    for (let k = 0; k < labels.length; k++) layers.put(k, frame.labelOf(firstSymbol + k, bitsPerSymbol), constellation);
    layers.send(random);
    for (let k = 0; k < labels.length; k++) {
      frame.receive(firstSymbol + k, layers, k, constellation);
      if (slice(estimates.re[k], estimates.im[k]) !== labels[k]) out.symbolErrors++;
    }
    out.symbols += labels.length;
  }

  return (fade, precoders, point, out) => {
    const length = bitsPerSymbol * precoders.reduce((symbols, F) => symbols + F.cols, 0);
    if (frame?.length !== length) frame = new Frame(length);
    random.seek(fade.number);
    for (let use = 0; use < symbolsPerChannel; use++) {
      frame.drawMessage(random);
      for (let subcarrier = 0, symbol = 0; subcarrier < precoders.length; subcarrier++) {
        const layers = load(fade, subcarrier, precoders[subcarrier], point);
        if (use === 0) out.capacity += layers.capacity / precoders.length;
        sendSubcarrier(frame, layers, symbol, out);
        symbol += layers.labels.length;
      }
      frame.countDecoded(out);
    }
  };
}
