// Runs any scheme on any channel, and measures all of them in one way.
import { precoderGain } from '../link/combiner.ts';
import { toDb } from '../link/decibels.ts';
import { asStack, columns, energy, type Matrix, page, pageRange, type Stack } from '../math/matrix.ts';
import type { ChannelSize, Cost, Gain, Receiver, Scheme } from '../scheme-kit/scheme.ts';
import type { Body, Reading } from './context.ts';
import { type Parameters, withDefaults } from './parameters.ts';
import { readFields, refuseUnknown } from './read-fields.ts';

export interface Entry {
  readonly scheme: Scheme;
  readonly given: Parameters;
}

export interface Outcome {
  readonly feedback: unknown;
  readonly feedbackBits: number | null;
  readonly gain: Gain;
  /** The gain for each unit of radiated energy, summed over the subcarriers. */
  readonly efficiency: number;
  /** One a subcarrier. */
  readonly precoders: readonly Matrix[];
  /** Their columns that carry streams of their own: only the first, where all carry one stream together. */
  readonly layers: readonly Matrix[];
}

export interface Contender {
  readonly id: string;
  readonly cost: Cost;
  /** Builds the receiver. */
  start(): (channel: Stack) => Outcome;
}

export function entryOf(scheme: Scheme, parameters: Body, reading: Reading): Entry {
  refuseUnknown(parameters, [scheme.parameters]);
  return { scheme, given: readFields(scheme.parameters, parameters, reading) };
}

export function needsSubcarriers({ scheme, given }: Entry): boolean {
  return scheme.wideband === 'always' || scheme.impliesSubcarriers?.(given) === true;
}

/** Several columns share the energy that one beam has to itself, so their gain counts as ‖HF‖²/‖F‖². */
function efficiencyOf(channel: Stack, precoders: readonly Matrix[], gain: Gain): number {
  return precoders.reduce((total, F, k) => {
    const isCombined = F.cols === 1 && channel.pages === 1 && typeof gain === 'number';
    return total + (isCombined ? gain : precoderGain(page(channel, k), F)) / energy(F);
  }, 0);
}

function run(receiver: Receiver, isMultiplexed: boolean, channel: Stack): Outcome {
  const { feedback, feedbackBits, precoder } = receiver.report(channel);
  const gain = receiver.gain(channel, precoder);
  const stack = asStack(precoder);
  const precoders = Array.from({ length: channel.pages }, (_, k) => (stack.pages > 1 ? page(stack, k) : precoder));
  const layers = precoders.map((F) => (isMultiplexed || F.cols === 1 ? F : columns(F, 0, 1)));
  return { feedback, feedbackBits, gain, efficiency: efficiencyOf(channel, precoders, gain), precoders, layers };
}

/** A narrowband scheme on a wideband channel reports on every subcarrier. */
function runOnEachSubcarrier(receiver: Receiver, isMultiplexed: boolean, channel: Stack): Outcome {
  const outcomes = Array.from({ length: channel.pages }, (_, k) =>
    run(receiver, isMultiplexed, pageRange(channel, k, 1)),
  );
  return {
    feedback: outcomes.map(({ feedback }) => feedback),
    feedbackBits:
      outcomes[0].feedbackBits === null ? null : outcomes.reduce((sum, o) => sum + (o.feedbackBits ?? 0), 0),
    gain: outcomes.flatMap(({ gain }) => gain),
    efficiency: outcomes.reduce((sum, { efficiency }) => sum + efficiency, 0),
    precoders: outcomes.flatMap(({ precoders }) => precoders),
    layers: outcomes.flatMap(({ layers }) => layers),
  };
}

export function contender({ scheme, given }: Entry, whole: ChannelSize): Contender {
  const size = scheme.wideband ? whole : { nr: whole.nr, nt: whole.nt };
  const repeats = scheme.wideband ? undefined : whole.subcarriers;
  const parameters = withDefaults(scheme, given, size);
  const { setup, perChannel } = scheme.cost(parameters, size);
  return {
    id: scheme.id,
    cost: { setup, perChannel: (perChannel + 5000) * (repeats ?? 1) },
    start() {
      const receiver = scheme.receiver(parameters, size);
      const isMultiplexed = scheme.link(parameters, size).kind === 'streams';
      return (channel) => (repeats ? runOnEachSubcarrier : run)(receiver, isMultiplexed, channel);
    },
  };
}

/** Null when infinite. A channel too faint for its gain to be represented counts as zero, where nothing is lost. */
export function lossAgainst(reference: number, efficiency: number): number | null {
  if (reference === 0) return 0;
  return efficiency > 0 ? Math.max(0, toDb(reference) - toDb(efficiency)) : null;
}
