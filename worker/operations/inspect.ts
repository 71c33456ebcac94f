// `inspect`: what a file holds and how it is read, without any scheme.

import { z } from 'zod';
import { toComplexJson } from '../formats/json/json-array.ts';
import { FORMATS } from '../formats/open-file.ts';
import { toDb } from '../link/decibels.ts';
import type { ComplexArray } from '../math/complex-array.ts';
import { InputError } from '../messages/input-error.ts';
import { complexField } from '../scheme-kit/fields.ts';
import { AXES } from './axes.ts';
import { type Body, type Context, startReading, warningsField } from './context.ts';
import { requireResultFits } from './limits.ts';
import { type Channels, readChannels } from './read-channels.ts';
import { readFields, refuseUnknown } from './read-fields.ts';
import { channelFields } from './reading-fields.ts';

export const inspectFields = z.object({
  show: z.int().min(0).optional().describe('Also return this many channels as they were read, at most'),
  from: z.int().min(0).optional().describe('The first channel to return, counted from 0'),
  format: z.enum(['json', 'npz']).optional().describe('npz answers with all channels, as the NumPy array channel'),
});

export const inspectionFields = z.object({
  fileFormat: z.enum(FORMATS).optional().describe('Left out if the channel came as a field'),
  variables: z
    .array(z.object({ name: z.string(), holds: z.string() }))
    .optional()
    .describe('What the file holds'),
  variable: z.string().optional().describe('The variable that was read'),
  shape: z.array(z.int()).describe('The shape of the complex array'),
  axes: z.array(z.enum(AXES)).describe('What each of its axes was taken for'),
  count: z.int().describe('The number of channels'),
  nr: z.int(),
  nt: z.int(),
  subcarriers: z.int().optional(),
  meanPower: z.number().describe('The mean of |h|² over all entries'),
  meanPowerDb: z.number().nullable().describe('The same in dB; null if it is 0'),
  warnings: z.array(z.string()).optional().describe('Each doubt, with the options that settle it'),
  channel: complexField('With show: [batch][subcarrier][rx][tx], without subcarrier if there is none').optional(),
});

export interface InspectPlan {
  readonly channels: Channels;
  readonly warnings: string[];
  readonly context: Context;
  readonly options: z.infer<typeof inspectFields>;
}

/** Reads channels of any size, since showing a wrong reading is the way to a right one. */
export function planInspection(body: Body, context: Context): InspectPlan {
  refuseUnknown(body, [channelFields, inspectFields]);
  const reading = startReading(body);
  const options = readFields(inspectFields, body, reading);
  const limits = { ...context.limits, antennas: Number.POSITIVE_INFINITY, subcarriers: Number.POSITIVE_INFINITY };
  const channels = readChannels(body, 'optional', { ...context, limits }, reading);
  if ((options.from ?? 0) >= channels.count) {
    throw new InputError('from', `from is ${options.from}, but the last channel is ${channels.count - 1}.`);
  }
  const { nr, nt } = channels.size;
  if (Math.max(nr, nt) > context.limits.antennas) {
    reading.warnings.push(
      `With Nr = ${nr} and Nt = ${nt} no scheme takes it: each may be ${context.limits.antennas} at most.`,
    );
  }
  return { channels, warnings: reading.warnings, context, options };
}

/** [batch][subcarrier][rx][tx], without the subcarrier axis if there is none. */
export function channelArray({ matrices, size, count }: Channels, from = 0, most = count): ComplexArray {
  const inner = [...(size.subcarriers === undefined ? [] : [size.subcarriers]), size.nr, size.nt];
  const entries = matrices.re.length / count;
  const [re, im] = [matrices.re, matrices.im].map((part) => part.subarray(from * entries, (from + most) * entries));
  return { shape: [re.length / entries, ...inner], re, im };
}

export function describeInspection(plan: InspectPlan): Record<string, unknown> {
  const { channels, context, options } = plan;
  const { shape, axes, count, size, meanPower } = channels;
  const shown = options.show ? channelArray(channels, options.from, options.show) : undefined;
  if (shown) requireResultFits(2 * shown.re.length, context.limits);
  const { format, variables, variable } = context.file ?? {};
  return {
    ...(format && { fileFormat: format }),
    ...(variables && { variables }),
    ...(variable && { variable }),
    shape,
    axes,
    count,
    ...size,
    meanPower,
    meanPowerDb: meanPower > 0 ? toDb(meanPower) : null,
    ...warningsField(plan),
    ...(shown && { channel: toComplexJson(shown) }),
  };
}
