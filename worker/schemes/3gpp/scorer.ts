// Measures the entries of one table on one channel: singly in JavaScript, or all together in the kernel.
import { StreamMeter } from '../../link/stream-meter.ts';
import { type Matrix, page, type Stack, zeros } from '../../math/matrix.ts';
import { searchCost } from '../../scheme-kit/search/search.ts';
import type { Codewords } from './codewords.ts';
import { MEASURES, measureEntries } from './kernel/measure-entries.ts';
import { barEntries, type Table } from './standard.ts';

export const CRITERIA = MEASURES;
export type Criterion = (typeof CRITERIA)[number];

/** What entries or ranks are compared by. `rate` is Σ log₂(1 + SINR) of a linear MMSE receiver. */
export type Measure = Criterion;

/** A mean SINR or MSE alone would always favour one layer, so ranks are compared by a rate. */
export function rankMeasure(criterion: Criterion): Measure {
  return criterion === 'capacity' ? 'capacity' : 'rate';
}

/** Measures on single matrices. Codewords carry their power, so every column gets the whole SNR. */
export class EntryMeter {
  private readonly codewords: Codewords;
  private readonly meter: StreamMeter;
  private readonly W: Matrix;
  private entry = -1;

  constructor(codewords: Codewords, nr: number) {
    this.codewords = codewords;
    this.meter = new StreamMeter(nr, codewords.cols);
    this.W = zeros(codewords.rows, codewords.cols);
  }

  /** It reuses the matrix. */
  codeword(entry: number): Matrix {
    if (entry !== this.entry) this.codewords.write(entry, this.W);
    this.entry = entry;
    return this.W;
  }

  /** A layer's SINR in the last `measure`. */
  sinr(layer: number): number {
    return this.meter.streamSinr(layer);
  }

  /** Higher is better. */
  measure(measure: Measure, H: Matrix, entry: number, snr: number): number {
    const meter = this.meter.load(H, this.codeword(entry), snr);
    const streams = this.W.cols;
    if (measure === 'capacity') return meter.capacity();
    if (measure === 'mse') return -meter.totalError() / streams;
    let total = 0;
    for (let layer = 0; layer < streams; layer++) {
      const sinr = meter.streamSinr(layer);
      total += measure === 'sinr' ? sinr / streams : Math.log1p(sinr) / Math.LN2;
    }
    return total;
  }

  /** Every entry's score on page `first` and on the next, if there is one, as [entry][page]. */
  measureAll(measure: Measure, channels: Stack, first: number, snr: number, out: Float64Array): void {
    if (measureEntries(this.codewords, measure, snr, channels, first, out)) return;
    for (let lane = 0; lane < 2 && first + lane < channels.pages; lane++) {
      const H = page(channels, first + lane);
      for (let entry = 0; entry < this.codewords.pages; entry++)
        out[2 * entry + lane] = this.measure(measure, H, entry, snr);
    }
  }
}

/** The work of scoring all `count` entries on one matrix, in the multiply-adds of plain JavaScript that take as long. */
export function sweepCost(count: number, nr: number, streams: number): number {
  return count * (8 + 2 * nr * streams + 0.4 * streams ** 2 * (nr + streams));
}

/** The work of scoring one entry on one matrix. */
export function entryCost(nr: number, nt: number, streams: number): number {
  return 100 + searchCost(1, { nr, nt }, streams);
}

/** Adds the two matrices' scores, each with its weight. */
function addScores(shares: Float64Array, scores: Float64Array, first: number, second: number): void {
  for (let entry = 0; entry < shares.length; entry++) {
    shares[entry] += first * scores[2 * entry] + second * scores[2 * entry + 1];
  }
}

/** Measures over a band. A subband's share is its part of the mean over all subcarriers. */
export class Scorer {
  readonly table: Table;
  readonly streams: number;
  readonly subbands: number;
  /** The work of one `sweep`, and of one `score`. */
  readonly sweepCost: number;
  readonly scoreCost: number;
  private readonly channel: Stack;
  private readonly subcarriers: readonly Matrix[];
  private readonly subbandSize: number;
  private readonly snr: number;
  private readonly meter: EntryMeter;

  constructor(table: Table, channel: Stack, snr: number, subbandSize = channel.pages) {
    this.table = table;
    this.streams = table.codewords.cols;
    this.subbands = Math.ceil(channel.pages / subbandSize);
    this.channel = channel;
    this.subcarriers = Array.from({ length: channel.pages }, (_, k) => page(channel, k));
    this.sweepCost = channel.pages * sweepCost(table.codewords.pages, channel.rows, this.streams);
    this.scoreCost = channel.pages * entryCost(channel.rows, channel.cols, this.streams);
    this.subbandSize = subbandSize;
    this.snr = snr;
    this.meter = new EntryMeter(table.codewords, channel.rows);
  }

  share(measure: Measure, subband: number, entry: number, snrFactor = 1): number {
    const { subcarriers, subbandSize, meter } = this;
    const end = Math.min(subcarriers.length, (subband + 1) * subbandSize);
    let total = 0;
    for (let k = subband * subbandSize; k < end; k++) {
      total += meter.measure(measure, subcarriers[k], entry, snrFactor * this.snr) / subcarriers.length;
    }
    return total;
  }

  /** Yields for each subband the share of every entry, or −∞ if it may not be reported. It reuses the array. */
  *sweep(measure: Measure, subbandSize = this.subbandSize): Generator<Float64Array, void> {
    const { channel, table, meter, snr } = this;
    const scores = new Float64Array(2 * table.codewords.pages);
    const shares = new Float64Array(table.codewords.pages);
    const weight = 1 / channel.pages;
    for (let start = 0; start < channel.pages; start += subbandSize) {
      const end = Math.min(start + subbandSize, channel.pages);
      shares.fill(0);
      // Subcarriers go in pairs, and a subband may start or end in the middle of one.
      for (let k = start - (start % 2); k < end; k += 2) {
        if (k >= start) meter.measureAll(measure, channel, k, snr, scores);
        addScores(shares, scores, k >= start ? weight : 0, k + 1 < end ? weight : 0);
      }
      yield barEntries(table, shares);
    }
  }

  /** The mean over all subcarriers, given each subband's entry. */
  score(measure: Measure, entries: readonly number[], snrFactor = 1): number {
    return entries.reduce((total, entry, subband) => total + this.share(measure, subband, entry, snrFactor), 0);
  }

  /** Each layer's SINR, averaged over the subcarriers. */
  layerSinrs(entries: readonly number[]): number[] {
    const sinrs = new Array<number>(this.streams).fill(0);
    for (const [k, H] of this.subcarriers.entries()) {
      this.meter.measure('sinr', H, entries[Math.floor(k / this.subbandSize)], this.snr);
      for (const layer of sinrs.keys()) sinrs[layer] += this.meter.sinr(layer) / this.subcarriers.length;
    }
    return sinrs;
  }
}
