import { z } from 'zod';
import { InputError } from '../messages/input-error.ts';
import type { Codebook, Precoder, Scheme, Transmitter, TransmitterSize } from '../scheme-kit/scheme.ts';
import { leastDistance, leastDistanceCost } from '../scheme-kit/search/distance.ts';
import { type Body, type Context, type Reading, startReading, warningsField } from './context.ts';
import { NUMBER_BYTES, numbersIn, requireResultFits, requireSizeFits, requireWorkFits } from './limits.ts';
import { type Parameters, withDefaults } from './parameters.ts';
import { sizeFields, spellingFields } from './read-channels.ts';
import { readFields, refuseUnknown, requireRecord } from './read-fields.ts';
import { toJson } from './to-json.ts';

export const transmitterFields = sizeFields.extend({
  nt: z.int().min(1).describe('Nt, the number of transmit antennas'),
  ...spellingFields.shape,
});

const feedbackField = z.object({ feedback: z.unknown() });

interface Setting {
  readonly parameters: Parameters;
  readonly size: TransmitterSize;
  readonly reading: Reading;
}

export function readSetting(scheme: Scheme, body: Body, { limits }: Context): Setting {
  const reading = startReading(body);
  const given = readFields(scheme.parameters, body, reading);
  const { complex: _, ...size } = readFields(transmitterFields, body, reading);
  requireSizeFits(size, limits);
  const parameters = withDefaults(scheme, given, size);
  // The transmitter does not search, so only the setup counts.
  requireWorkFits({ setup: scheme.cost(parameters, { nr: 1, ...size }).setup, perChannel: 0 }, 1, limits, 'body');
  return { parameters, size, reading };
}

export function readFeedback(scheme: Scheme, value: unknown, reading: Reading, refuseOthers: boolean): unknown {
  const example = `{${Object.keys(scheme.feedback.shape)
    .map((name) => `"${name}": …`)
    .join(', ')}}`;
  const fields = requireRecord(value, 'feedback', example);
  if (refuseOthers) refuseUnknown(fields, [scheme.feedback], 'feedback.');
  return readFields(scheme.feedback, fields, reading, 'feedback.');
}

export interface PrecoderPlan extends Setting {
  readonly transmitter: Transmitter;
  readonly feedback: unknown;
  readonly precoder: Precoder;
}

export function planPrecoder(scheme: Scheme, body: Body, context: Context): PrecoderPlan {
  refuseUnknown(body, [scheme.parameters, transmitterFields, feedbackField]);
  const setting = readSetting(scheme, body, context);
  const transmitter = scheme.transmitter(setting.parameters, setting.size);
  const feedback = readFeedback(scheme, body.feedback, setting.reading, true);
  const precoder = transmitter.precoder(feedback);
  const doubt = transmitter.doubt?.(feedback);
  if (doubt) setting.reading.warnings.push(doubt);
  // The feedback itself may tell how many subcarriers there are.
  const size = 'pages' in precoder ? { ...setting.size, subcarriers: precoder.pages } : setting.size;
  return { ...setting, size, transmitter, feedback, precoder };
}

export function answerPrecoder(scheme: Scheme, body: Body, context: Context): Record<string, unknown> {
  const { size, reading, precoder } = planPrecoder(scheme, body, context);
  requireResultFits(numbersIn(precoder), context.limits);
  return toJson({ scheme: scheme.id, ...size, ...warningsField(reading), precoder });
}

export interface CodebookPlan extends Setting {
  readonly codebook: Codebook;
  /** Null for one codeword, or for so many that comparing all pairs is too much work. */
  readonly minDistance: number | null;
}

export function planCodebook(scheme: Scheme, body: Body, context: Context): CodebookPlan {
  if (!scheme.codebook) throw new InputError('operation', `${scheme.id} has no codebook.`, 'not-found');
  refuseUnknown(body, [scheme.parameters, transmitterFields]);
  const setting = readSetting(scheme, body, context);
  const codebook = scheme.codebook(setting.parameters, setting.size);
  const { pages, rows, cols } = codebook.codewords;
  const most = Math.floor(context.limits.resultBytes / (2 * NUMBER_BYTES * rows * cols));
  if (pages > most) {
    const message = `${pages} codewords are too many for one answer: ${most} fit. Ask precoder for one at a time.`;
    throw new InputError('body', message, 'too-large');
  }
  const isAffordable = leastDistanceCost(codebook.codewords) <= context.limits.work / 4;
  if (!isAffordable) setting.reading.warnings.push('minDistance is null: comparing all pairs is too much work.');
  return { ...setting, codebook, minDistance: isAffordable ? leastDistance(codebook) : null };
}

export function answerCodebook(scheme: Scheme, body: Body, context: Context): Record<string, unknown> {
  const { size, reading, codebook, minDistance } = planCodebook(scheme, body, context);
  const { codewords, distance, details } = codebook;
  const head = { scheme: scheme.id, ...size, ...warningsField(reading) };
  return toJson({ ...head, size: codewords.pages, distance, minDistance, ...details, codewords });
}
