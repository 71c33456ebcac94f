// The receiver's answers for many narrowband channels, as columns and with no object for each.
import {
  copyOf,
  energy,
  type Matrix,
  multiply,
  page,
  readPage,
  type Stack,
  setPage,
  zeroStack,
  zeros,
} from '../../math/matrix.ts';
import { bestIndex } from '../../math/ties.ts';
import { reused } from '../../scheme-kit/batch.ts';
import type { BatchReport, Column } from '../../scheme-kit/scheme.ts';
import { type Allowed, reportBits } from './judge-legality.ts';
import { measureAgain } from './kernel/measure-entries.ts';
import { type Criterion, EntryMeter, rankMeasure } from './scorer.ts';
import { barEntries, type Ranked, type Standard, type Table } from './standard.ts';

/** How a request chooses. `prepare` gives a channel as the scores want it. */
export interface Rule {
  readonly criterion: Criterion;
  readonly snr: number;
  readonly hasSinrs: boolean;
  prepare<Channel extends Matrix>(channel: Channel): Channel;
}

/** One rank's best entry for each channel, and its rate if that decides the rank. */
interface Winners {
  readonly entries: Int32Array;
  readonly rates: Float64Array;
}

/** Searches one rank's table. */
class RankSearch {
  readonly table: Table;
  readonly meter: EntryMeter;
  private readonly rule: Rule;
  private readonly pairScores: Float64Array;
  private readonly scores: Float64Array;

  constructor(table: Table, nr: number, rule: Rule) {
    const { pages } = table.codewords;
    this.table = table;
    this.meter = new EntryMeter(table.codewords, nr);
    this.rule = rule;
    this.pairScores = new Float64Array(2 * pages);
    this.scores = new Float64Array(pages);
  }

  run(channels: Stack, { entries, rates }: Winners, needsRates: boolean): void {
    const { table, meter, pairScores, scores } = this;
    const { criterion, snr } = this.rule;
    const measure = rankMeasure(criterion);
    for (let k = 0; k < channels.pages; k++) {
      const lane = k % 2;
      if (lane === 0) meter.measureAll(criterion, channels, k, snr, pairScores);
      for (let entry = 0; entry < scores.length; entry++) scores[entry] = pairScores[2 * entry + lane];
      const best = bestIndex(barEntries(table, scores));
      entries[k] = best;
      if (!needsRates) continue;
      rates[k] =
        measureAgain(table.codewords, measure, channels.rows, best, lane) ??
        meter.measure(measure, page(channels, k), best, snr);
    }
  }
}

/** Copies the channels only if one of them has to be scaled. */
function prepareEach(channels: Stack, { prepare }: Rule, scratch: Matrix): Stack {
  let prepared = channels;
  for (let k = 0; k < channels.pages; k++) {
    const H = prepare(readPage(channels, k, scratch));
    if (H === scratch) continue;
    if (prepared === channels) prepared = copyOf(channels);
    setPage(prepared, k, H);
  }
  return prepared;
}

function fieldsOf(standard: Standard<Ranked>, streams: number, entry: number): [string, number | number[]][] {
  return Object.entries(standard.feedback({ streams, entries: [entry] }));
}

function feedbackColumns(standard: Standard<Ranked>, ranks: Int32Array, entries: Int32Array): Record<string, Column> {
  const fields = fieldsOf(standard, ranks[0], entries[0]);
  const widths = fields.map(([, value]) => [value].flat().length);
  const columns = widths.map((width) => new Int32Array(ranks.length * width));
  const rows = new Map<number, number[]>();
  for (let k = 0; k < ranks.length; k++) {
    const key = 16 * entries[k] + ranks[k];
    if (!rows.has(key))
      rows.set(
        key,
        fieldsOf(standard, ranks[k], entries[k]).flatMap(([, value]) => value),
      );
    const row = rows.get(key) ?? [];
    for (let field = 0, at = 0; field < columns.length; field++) {
      for (let item = 0; item < widths[field]; item++) columns[field][k * widths[field] + item] = row[at++];
    }
  }
  return Object.fromEntries(
    fields.map(([name, value], field) => {
      const shape = Array.isArray(value) ? [ranks.length, value.length] : [ranks.length];
      return [name, { shape, re: columns[field] }];
    }),
  );
}

export function standardBatch(allowed: Allowed<Ranked>, rule: Rule): (channels: Stack) => BatchReport {
  const { standard, ranks: tried } = allowed;
  const { nr, nt } = allowed.size;
  const highest = Math.max(...tried);
  const searches = tried.map((rank) => new RankSearch(standard.table(rank), nr, rule));
  const bits = tried.map((streams) => reportBits(allowed, { streams, entries: [0] }));
  const received = tried.map((rank) => zeros(nr, rank));
  const [H, rates] = [zeros(nr, nt), new Float64Array(tried.length)];
  // On two LTE ports, only a report of two layers has a PMI beside its index.
  const fieldCounts = searches.map(({ table }, k) => fieldsOf(standard, tried[k], table.firstReported).length);
  const hasColumns = fieldCounts.every((count) => count === fieldCounts[0]);
  const storageFor = reused((pages) => ({
    winners: tried.map(() => ({ entries: new Int32Array(pages), rates: new Float64Array(pages) })),
    entries: new Int32Array(pages),
    ranks: new Int32Array(pages),
    feedbackBits: new Int32Array(pages),
    gains: new Float64Array(pages),
    sinrs: new Float64Array(pages * highest),
    precoders: zeroStack(pages, nt, highest),
  }));

  const isChosen = tried.length > 1;

  function sinrColumn(channels: Stack): Column {
    const { entries, ranks, sinrs } = storageFor(channels.pages);
    for (let k = 0; k < channels.pages; k++) {
      const { meter } = searches[tried.indexOf(ranks[k])];
      meter.measure('sinr', readPage(channels, k, H), entries[k], rule.snr);
      for (let layer = 0; layer < ranks[k]; layer++) sinrs[k * highest + layer] = meter.sinr(layer);
    }
    return { shape: [channels.pages, highest], re: sinrs, ...(isChosen && { lengths: ranks }) };
  }

  return (channels) => {
    const { winners, entries, ranks, feedbackBits, gains, precoders } = storageFor(channels.pages);
    const prepared = prepareEach(channels, rule, H);
    for (const [k, search] of searches.entries()) search.run(prepared, winners[k], isChosen);
    for (let k = 0; k < channels.pages; k++) {
      for (let r = 0; r < tried.length; r++) rates[r] = winners[r].rates[k];
      const best = bestIndex(rates);
      entries[k] = winners[best].entries[k];
      ranks[k] = tried[best];
      feedbackBits[k] = bits[best];
      gains[k] = energy(multiply(readPage(channels, k, H), searches[best].meter.codeword(entries[k]), received[best]));
    }
    let isWritten = false;
    return {
      get precoders() {
        if (isWritten) return precoders;
        isWritten = true;
        if (isChosen) for (const part of [precoders.re, precoders.im]) part.fill(0);
        for (let k = 0; k < ranks.length; k++) standard.table(ranks[k]).codewords.write(entries[k], precoders, k);
        return precoders;
      },
      gains,
      ...(isChosen && { ranks, feedbackBits }),
      ...(hasColumns && { feedback: () => feedbackColumns(standard, ranks, entries) }),
      details: (): Record<string, Column> => (rule.hasSinrs ? { sinr: sinrColumn(channels) } : {}),
    };
  };
}
