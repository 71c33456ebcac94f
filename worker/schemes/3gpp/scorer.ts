import { StreamMeter } from '../../link/stream-meter.ts';
import { type Matrix, page, type Stack } from '../../math/matrix.ts';
import { searchCost } from '../../scheme-kit/search/search.ts';
import type { Table } from './standard.ts';

export const CRITERIA = ['sinr', 'capacity', 'mse', 'rate'] as const;
export type Criterion = (typeof CRITERIA)[number];

/** What entries or ranks are compared by. `rate` is Σ log₂(1 + SINR) of a linear MMSE receiver. */
export type Measure = Criterion;

/** A mean SINR or MSE alone would always favour one layer, so ranks are compared by a rate. */
export function rankMeasure(criterion: Criterion): Measure {
  return criterion === 'capacity' ? 'capacity' : 'rate';
}

/** Higher is better. */
function read(meter: StreamMeter, measure: Measure, streams: number): number {
  if (measure === 'capacity') return meter.capacity();
  if (measure === 'mse') return -meter.totalError() / streams;
  let total = 0;
  for (let layer = 0; layer < streams; layer++) {
    const sinr = meter.streamSinr(layer);
    total += measure === 'sinr' ? sinr / streams : Math.log1p(sinr) / Math.LN2;
  }
  return total;
}

/** Measures one table's entries on one channel. Codewords carry their power, so every column gets the whole SNR. */
export class Scorer {
  readonly table: Table;
  readonly streams: number;
  readonly subbands: number;
  /** The multiply-adds to measure one entry on all subcarriers. */
  readonly entryCost: number;
  private readonly subcarriers: readonly Matrix[];
  private readonly subbandSize: number;
  private readonly snr: number;
  private readonly meter: StreamMeter;

  constructor(table: Table, channel: Stack, snr: number, subbandSize = channel.pages) {
    this.table = table;
    this.streams = table.codewords.cols;
    this.subbands = Math.ceil(channel.pages / subbandSize);
    this.subcarriers = Array.from({ length: channel.pages }, (_, k) => page(channel, k));
    this.entryCost = channel.pages * (100 + searchCost(1, { nr: channel.rows, nt: channel.cols }, this.streams));
    this.subbandSize = subbandSize;
    this.snr = snr;
    this.meter = new StreamMeter(channel.rows, this.streams);
  }

  /** One subband's share of the mean over all subcarriers. */
  share(measure: Measure, subband: number, entry: number, snrFactor = 1): number {
    const { subcarriers, subbandSize, meter } = this;
    const end = Math.min(subcarriers.length, (subband + 1) * subbandSize);
    let total = 0;
    for (let k = subband * subbandSize; k < end; k++) {
      meter.load(subcarriers[k], this.table.codewords, snrFactor * this.snr, entry);
      total += read(meter, measure, this.streams) / subcarriers.length;
    }
    return total;
  }

  /** The mean over all subcarriers, given each subband's entry. */
  score(measure: Measure, entries: readonly number[], snrFactor = 1): number {
    return entries.reduce((total, entry, subband) => total + this.share(measure, subband, entry, snrFactor), 0);
  }

  /** Each layer's SINR, averaged over the subcarriers. */
  layerSinrs(entries: readonly number[]): number[] {
    const sinrs = new Array<number>(this.streams).fill(0);
    for (const [k, H] of this.subcarriers.entries()) {
      this.meter.load(H, this.table.codewords, this.snr, entries[Math.floor(k / this.subbandSize)]);
      for (const layer of sinrs.keys()) sinrs[layer] += this.meter.streamSinr(layer) / this.subcarriers.length;
    }
    return sinrs;
  }
}
