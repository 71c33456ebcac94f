// POST /v1/compare: several schemes on the same channels.

import { z } from 'zod';
import { eigenmodesCost, eigenmodesOfEach, sgcsOf } from '../link/eigenmodes.ts';
import type { Stack } from '../math/matrix.ts';
import { once } from '../math/once.ts';
import { InputError } from '../messages/input-error.ts';
import { findScheme } from '../schemes/registry.ts';
import { bytesHeldBy, collect, type LazyAnswer } from './batch-answer.ts';
import { type Contender, contender, type Entry, entryOf, lossAgainst, needsSubcarriers } from './contenders.ts';
import { type Body, type Context, type Reading, warningsField, withReading } from './context.ts';
import { resultBytes } from './feedback.ts';
import { type Limits, numbersIn, requireAnswerFits, requireResultFits, requireWorkFits } from './limits.ts';
import { type Channels, channelAt, channelFields, readChannels } from './read-channels.ts';
import { readFields, refuseUnknown, within } from './read-fields.ts';
import { toJson } from './to-json.ts';

const entryFields = z.object({ scheme: z.string().describe("The scheme's id") });

export const compareFields = z.object({
  schemes: z.array(entryFields.loose()).min(1).max(64).describe('Each scheme, with its parameters beside it'),
});

function readEntry({ scheme: id, ...body }: Body & { scheme: string }, reading: Reading): Entry {
  return entryOf(findScheme(id), body, reading);
}

function inEntry<T>(index: number, read: () => T): T {
  return within(`schemes[${index}]`, read);
}

function resultOn(channel: Stack, reference: Contender, contenders: readonly Contender[], limits: Limits): Body {
  const best = reference.start()(channel);
  const modes = [...eigenmodesOfEach(channel)];
  let numbers = 0;
  const results = contenders.map(({ id, start }, index) => {
    const { efficiency, precoders: _, layers, ...outcome } = inEntry(index, () => start()(channel));
    numbers += numbersIn(outcome);
    requireResultFits(numbers, limits);
    const lossDb = lossAgainst(best.efficiency, efficiency);
    return toJson({ scheme: id, ...outcome, lossDb, sgcs: sgcsOf(modes, (k) => layers[k]) });
  });
  return { ...toJson({ mrtGain: best.gain }), results };
}

function answerWith(head: Body, channels: Channels, all: readonly Contender[], limits: Limits): LazyAnswer {
  const { count, batchShape } = channels;
  const costs = all.map(({ cost }) => cost);
  const total = (part: 'setup' | 'perChannel'): number => costs.reduce((sum, cost) => sum + cost[part], 0);
  const { nr, nt, subcarriers = 1 } = channels.size;
  const perChannel = total('perChannel') + subcarriers * eigenmodesCost(nr, nt);
  requireWorkFits({ setup: total('setup'), perChannel }, count, limits);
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
  return withReading(body, (reading) => {
    const { schemes } = readFields(compareFields, body, reading);
    const entries = schemes.map((entry, index) => inEntry(index, () => readEntry(entry, reading)));
    const channels = readChannels(body, entries.some(needsSubcarriers) ? 'always' : 'optional', context, reading);
    const { size } = channels;
    const reference = contender(readEntry({ scheme: 'mrt' }, reading), size);
    const contenders = entries.map((entry, index) => inEntry(index, () => contender(entry, size)));
    return answerWith({ ...size, ...warningsField(reading) }, channels, [reference, ...contenders], context.limits);
  });
}

export function answerCompare(body: Body, context: Context): Record<string, unknown> {
  return collect(lazyCompare(body, context));
}
