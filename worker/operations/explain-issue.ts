import { z } from 'zod';
import { isRecord } from '../formats/json/json-array.ts';
import { InputError } from '../messages/input-error.ts';
import { didYouMean } from '../messages/nearest-name.ts';
import { quoted } from '../messages/wording.ts';

const TYPE_NAMES: Readonly<Record<string, string>> = {
  int: 'a whole number',
  number: 'a finite number',
  boolean: 'true or false',
  string: 'text',
  array: 'a list',
  object: 'an object',
};

function describeValue(value: unknown): string {
  if (typeof value === 'string') return `the text ${quoted(value)}`;
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'number' && !Number.isFinite(value)) return 'not finite';
  return isRecord(value) ? 'an object' : String(value);
}

function requirement(issue: z.core.$ZodIssue, value: unknown): string {
  switch (issue.code) {
    case 'invalid_type':
      return `It must be ${TYPE_NAMES[issue.expected] ?? issue.expected}.`;
    case 'invalid_value': {
      const hint = typeof value === 'string' ? didYouMean(value, issue.values.map(String)) : '';
      return `It must be one of ${issue.values.join(', ')}.${hint}`;
    }
    case 'too_small':
      if (issue.origin === 'array')
        return issue.minimum === 1 ? 'It must not be empty.' : `It needs at least ${issue.minimum} entries.`;
      return `It must be ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}.`;
    case 'too_big':
      if (issue.origin === 'array') return `It may have at most ${issue.maximum} entries.`;
      if (issue.origin === 'string') return `It may have at most ${issue.maximum} characters.`;
      return `It must be ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}.`;
    case 'unrecognized_keys':
      return `It has no field ${quoted(issue.keys[0])}.`;
    default:
      return issue.message;
  }
}

/** A zod issue as one sentence on what the field is and one on what would work. */
export function explainIssue(issue: z.core.$ZodIssue, schema: z.ZodObject, input: unknown, prefix: string): InputError {
  const field = prefix + z.core.toDotPath(issue.path);
  const value = issue.path.reduce<unknown>((parent, key) => (parent as Record<PropertyKey, unknown>)?.[key], input);
  if (issue.path.length === 0) return new InputError(field || 'body', issue.message);
  if (value !== undefined)
    return new InputError(field, `${field} is ${describeValue(value)}. ${requirement(issue, value)}`);
  const wanted = issue.path.length === 1 ? schema.shape[String(issue.path[0])] : undefined;
  const meaning = wanted && z.globalRegistry.get(wanted)?.description;
  const isWhole = wanted instanceof z.ZodNumber && wanted.format === 'safeint';
  const need =
    issue.code === 'custom' ? '' : isWhole ? ` It must be ${TYPE_NAMES.int}.` : ` ${requirement(issue, value)}`;
  return new InputError(field, `${field} is missing${meaning ? ` (${meaning})` : ''}.${need}`);
}
