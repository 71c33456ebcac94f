import { InputError } from '../messages/input-error.ts';
import { quoted } from '../messages/wording.ts';
import { DEFAULT_LIMITS, type Limits } from '../operations/limits.ts';

/** Cloudflare's rate-limit binding. */
interface RateLimiter {
  limit(options: { key: string }): Promise<{ success: boolean }>;
}

/** The Worker's variables, secrets and bindings, or the environment of `beamcheck serve`. */
export type Environment = Readonly<Record<string, unknown>>;

export interface Settings {
  readonly limits: Limits;
  readonly token?: string;
  readonly rateLimiter?: RateLimiter;
}

/** The schemes keep their working storage for no more than these. */
const CEILINGS: Partial<Limits> = { antennas: DEFAULT_LIMITS.antennas, subcarriers: DEFAULT_LIMITS.subcarriers };

/** `bodyBytes` is set by MAX_BODY_BYTES. */
export function variableOf(limit: string): string {
  return `MAX_${limit.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}

function readLimit(environment: Environment, name: keyof Limits): number {
  const variable = variableOf(name);
  const given = environment[variable];
  if (given === undefined || given === '') return DEFAULT_LIMITS[name];
  const value = typeof given === 'string' || typeof given === 'number' ? Number(given) : Number.NaN;
  const ceiling = CEILINGS[name];
  if (Number.isSafeInteger(value) && value >= 1 && value <= (ceiling ?? value)) return value;
  const range = ceiling ? `from 1 to ${ceiling}` : 'of at least 1, without a unit';
  const message = `${variable} is ${quoted(String(given))}. Set it to a whole number ${range}, or unset it for ${DEFAULT_LIMITS[name]}.`;
  throw new InputError(variable, message);
}

function readToken({ API_TOKEN: token }: Environment): string | undefined {
  if (token === undefined || token === '') return undefined;
  // A secret that was piped in ends with a line break.
  if (typeof token === 'string' && /^[!-~]+$/.test(token.trim())) return token.trim();
  throw new InputError('API_TOKEN', 'API_TOKEN cannot be sent in a header. Use printable ASCII text without spaces.');
}

function readRateLimiter({ RATE_LIMITER: binding }: Environment): RateLimiter | undefined {
  if (binding === undefined) return undefined;
  if (typeof (binding as Partial<RateLimiter> | null)?.limit === 'function') return binding as RateLimiter;
  throw new InputError('RATE_LIMITER', "RATE_LIMITER is not a Worker's rate-limit binding. Bind one, or unset it.");
}

function readSettings(environment: Environment): Settings {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) limits[name] = readLimit(environment, name);
  if (limits.bodyBytes > limits.heldBytes) {
    const message = `MAX_BODY_BYTES is ${limits.bodyBytes}, more than MAX_HELD_BYTES, ${limits.heldBytes}. Raise both, or lower both.`;
    throw new InputError('MAX_BODY_BYTES', message);
  }
  return { limits, token: readToken(environment), rateLimiter: readRateLimiter(environment) };
}

const NO_VARIABLES: Environment = {};
const known = new WeakMap<Environment, Settings>();

/** Reads an environment once. Throws an `InputError` that names a wrong variable. */
export function settingsOf(environment = NO_VARIABLES): Settings {
  let settings = known.get(environment);
  if (!settings) {
    settings = readSettings(environment);
    known.set(environment, settings);
  }
  return settings;
}
