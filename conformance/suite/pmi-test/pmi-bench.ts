// One case's test bench: it draws the channels, reads a receiver's reports, and counts what gets through.

import { isRecord } from '../../../worker/entry/formats.ts';
import { ChoiceMeter, Rejection, readLegalAnswer, type Tolerance } from '../../../worker/entry/grading.ts';
import { copyOf, page, pageRange, Random, type Stack, stackOf } from '../../../worker/entry/numerics.ts';
import {
  type Body,
  type ChannelSize,
  findScheme,
  LOCAL_LIMITS,
  type Precoder,
  planFeedback,
  readSetting,
  type Scheme,
} from '../../../worker/entry/operations.ts';
import { readModel, STREAMS, seededChannels } from '../../../worker/entry/simulation.ts';
import type { Question } from '../transports/transport.ts';
import { gridJson } from '../vectors/channels.ts';
import { completeRequest } from '../vectors/complete.ts';
import {
  BAND,
  DOPPLER_HZ,
  idOf,
  MEAN_WAIT_SECONDS,
  type PmiCase,
  portsOf,
  type ReceiveAntennas,
  SELECTION_SNR_DB,
} from './cases.ts';
import { GROUPS, type Group } from './gamma.ts';
import { MOST_TRANSMISSIONS, noCounts, PmiLink } from './throughput.ts';

const CONTEXT = { limits: LOCAL_LIMITS };

/** Blocks with random precoders on each channel. They are cheap beside a report, and narrow the interval. */
const RANDOM_BLOCKS = 4;

export interface PmiQuestion extends Question {
  readonly number: number;
  /** The channel that the receiver is shown, and the later one that the data cross. */
  readonly shown: Stack;
  readonly crossed: Stack;
}

/** Draws uniformly from the panel's Type I entries in mode 1, with an `i2` of its own for each subband. */
function randomPrecoders(test: PmiCase): (random: Random) => Precoder {
  const request = { ...test.panel, nt: portsOf(test), streams: test.streams, codebookMode: 1 };
  const scheme = findScheme('nr-type1');
  const { parameters, size } = readSetting(scheme, request, CONTEXT);
  const codewords = scheme.codebook?.(parameters, size).codewords;
  if (!codewords) throw new Error('nr-type1 has no codebook.');
  const phases = test.streams === 1 ? 4 : 2;
  const subbands = Math.ceil(BAND.subcarriers / test.randomSubbandSize);
  return (random) => {
    const first = phases * random.below(codewords.pages / phases);
    const entries = Array.from({ length: subbands }, () => page(codewords, first + random.below(phases)));
    if (subbands === 1) return entries[0];
    return stackOf(Array.from({ length: BAND.subcarriers }, (_, k) => entries[Math.floor(k / test.randomSubbandSize)]));
  };
}

export class PmiBench {
  readonly id: string;
  readonly groups: readonly Group[] = Array.from({ length: GROUPS }, () => ({
    reported: noCounts(),
    random: noCounts(),
  }));
  private readonly scheme: Scheme;
  private readonly size: ChannelSize;
  private readonly channel: (number: number) => Stack;
  private readonly fields: Body;
  private readonly meter: ChoiceMeter;
  private readonly link: PmiLink;
  private readonly randomPrecoder: (random: Random) => Precoder;
  private readonly random: Random;

  /** `rule` holds the parameters that say how the receiver is to choose. */
  constructor(test: PmiCase, nr: ReceiveAntennas, seed: number, rule: Body) {
    const { panel, streams, parameters, channel, delaySeconds } = test;
    const { subcarriers } = BAND;
    const ageing = { dopplerHz: DOPPLER_HZ, slots: 2, slotSeconds: delaySeconds + MEAN_WAIT_SECONDS };
    this.id = idOf(test, nr);
    this.scheme = findScheme(test.scheme);
    this.size = { nr, nt: portsOf(test), subcarriers };
    this.channel = seededChannels(
      readModel(channel.model, { ...channel, ...BAND, ...ageing, ...panel }, this.size),
      seed,
    );
    const shown = gridJson(pageRange(this.channel(0), 0, subcarriers));
    const request = { ...panel, streams, ...parameters, ...rule, snrDb: SELECTION_SNR_DB, subcarriers, channel: shown };
    this.fields = completeRequest(this.scheme, 'feedback', request) ?? request;
    this.meter = new ChoiceMeter(planFeedback(this.scheme, request, CONTEXT));
    this.link = new PmiLink(test);
    this.randomPrecoder = randomPrecoders(test);
    this.random = new Random(seed, STREAMS.traffic);
  }

  question(number: number): PmiQuestion {
    const both = copyOf(this.channel(number));
    const [shown, crossed] = [0, 1].map((slot) => pageRange(both, slot * BAND.subcarriers, BAND.subcarriers));
    const request = { ...this.fields, channel: gridJson(shown) };
    return {
      id: `${this.id}/${number}`,
      scheme: this.scheme.id,
      operation: 'feedback',
      request,
      number,
      shown,
      crossed,
    };
  }

  /** Counts one channel. Throws a `Rejection` if the answer is no legal report. */
  add({ number, shown, crossed }: PmiQuestion, response: unknown, tolerance: Tolerance): void {
    if (!isRecord(response)) throw new Rejection('response', 'The answer is not a JSON object.');
    const { feedback, precoder } = response;
    // Only the report counts: what else the answer says about the channel is for `run` to check.
    const answer = readLegalAnswer(this.meter, shown, { feedback, precoder }, tolerance);
    const { link } = this;
    const group = this.groups[number % GROUPS];
    link.addBlock(Array(MOST_TRANSMISSIONS).fill(link.transmission(crossed, answer.precoder)), group.reported);
    const random = this.random.seek(number);
    for (let block = 0; block < RANDOM_BLOCKS; block++) {
      link.addBlock(
        Array.from({ length: MOST_TRANSMISSIONS }, () => link.transmission(crossed, this.randomPrecoder(random))),
        group.random,
      );
    }
  }
}
