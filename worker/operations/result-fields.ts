// The request field `fields`, which chooses among the fields of each channel's result.
import { z } from 'zod';
import { InputError } from '../messages/input-error.ts';
import { didYouMean } from '../messages/nearest-name.ts';
import { quoted } from '../messages/wording.ts';
import type { Scheme } from '../scheme-kit/scheme.ts';

/** What every scheme's result has. Its own further fields are its details. */
export const MAIN_FIELDS: readonly string[] = ['feedback', 'feedbackBits', 'gain', 'precoder'];

export const fieldsField = z
  .union([z.string().max(400), z.array(z.string()).max(32)])
  .describe('The fields of each result to send, such as "feedback,gain". The others are left out');

export function resultFieldsOf(scheme: Scheme): string[] {
  return [...MAIN_FIELDS, ...Object.keys(scheme.details.shape)];
}

export function parseFields(given: z.infer<typeof fieldsField>, scheme: Scheme): string[] {
  const known = [...resultFieldsOf(scheme), 'scores'];
  const names = [given]
    .flat()
    .flatMap((text) => text.split(/[\s,]+/))
    .filter(Boolean);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined && names.length > 0) return names;
  const fault =
    unknown === undefined
      ? 'fields is empty.'
      : `A result has no field ${quoted(unknown)}.${didYouMean(unknown, known)}`;
  throw new InputError('fields', `${fault} Choose from ${known.join(', ')}.`);
}
