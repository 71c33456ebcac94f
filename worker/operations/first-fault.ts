import { z } from 'zod';
import { isRecord } from '../formats/json/json-array.ts';

const SHORT_LIST = 64;

/** The schema of a list's entries, behind any optional, default or union. */
function entrySchema(schema: z.core.$ZodType): z.core.$ZodType | undefined {
  if (schema instanceof z.ZodArray) return schema.element;
  if (schema instanceof z.ZodUnion) return schema.options.map(entrySchema).find(Boolean);
  const { def } = schema._zod;
  return 'innerType' in def ? entrySchema(def.innerType as z.core.$ZodType) : undefined;
}

/**
 * Cuts a long list off after its first wrong entry, and leaves a right one as it is. zod describes every wrong entry,
 * in hundreds of bytes for each two of the request, and only the first is ever reported.
 */
export function upToFirstFault(value: unknown, schema: z.core.$ZodType): unknown {
  const inner = schema instanceof z.ZodOptional ? schema.unwrap() : schema;
  if (inner instanceof z.ZodObject && isRecord(value)) {
    const known = Object.keys(inner.shape).filter((name) => name in value);
    return {
      ...value,
      ...Object.fromEntries(known.map((name) => [name, upToFirstFault(value[name], inner.shape[name])])),
    };
  }
  if (!Array.isArray(value) || (value.length <= SHORT_LIST && !value.some(Array.isArray))) return value;
  const entries = entrySchema(schema);
  for (let index = 0; entries && index < value.length; index++) {
    const entry = upToFirstFault(value[index], entries);
    if (!z.safeParse(entries, entry).success) return [...value.slice(0, index), entry];
  }
  return value;
}
