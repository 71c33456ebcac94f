// Reads a field that was typed in a query string, a form or a command line.
import { z } from 'zod';
import { SCHEMES } from '../schemes/registry.ts';
import { parseTypedValue } from './read-fields.ts';

function isText(schema: z.core.$ZodType): boolean {
  if (schema instanceof z.ZodPipe) return isText(schema.out);
  const { def } = schema._zod;
  return 'innerType' in def ? isText(def.innerType as z.core.$ZodType) : schema instanceof z.ZodString;
}

const REQUESTS = SCHEMES.flatMap(({ parameters, operations = {} }) => [
  parameters,
  ...Object.values(operations).map(({ request }) => request),
]);

/** Fields that stay text even where they look like a number: the bit string 0101 is not 101. */
export const TEXT_FIELDS: ReadonlySet<string> = new Set([
  'variable',
  ...REQUESTS.flatMap(({ shape }) => Object.keys(shape).filter((name) => isText(shape[name]))),
]);

/** A text field may also come in JSON's quotes. */
export function parseTypedField(name: string, text: string): unknown {
  return TEXT_FIELDS.has(name) && !/^".*"$/.test(text) ? text : parseTypedValue(text);
}
