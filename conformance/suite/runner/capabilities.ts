import { z } from 'zod';
import { isRecord, MAX_AXES } from '../../../worker/entry/formats.ts';
import { CHOICE_RULES } from '../../../worker/entry/grading.ts';
import { didYouMean, excerpt, InputError, quoted } from '../../../worker/entry/messages.ts';
import { type Body, FEATURES, routesOf, SCHEMES, type Scheme } from '../../../worker/entry/operations.ts';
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

export type Limit = z.output<typeof allowed>;

/** Limits by the name of a field, and the fields without which a `feedback` request is not served. */
const alternativeSchema = z.object({ required: listOf(z.string()).optional() }).catchall(allowed);

/** One way in which a scheme is served. */
export interface Alternative {
  readonly limits: Readonly<Record<string, Limit>>;
  readonly required: readonly string[];
}

const capabilitiesSchema = z.object({
  name: label.optional(),
  version: label.optional(),
  schemes: listOf(z.string()).optional(),
  operations: listOf(z.string()).optional(),
  features: listOf(z.string()).optional(),
  validatesInput: z.union([z.boolean(), z.literal([0, 1]).transform(Boolean)]).optional(),
  choice: z.enum(CHOICE_RULES).optional(),
  only: z.record(z.string(), listOf(alternativeSchema)).optional(),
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
    // A lone alternative was put in a list that the user did not write.
    const isLone = path[0] === 'only' && !Array.isArray(Object(declared).only?.[path[1]]);
    const field = excerpt(['capabilities', ...(isLone ? path.toSpliced(2, 1) : path)].join('.'), 100);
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
    ...Object.entries(only).flatMap(([key, alternatives]) => {
      const known = SCHEMES.filter(({ id }) => key === EVERY_SCHEME || key === id).flatMap(narrowableNames);
      const names = alternatives.flatMap(({ required = [], ...limits }) => [...required, ...Object.keys(limits)]);
      return known.length > 0 ? unknownNames(`capabilities.only.${key}`, [...new Set(names)], known) : [];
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

export function isAllowed(value: unknown, limit: Limit): boolean {
  if (Array.isArray(limit)) return limit.some((choice) => choice === value);
  return typeof value === 'number' && value >= (limit.min ?? value) && value <= (limit.max ?? value);
}

/** Each of the scheme's alternatives with each of those for all schemes. Where both limit a field, the scheme's holds. */
export function alternativesOf({ only = {} }: Capabilities, scheme: string): Alternative[] {
  const [general, own] = [EVERY_SCHEME, scheme].map((key) => (only[key]?.length ? only[key] : [{}]));
  const fields = SCHEMES.filter(({ id }) => id === scheme).flatMap(narrowableNames);
  return own.flatMap(({ required = [], ...limits }) =>
    general.map(({ required: everywhere = [], ...common }) => ({
      limits: { ...common, ...limits },
      required: [...everywhere, ...required].filter((name) => fields.includes(name)),
    })),
  );
}

function breachOf({ limits, required }: Alternative, values: ReadonlyMap<string, unknown>): string | undefined {
  for (const [name, limit] of Object.entries(limits)) {
    const value = values.get(name);
    if (value === undefined || [value].flat(MAX_AXES).every((entry) => isAllowed(entry, limit))) continue;
    return typeof value === 'object' ? `${name} is outside what is declared.` : `${name} ${value} is not declared.`;
  }
  const missing = required.find((name) => values.get('operation') === 'feedback' && values.get(name) === undefined);
  return missing && `A request without ${missing} is not declared.`;
}

/** Why the question lies outside what was declared, or undefined if it lies inside. */
export function outsideReason(capabilities: Capabilities, question: Omit<Question, 'id'>): string | undefined {
  const { schemes, operations } = capabilities;
  const { scheme, operation, request } = question;
  if (schemes && !schemes.includes(scheme)) return 'The scheme is not declared.';
  if (operations && !operations.includes(operation)) return `The operation ${operation} is not declared.`;
  const [feature] = undeclaredFeatures(capabilities, question);
  if (feature) return `The feature ${feature} is not declared.`;
  const values = new Map(Object.entries({ ...channelSize(request), ...request, operation }));
  const breaches = alternativesOf(capabilities, scheme).map((alternative) => breachOf(alternative, values));
  if (breaches.includes(undefined)) return undefined;
  return new Set(breaches).size === 1 ? breaches[0] : 'The request fits none of the declared alternatives.';
}
