import type { Context, MiddlewareHandler, Next } from 'hono';
import { cors } from 'hono/cors';
import { timingSafeEqual } from 'hono/utils/buffer';
import { InputError } from '../messages/input-error.ts';
import { VERSION } from '../messages/version.ts';
import { problem } from './problem.ts';
import { type Settings, settingsOf } from './settings.ts';

/** The shorter of the two periods that a rate-limit binding can have; it does not tell which it has. */
const RATE_PERIOD_SECONDS = 10;

/** Any origin may call: there are no cookies, and a page must know the token to send it. */
const preflight = cors({ allowMethods: ['GET', 'POST'], maxAge: 86_400 });

/** Hono's `bearerAuth` answers 400 to a malformed header and takes only some tokens, so just its comparison is used. */
async function admit(c: Context, next: Next, { token, rateLimiter }: Settings): Promise<Response | undefined> {
  // The rate comes first, so that it also slows the guessing of tokens.
  if (rateLimiter && !(await rateLimiter.limit({ key: c.req.header('CF-Connecting-IP') ?? '' })).success) {
    c.header('Retry-After', String(RATE_PERIOD_SECONDS));
    return problem(c, 429, 'Too many requests from this address. Wait, or send the channels as one batch.');
  }
  const given = /^Bearer +(.+)$/i.exec(c.req.header('Authorization') ?? '')?.[1];
  if (token !== undefined && !(await timingSafeEqual(token, given ?? ''))) {
    c.header('WWW-Authenticate', `Bearer realm="beamcheck"${given ? ', error="invalid_token"' : ''}`);
    const cause = given ? 'The token is wrong.' : 'This server needs its token.';
    return problem(c, 401, `${cause} Send the header "Authorization: Bearer TOKEN".`);
  }
  await next();
  return undefined;
}

/** What every request passes: the common headers, and for /v1 the rate limit and the token, where they are set. */
export function gate(c: Context, next: Next): ReturnType<MiddlewareHandler> {
  c.header('Beamcheck-Version', VERSION);
  c.header('X-Content-Type-Options', 'nosniff');
  // Set directly: `cors` builds a second response for every request.
  c.header('Access-Control-Allow-Origin', '*');
  c.header('Access-Control-Expose-Headers', 'Beamcheck-Version, Retry-After, WWW-Authenticate');
  if (c.req.method === 'OPTIONS') return preflight(c, next);
  let settings: Settings;
  try {
    settings = settingsOf(c.env);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return Promise.resolve(problem(c, 500, `This server is set up wrongly. ${error.message}`));
  }
  const isGuarded = (settings.token ?? settings.rateLimiter) !== undefined && c.req.path.startsWith('/v1');
  return isGuarded ? admit(c, next, settings) : next();
}
