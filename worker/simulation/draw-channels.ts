// A model's channels by themselves, for a file or a check. They are those that `simulate` meets under the same seed.

import { z } from 'zod';
import { channelModel, pagesHeld } from '../link/channel-models/channel-model.ts';
import type { ChannelSpec } from '../link/channel-models/spec.ts';
import { Random } from '../link/random.ts';
import type { Stack } from '../math/matrix.ts';
import { InputError } from '../messages/input-error.ts';
import { type Body, startReading } from '../operations/context.ts';
import { LOCAL_LIMITS, requireSizeFits } from '../operations/limits.ts';
import { readFields, refuseUnknown } from '../operations/read-fields.ts';
import { STREAMS } from './setup/channels.ts';
import { modelFields, readModel } from './setup/model-request.ts';
import { settingsFields } from './setup/request.ts';

/** In one channel, over all its slots: 0.5 GB. */
const MOST_ENTRIES = 2 ** 25;

export const drawFields = z.object({
  nt: settingsFields.shape.nt,
  nr: z.int().min(1).default(1),
  count: z.int().min(1).max(1e9).default(1),
  seed: settingsFields.shape.seed,
  first: settingsFields.shape.first,
  ...modelFields.shape,
});

export interface Drawing {
  readonly spec: ChannelSpec;
  readonly count: number;
  readonly seed: number;
  /** Of one channel: [slot][subcarrier][rx][tx], without an axis that the request did not ask for. */
  readonly axes: readonly (readonly [name: string, length: number])[];
  /** Channel `first + index`, a page for each subcarrier of each slot. The next call overwrites it. */
  channel(index: number): Stack;
}

/** Channel n of a model under a seed. The next call overwrites it. */
export function seededChannels(spec: ChannelSpec, seed: number): (number: number) => Stack {
  const draw = channelModel(spec);
  const random = new Random(seed, STREAMS.channel);
  return (number) => draw(random.seek(number));
}

/** Reads a request of `drawFields`. */
export function planDrawing(body: Body): Drawing {
  refuseUnknown(body, [drawFields]);
  const { nr, nt, count, seed, first, ...fields } = readFields(drawFields, body, startReading(body));
  const { model = 'rayleigh', subcarriers, slots } = fields;
  requireSizeFits({ nr, nt, subcarriers }, LOCAL_LIMITS);
  const spec = readModel(model, fields, { nr, nt, subcarriers });
  const most = Math.floor(MOST_ENTRIES / (pagesHeld(spec) * nr * nt));
  if (spec.timesSeconds.length > most)
    throw new InputError('slots', `At this size at most ${most} slots fit one channel.`, 'too-large', most);
  const channel = seededChannels(spec, seed);
  const axes = Object.entries({ slot: slots, subcarrier: subcarriers, rx: nr, tx: nt });
  return {
    spec,
    count,
    seed,
    axes: axes.flatMap(([name, length]) => (length === undefined ? [] : [[name, length] as const])),
    channel: (index) => channel(first + index),
  };
}
