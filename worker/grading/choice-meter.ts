// Measures a report by the sum rate of a linear MMSE receiver, against the best and the random ones of its request.

import { fromDb, toDb } from '../link/decibels.ts';
import type { Random } from '../link/random.ts';
import { StreamMeter } from '../link/stream-meter.ts';
import { asStack, energy, identity, multiply, page, type Stack, zeroStack } from '../math/matrix.ts';
import { atSafeScale } from '../math/scale.ts';
import type { FeedbackPlan } from '../operations/feedback.ts';
import { spend } from '../scheme-kit/judging/work-meter.ts';
import type { ChannelSize, LegalReports, Precoder, Scheme, Transmitter } from '../scheme-kit/scheme.ts';
import { requireFiniteSnr, snrRiseDb } from '../scheme-kit/search/objective.ts';

export const CHOICE_RULES = ['reference', 'free'] as const;
/** Whether a receiver must choose as the reference does, or may send any legal report. */
export type ChoiceRule = (typeof CHOICE_RULES)[number];

/** Where a request gives no SNR, a loss is read at this mean SNR a receive antenna. */
export const NOMINAL_SNR_DB = 10;

/** Σ log₂(1 + SINR) over the layers, averaged over the subcarriers, at a linear SNR. */
export type RateCurve = (snr: number) => number;

export interface RatedReport {
  readonly rank: number;
  readonly feedback: unknown;
  readonly rate: number;
}

export function isJudgedFree({ freeChoice }: Scheme, rule: ChoiceRule): boolean {
  return freeChoice !== undefined && (rule === 'free' || freeChoice.isAlwaysFree === true);
}

/** `power` is the share of the SNR that each column gets. It keeps HF alone, which is far smaller than H and F. */
export function rateCurve(channel: Stack, precoder: Precoder, power = 1): RateCurve {
  const { pages, cols: layers } = asStack(precoder);
  const received = zeroStack(channel.pages, channel.rows, layers);
  for (let k = 0; k < channel.pages; k++) multiply(page(channel, k), precoder, page(received, k), pages > 1 ? k : 0);
  const [meter, unit] = [new StreamMeter(channel.rows, layers), identity(channel.rows)];
  return (snr) => {
    let nats = 0;
    for (let k = 0; k < received.pages; k++) {
      meter.load(unit, received, power * snr, k);
      for (let layer = 0; layer < layers; layer++) nats += Math.log1p(meter.streamSinr(layer));
    }
    return nats / Math.LN2 / received.pages;
  };
}

/** The `snrDb` at which the channel's mean entry has this SNR. A zero channel has none, and any will do. */
export function snrDbFor(channel: Stack, meanSnrDb: number): number {
  return meanSnrDb - toDb(energy(channel) / channel.re.length || 1);
}

export class ChoiceMeter {
  readonly scheme: Scheme;
  readonly size: ChannelSize;
  readonly reports: LegalReports;
  readonly transmitter: Transmitter;
  private readonly isPowerSplit: boolean;

  constructor({ scheme, parameters, channels: { size } }: FeedbackPlan) {
    if (!scheme.freeChoice) throw new Error(`${scheme.id} offers no free choice.`);
    const link = scheme.link(parameters, size);
    this.scheme = scheme;
    this.size = size;
    this.reports = scheme.freeChoice.reports(parameters, size);
    this.transmitter = scheme.transmitter(parameters, size);
    this.isPowerSplit = 'power' in link && link.power === 'split';
  }

  curve(channel: Stack, precoder: Precoder): RateCurve {
    return rateCurve(channel, precoder, this.isPowerSplit ? 1 / precoder.cols : 1);
  }

  bestOfRank(channel: Stack, rank: number, snrDb: number): RatedReport {
    const feedback = this.reports.best(requireFiniteSnr(channel, fromDb(snrDb)), rank, snrDb);
    return { rank, feedback, rate: this.rateOf(channel, feedback, snrDb) };
  }

  /** The best report of each rank that may be chosen, the best of all first. */
  bestByRank(channel: Stack, snrDb: number): RatedReport[] {
    return this.reports.ranks.map((rank) => this.bestOfRank(channel, rank, snrDb)).sort((a, b) => b.rate - a.rate);
  }

  randomRate(channel: Stack, rank: number, snrDb: number, random: Random): number {
    return this.rateOf(channel, this.reports.random(rank, random), snrDb);
  }

  /** The rise in SNR at which the precoder reaches the best report's rate; 0 if it does as well or better. */
  lossDb(channel: Stack, precoder: Precoder, givenSnrDb: unknown): number {
    const H = typeof givenSnrDb === 'number' ? channel : atSafeScale(channel);
    const snrDb = typeof givenSnrDb === 'number' ? givenSnrDb : snrDbFor(H, NOMINAL_SNR_DB);
    const own = this.curve(H, precoder);
    const rateAt = (factor: number): number => {
      spend(H.pages * (100 + 4 * H.rows * precoder.cols * (H.rows + precoder.cols)));
      return own(factor * fromDb(snrDb));
    };
    return snrRiseDb(rateAt, this.bestByRank(H, snrDb)[0].rate);
  }

  private rateOf(channel: Stack, feedback: unknown, snrDb: number): number {
    return this.curve(channel, this.transmitter.precoder(feedback))(fromDb(snrDb));
  }
}
