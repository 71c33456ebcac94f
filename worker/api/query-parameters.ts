// A request's fields as OpenAPI's query parameters, for a client that sends a file as the body.

import type { JsonSchema } from '../operations/json-schema.ts';

const SCALARS: readonly unknown[] = ['string', 'number', 'integer', 'boolean', 'null'];

/** Generators disagree on how to write a list or an object in a query, so those are declared as the text to send. */
const AS_TEXT = { type: 'string', description: 'JSON, or a list between commas' };

function inQuery(schema: JsonSchema): JsonSchema {
  const options = (schema.anyOf ?? [schema]) as JsonSchema[];
  const scalars = options.filter(({ type }) => [type].flat().every((each) => SCALARS.includes(each)));
  if (scalars.length === options.length) return schema;
  const kept = [...scalars.filter(({ type }) => type !== 'string'), AS_TEXT];
  return kept.length > 1 ? { anyOf: kept } : AS_TEXT;
}

/** Every field but the channel. None is required or has a default, since a JSON body may give it instead. */
export function queryParameters({ properties }: JsonSchema): object[] {
  return Object.entries(properties as Record<string, JsonSchema>)
    .filter(([name]) => name !== 'channel')
    .map(([name, { description, default: _, ...schema }]) => ({
      name,
      in: 'query',
      description,
      schema: inQuery(schema),
    }));
}
