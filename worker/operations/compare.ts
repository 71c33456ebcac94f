import { z } from 'zod';
import { once } from '../formats/core/stored.ts';
import { InputError } from '../input-error.ts';
import { precoderGain } from '../link/combiner.ts';
import { toDb } from '../link/decibels.ts';
import { asStack, energy, page, pageRange, type Stack } from '../math/matrix.ts';
import type { ChannelSize, Cost, Gain, Precoder, Receiver, Scheme } from '../scheme-kit/scheme.ts';
import { findScheme } from '../schemes/registry.ts';
import { bytesHeldBy, collect, type LazyAnswer } from './batch-answer.ts';
import { type Body, type Context, type Reading, startReading, warningsField } from './context.ts';
import { resultBytes } from './feedback.ts';
import { type Limits, numbersIn, requireAnswerFits, requireResultFits, requireWorkFits } from './limits.ts';
import { type Parameters, withDefaults } from './parameters.ts';
import { type Channels, channelAt, channelFields, readChannels } from './read-channels.ts';
import { readFields, refuseUnknown, within } from './read-fields.ts';
import { toJson } from './to-json.ts';

const entryFields = z.object({ scheme: z.string().describe("The scheme's id") });

export const compareFields = z.object({
  schemes: z.array(entryFields.loose()).min(1).max(64).describe('Each scheme, with its parameters beside it'),
});

interface Entry {
  readonly scheme: Scheme;
  readonly given: Parameters;
}

interface Outcome {
  readonly feedback: unknown;
  readonly feedbackBits: number | null;
  readonly gain: Gain;
  /** The gain for each unit of radiated energy, summed over the subcarriers. */
  readonly efficiency: number;
}

function readEntry({ scheme: id, ...body }: Body & { scheme: string }, reading: Reading): Entry {
  const scheme = findScheme(id);
  refuseUnknown(body, [scheme.parameters]);
  return { scheme, given: readFields(scheme.parameters, body, reading) };
}

/** Several columns share the energy that one beam has to itself, so their gain counts as ‖HF‖²/‖F‖². */
function efficiencyOf(channel: Stack, precoder: Precoder, gain: Gain): number {
  const precoders = asStack(precoder);
  let total = 0;
  for (let k = 0; k < channel.pages; k++) {
    const F = page(precoders, Math.min(k, precoders.pages - 1));
    const isCombined = F.cols === 1 && channel.pages === 1 && typeof gain === 'number';
    total += (isCombined ? gain : precoderGain(page(channel, k), F)) / energy(F);
  }
  return total;
}

function run(receiver: Receiver, channel: Stack): Outcome {
  const { feedback, feedbackBits, precoder } = receiver.report(channel);
  const gain = receiver.gain(channel, precoder);
  return { feedback, feedbackBits, gain, efficiency: efficiencyOf(channel, precoder, gain) };
}

/** A narrowband scheme on a wideband channel reports on every subcarrier. */
function runOnEachSubcarrier(receiver: Receiver, channel: Stack): Outcome {
  const outcomes = Array.from({ length: channel.pages }, (_, k) => run(receiver, pageRange(channel, k, 1)));
  return {
    feedback: outcomes.map(({ feedback }) => feedback),
    feedbackBits:
      outcomes[0].feedbackBits === null ? null : outcomes.reduce((sum, o) => sum + (o.feedbackBits ?? 0), 0),
    gain: outcomes.flatMap(({ gain }) => gain),
    efficiency: outcomes.reduce((sum, { efficiency }) => sum + efficiency, 0),
  };
}

interface Contender {
  readonly id: string;
  readonly cost: Cost;
  start(): (channel: Stack) => Outcome;
}

function contender({ scheme, given }: Entry, whole: ChannelSize): Contender {
  const size = scheme.wideband ? whole : { nr: whole.nr, nt: whole.nt };
  const repeats = scheme.wideband ? undefined : whole.subcarriers;
  const parameters = withDefaults(scheme, given, size);
  const { setup, perChannel } = scheme.cost(parameters, size);
  return {
    id: scheme.id,
    cost: { setup, perChannel: (perChannel + 5000) * (repeats ?? 1) },
    start() {
      const receiver = scheme.receiver(parameters, size);
      return (channel) => (repeats ? runOnEachSubcarrier : run)(receiver, channel);
    },
  };
}

/** Null when infinite. A channel too faint for its gain to be represented counts as zero, where nothing is lost. */
function lossAgainst(reference: number, efficiency: number): number | null {
  if (reference === 0) return 0;
  return efficiency > 0 ? Math.max(0, toDb(reference) - toDb(efficiency)) : null;
}

function inEntry<T>(index: number, read: () => T): T {
  return within(`schemes[${index}]`, read);
}

function resultOn(channel: Stack, reference: Contender, contenders: readonly Contender[], limits: Limits): Body {
  const best = reference.start()(channel);
  let numbers = 0;
  const results = contenders.map(({ id, start }, index) => {
    const { efficiency, ...outcome } = inEntry(index, () => start()(channel));
    numbers += numbersIn(outcome);
    requireResultFits(numbers, limits);
    return toJson({ scheme: id, ...outcome, lossDb: lossAgainst(best.efficiency, efficiency) });
  });
  return { ...toJson({ mrtGain: best.gain }), results };
}

function answerWith(head: Body, channels: Channels, all: readonly Contender[], limits: Limits): LazyAnswer {
  const { count, batchShape } = channels;
  const costs = all.map(({ cost }) => cost);
  const total = (part: 'setup' | 'perChannel'): number => costs.reduce((sum, cost) => sum + cost[part], 0);
  requireWorkFits({ setup: total('setup'), perChannel: total('perChannel') }, count, limits);
  const heldBytes = bytesHeldBy(channels, costs);
  if (count > 1 && heldBytes > limits.heldBytes) {
    const message = 'These codebooks are too large to be held together. Compare fewer, or on one channel at a time.';
    throw new InputError('schemes', message, 'too-large');
  }
  // One channel needs only one codebook at a time; a batch keeps them all.
  const [reference, ...contenders] = count > 1 ? all.map((each) => ({ ...each, start: once(each.start) })) : all;
  const resultAt = (index: number): Body => resultOn(channelAt(channels, index), reference, contenders, limits);
  const first = resultAt(0);
  if (batchShape.length === 0) return { whole: { ...head, ...first } };
  requireAnswerFits(resultBytes(first), count, limits.answerBytes);
  if (count === 1) return { whole: { ...head, batchShape, results: [first] } };
  return { head: { ...head, batchShape }, count, heldBytes, resultAt };
}

/** Several schemes on the same channels, each with its loss against `mrt`. */
export function lazyCompare(body: Body, context: Context): LazyAnswer {
  refuseUnknown(body, [compareFields, channelFields]);
  const reading = startReading(body);
  const { schemes } = readFields(compareFields, body, reading);
  const entries = schemes.map((entry, index) => inEntry(index, () => readEntry(entry, reading)));
  const needsSubcarriers = entries.some(
    ({ scheme, given }) => scheme.wideband === 'always' || scheme.impliesSubcarriers?.(given),
  );
  const channels = readChannels(body, needsSubcarriers ? 'always' : 'optional', context, reading);
  const { size } = channels;
  const reference = contender(readEntry({ scheme: 'mrt' }, reading), size);
  const contenders = entries.map((entry, index) => inEntry(index, () => contender(entry, size)));
  return answerWith({ ...size, ...warningsField(reading) }, channels, [reference, ...contenders], context.limits);
}

export function answerCompare(body: Body, context: Context): Record<string, unknown> {
  return collect(lazyCompare(body, context));
}
