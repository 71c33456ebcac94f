import { type Context, Hono } from 'hono';

/** Where the built site comes from: Cloudflare's static assets, or the disk under `beamcheck serve`. */
export interface Assets {
  fetch(request: Request): Promise<Response>;
}

interface Site {
  Bindings: { ASSETS?: Assets } | undefined;
}

const STRICT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** Scalar writes style elements and attributes as it renders. Its scripts stay as confined as the page's. */
const REFERENCE_POLICY = STRICT_POLICY.replace("style-src 'self'", "style-src 'self' 'unsafe-inline'");

/** Anything else, such as .jsonl, is plain text, which a browser shows rather than saves. */
const MEDIA_TYPES: Readonly<Record<string, string>> = {
  html: 'text/html; charset=utf-8',
  css: 'text/css; charset=utf-8',
  js: 'text/javascript; charset=utf-8',
  json: 'application/json',
  svg: 'image/svg+xml',
  woff2: 'font/woff2',
};

/** No step starts with a dot or holds an escape, so no path leaves the site. */
const PLAIN_PATH = /^(\/\w[\w.-]*)+$/;

async function serveFile(c: Context<Site>, path: string, policy = STRICT_POLICY): Promise<Response> {
  const assets = c.env?.ASSETS;
  if (!assets || !PLAIN_PATH.test(path)) return c.notFound();
  const headers = { 'If-None-Match': c.req.header('If-None-Match') ?? '' };
  const file = await assets.fetch(new Request(new URL(path, c.req.url), { headers }));
  if (file.status !== 200 && file.status !== 304) return c.notFound();
  c.header('Content-Type', MEDIA_TYPES[path.slice(path.lastIndexOf('.') + 1)] ?? 'text/plain; charset=utf-8');
  c.header('Content-Security-Policy', policy);
  c.header('Referrer-Policy', 'no-referrer');
  c.header('Cache-Control', 'no-cache');
  c.header('ETag', file.headers.get('ETag') ?? undefined);
  return c.newResponse(file.body, file.status);
}

/** The page, the API reference, the clients and the vectors. None of them is part of the Worker's bundle. */
export const pages = new Hono<Site>()
  .get('/', (c) => serveFile(c, '/index.html'))
  .get('/docs', (c) => serveFile(c, '/docs.html', REFERENCE_POLICY))
  .get('/docs/', (c) => c.redirect('/docs'))
  .get('/vectors', (c) => c.redirect('/vectors/'))
  .get('/vectors/', (c) => serveFile(c, '/vectors.html'))
  .get('/vectors/*', (c) => serveFile(c, c.req.path))
  .get('/clients/*', (c) => serveFile(c, c.req.path))
  .get('/assets/*', (c) => serveFile(c, c.req.path));
