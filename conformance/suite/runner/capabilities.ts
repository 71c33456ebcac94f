import { z } from 'zod';
import { routesOf } from '../../../worker/api/catalogue.ts';
import { isRecord, MAX_AXES } from '../../../worker/formats/json/json-array.ts';
import { InputError } from '../../../worker/input-error.ts';
import { didYouMean } from '../../../worker/nearest-name.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { FEATURES } from '../../../worker/scheme-kit/features.ts';
import type { Scheme } from '../../../worker/scheme-kit/scheme.ts';
import { SCHEMES } from '../../../worker/schemes/registry.ts';
import { excerpt, quoted } from '../../../worker/wording.ts';
import type { Question } from '../transports/transport.ts';
import { undeclaredFeatures } from './features.ts';

const EVERY_SCHEME = '*';

/** MATLAB writes a list of one without its brackets. */
function listOf<Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> {
  return z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item));
}

const label = z.union([z.string(), z.number()]).transform((value) => excerpt(String(value), 100));
const range = z.strictObject({ min: z.number().optional(), max: z.number().optional() });
const allowed = z.union([range, listOf(z.union([z.string(), z.number(), z.boolean()]))], {
  error: 'it must be a list of values, or {"min": …, "max": …}',
});

const capabilitiesSchema = z.object({
  name: label.optional(),
  version: label.optional(),
  schemes: listOf(z.string()).optional(),
  operations: listOf(z.string()).optional(),
  features: listOf(z.string()).optional(),
  validatesInput: z.union([z.boolean(), z.literal([0, 1]).transform(Boolean)]).optional(),
  only: z.record(z.string(), z.record(z.string(), allowed)).optional(),
});
export type Capabilities = z.output<typeof capabilitiesSchema>;

/** A beamcheck server adds its `limits`, which no case comes near. */
const CAPABILITY_NAMES = [...Object.keys(capabilitiesSchema.shape), 'limits'];

function narrowableNames(scheme: Scheme): string[] {
  const requests = [scheme.parameters, ...Object.values(scheme.operations ?? {}).map(({ request }) => request)];
  return ['operation', 'nr', 'nt', 'subcarriers', ...requests.flatMap(({ shape }) => Object.keys(shape))];
}

/** A name may be a slip or come from a later version, so it earns a note and not a refusal. */
function unknownNames(where: string, names: readonly string[], known: readonly string[]): string[] {
  return names
    .filter((name) => !known.includes(name))
    .map((name) => `Ignored ${quoted(name)} in ${where}.${didYouMean(name, known)}`);
}

export function readCapabilities(declared: unknown): { capabilities: Capabilities; notes: string[] } {
  const parsed = capabilitiesSchema.safeParse(declared);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    const field = excerpt(['capabilities', ...path].join('.'), 100);
    const example = '{"name": "mine", "version": "1.0", "schemes": ["qegt"], "operations": ["feedback"]}';
    throw new InputError(field, `Cannot read ${field}: ${excerpt(message, 200)}. Capabilities look like ${example}.`);
  }
  const { schemes = [], operations = [], features = [], only = {} } = parsed.data;
  const ids = SCHEMES.map(({ id }) => id);
  const notes = [
    ...unknownNames('the capabilities', Object.keys(declared as object), CAPABILITY_NAMES),
    ...unknownNames('capabilities.schemes', schemes, ids),
    ...unknownNames('capabilities.operations', operations, SCHEMES.flatMap(routesOf)),
    ...unknownNames('capabilities.features', features, FEATURES),
    ...unknownNames('capabilities.only', Object.keys(only), [EVERY_SCHEME, ...ids]),
    ...Object.entries(only).flatMap(([key, limits]) => {
      const known = SCHEMES.filter(({ id }) => key === EVERY_SCHEME || key === id).flatMap(narrowableNames);
      return known.length > 0 ? unknownNames(`capabilities.only.${key}`, Object.keys(limits), known) : [];
    }),
  ];
  return { capabilities: parsed.data, notes };
}

/** The sizes that a request's channel implies: its axes are [subcarrier][rx][tx]. */
export function channelSize({ channel }: Body): Body {
  const lengths: number[] = [];
  for (let axis = isRecord(channel) ? channel.re : channel; Array.isArray(axis); axis = axis[0]) {
    lengths.push(axis.length);
  }
  const [nt, nr, subcarriers] = lengths.reverse();
  return { nt, nr, subcarriers };
}

function isAllowed(value: unknown, limit: z.output<typeof allowed>): boolean {
  if (Array.isArray(limit)) return limit.some((choice) => choice === value);
  return typeof value === 'number' && value >= (limit.min ?? value) && value <= (limit.max ?? value);
}

/** Why the question lies outside what was declared, or undefined if it lies inside. */
export function outsideReason(capabilities: Capabilities, question: Omit<Question, 'id'>): string | undefined {
  const { schemes, operations, only = {} } = capabilities;
  const { scheme, operation, request } = question;
  if (schemes && !schemes.includes(scheme)) return 'The scheme is not declared.';
  if (operations && !operations.includes(operation)) return `The operation ${operation} is not declared.`;
  const [feature] = undeclaredFeatures(capabilities, question);
  if (feature) return `The feature ${feature} is not declared.`;
  const values = new Map(Object.entries({ ...channelSize(request), ...request, operation }));
  for (const [name, limit] of Object.entries({ ...only[EVERY_SCHEME], ...only[scheme] })) {
    const value: unknown = values.get(name);
    if (value === undefined || [value].flat(MAX_AXES).every((entry) => isAllowed(entry, limit))) continue;
    return typeof value === 'object' ? `${name} is outside what is declared.` : `${name} ${value} is not declared.`;
  }
  return undefined;
}
