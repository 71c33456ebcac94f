// The channels of `beamcheck compare`: those of a file, or of a model.
import { basename } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../worker/entry/messages.ts';
import {
  type Body,
  type Context,
  channelAt,
  doubtSnr,
  readFields,
  startReading,
} from '../../../worker/entry/operations.ts';
import { drawFields, planDrawing } from '../../../worker/entry/simulation.ts';
import type { ChannelSource } from '../../suite/compare/comparison.ts';
import { type ChannelPlan, channelsAlone, readChannelFile } from '../files/channel-file.ts';

export interface NamedSource extends ChannelSource {
  readonly name: string;
}

const USUAL_COUNT = 200;

const countField = z.object({ count: z.int().min(1).optional() });

export function modelSource(model: string, fields: Body): NamedSource {
  if (fields.slots !== undefined)
    throw new InputError('slots', 'compare uses one moment of each channel. Leave --slots out.');
  const { spec, count, axes, channel } = planDrawing({ count: USUAL_COUNT, ...fields, model });
  const subcarriers = axes.find(([name]) => name === 'subcarrier')?.[1];
  return { name: model, size: { nr: spec.nr, nt: spec.nt, ...(subcarriers && { subcarriers }) }, count, channel };
}

export function isModelField(name: string): boolean {
  return Object.hasOwn(drawFields.shape, name);
}

/** Unless the axes are named, two in front of the matrices are the batch and the subcarriers, as `channels` saves them. */
function widebandIfPossible(body: Body, context: Context): ChannelPlan {
  const plan = channelsAlone('optional')(body, context);
  const isNamed = (body.axes ?? body.layout) !== undefined;
  return !isNamed && plan.channels.batchShape.length > 1 && !plan.channels.size.subcarriers
    ? channelsAlone('always')(body, context)
    : plan;
}

/** `flags` say how to read the file. A `count` among them takes so many channels, spread evenly through it. */
export async function fileSource(
  path: string,
  flags: Body,
  needsSubcarriers: boolean,
  note: (line: string) => void,
): Promise<NamedSource> {
  const { count: wanted } = readFields(countField, flags, startReading(flags));
  const read = needsSubcarriers ? channelsAlone('always') : widebandIfPossible;
  function plan(body: Body, context: Context): ChannelPlan {
    const { channels, warnings } = read(body, context);
    return { channels, warnings: [...warnings, ...doubtSnr(channels, flags.snrDb)] };
  }
  const { channels } = await readChannelFile(path, flags, plan, note);
  const count = Math.min(wanted ?? channels.count, channels.count);
  const channel: ChannelSource['channel'] = (index) =>
    channelAt(channels, Math.floor((index * channels.count) / count));
  return { name: path === '-' ? 'standard input' : basename(path), size: channels.size, count, channel };
}
