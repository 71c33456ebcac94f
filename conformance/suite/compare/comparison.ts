// Runs a line-up over many channels, and averages what each setting sends and what it achieves.
import {
  eigenmodesOfEach,
  energy,
  fromDb,
  page,
  precoderGain,
  type Stack,
  StreamMeter,
  sgcsOf,
} from '../../../worker/entry/numerics.ts';
import {
  type Body,
  type ChannelSize,
  findScheme,
  lossAgainst,
  type Outcome,
  requireFiniteSnr,
} from '../../../worker/entry/operations.ts';
import { type LeftOut, type LineUp, runnerOf } from './line-up.ts';

export interface ChannelSource {
  readonly size: ChannelSize;
  readonly count: number;
  channel(index: number): Stack;
}

/** Means over the channels. */
export interface Row {
  readonly scheme: string;
  readonly parameters: Body;
  /** Null if the feedback is not quantised. */
  readonly feedbackBits: number | null;
  /** Further bits without which the transmitter cannot read the feedback. */
  readonly sideBits: number;
  readonly streams: number;
  /** Of the mean gain, against that of `mrt`; null if it is infinite. */
  readonly lossDb: number | null;
  readonly sgcs: number;
  /** With an SNR: the sum rate of a linear MMSE receiver, in bit/s/Hz. */
  readonly rate?: number;
  /** Whether it does better than every row with fewer bits, and no worse than any with as many. */
  readonly isEfficient: boolean;
}

export interface Comparison extends ChannelSize {
  readonly count: number;
  /** Given to every scheme that has them. */
  readonly shared: Body;
  /** By rising bits. */
  readonly results: readonly Row[];
  readonly leftOut: readonly LeftOut[];
}

type Measured = Omit<Row, 'isEfficient'>;

/** Rows that differ by less than this, in dB or bit/s/Hz, are equally good. */
const TIE = 1e-9;

/** Every precoder radiates the same energy, whatever its norm. */
function rateOf(channel: Stack, { precoders, layers }: Outcome, snr: number): number {
  let nats = 0;
  for (const [k, F] of precoders.entries()) {
    const H = page(channel, k);
    if (layers[k].cols === 1) nats += Math.log1p((snr * precoderGain(H, F)) / energy(F));
    else {
      const meter = new StreamMeter(H.rows, F.cols).load(H, F, snr / energy(F));
      for (let layer = 0; layer < F.cols; layer++) nats += Math.log1p(meter.streamSinr(layer));
    }
  }
  return nats / Math.LN2 / precoders.length;
}

export function totalBits({ feedbackBits, sideBits }: Pick<Row, 'feedbackBits' | 'sideBits'>): number | null {
  return feedbackBits === null ? null : feedbackBits + sideBits;
}

function ranked(rows: readonly Measured[]): Row[] {
  const bitsOf = (row: Measured): number => totalBits(row) ?? Number.MAX_VALUE;
  const meritOf = ({ rate, lossDb }: Measured): number => rate ?? -(lossDb ?? Number.MAX_VALUE);
  const beats = (rival: Measured, row: Measured): boolean =>
    bitsOf(rival) <= bitsOf(row) && meritOf(rival) > meritOf(row) + (bitsOf(rival) < bitsOf(row) ? -TIE : TIE);
  return rows
    .toSorted((a, b) => bitsOf(a) - bitsOf(b) || meritOf(b) - meritOf(a))
    .map((row) => ({ ...row, isEfficient: row.feedbackBits !== null && !rows.some((rival) => beats(rival, row)) }));
}

/** `onChannel` is awaited before each channel, so that a caller can show progress and let signals through. */
export async function compareOn(
  { size, count, channel: channelAt }: ChannelSource,
  { runners, leftOut }: LineUp,
  shared: Body,
  onChannel?: (index: number) => Promise<void>,
): Promise<Comparison> {
  const snr = typeof shared.snrDb === 'number' ? fromDb(shared.snrDb) : undefined;
  const best = runnerOf(findScheme('mrt'), {}, {}, size);
  const sums = runners.map(() => ({ bits: 0, streams: 0, efficiency: 0, sgcs: 0, rate: 0 }));
  let bestEfficiency = 0;
  for (let index = 0; index < count; index++) {
    await onChannel?.(index);
    const channel = channelAt(index);
    const modes = [...eigenmodesOfEach(channel)];
    bestEfficiency += best.run(channel).efficiency / count;
    for (const [at, sum] of sums.entries()) {
      const outcome = runners[at].run(channel);
      const { feedbackBits, efficiency, layers } = outcome;
      sum.bits += feedbackBits ?? Number.POSITIVE_INFINITY;
      sum.streams += layers[0].cols;
      sum.efficiency += efficiency / count;
      sum.sgcs += sgcsOf(modes, (k) => layers[k]);
      if (snr !== undefined) sum.rate += rateOf(requireFiniteSnr(channel, snr), outcome, snr);
    }
  }
  const rows = sums.map(({ bits, streams, efficiency, sgcs, rate }, at) => ({
    scheme: runners[at].scheme,
    parameters: runners[at].parameters,
    feedbackBits: Number.isFinite(bits) ? bits / count : null,
    sideBits: runners[at].sideBits,
    streams: streams / count,
    lossDb: lossAgainst(bestEfficiency, efficiency),
    sgcs: sgcs / count,
    ...(snr !== undefined && { rate: rate / count }),
  }));
  return { ...size, count, shared, results: ranked(rows), leftOut };
}
