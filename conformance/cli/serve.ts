import { existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { type Command, InvalidArgumentError } from 'commander';
import { InputError, quoted } from '../../worker/entry/messages.ts';
import type { Assets } from '../../worker/entry/server.ts';
import { packagePath } from '../system/package-root.ts';

const DISCARD_MS = 1000;

interface Address {
  readonly port: number;
  readonly host: string;
}

/** The site as Cloudflare's asset binding serves it. The vectors come from the package's one copy. */
const diskAssets: Assets = {
  async fetch(request) {
    const { pathname } = new URL(request.url);
    const path = pathname.startsWith('/vectors/') ? packagePath(pathname) : packagePath('dist', 'site', pathname);
    const file = await stat(path).catch(() => undefined);
    if (!file?.isFile()) return new Response(null, { status: 404 });
    // npm gives every packed file the same modification time, so an upgrade shows only in the change time.
    const headers = { ETag: `"${file.size}-${file.ctimeMs}"` };
    if (request.headers.get('If-None-Match') === headers.ETag) return new Response(null, { status: 304, headers });
    return new Response(await readFile(path), { headers });
  },
};

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('Use a whole number up to 65535, or 0 for any free port.');
}

/** To Node, an empty host means every interface, which an unset shell variable must not choose. */
function parseHost(text: string): string {
  if (text.trim()) return text;
  throw new InvalidArgumentError('Use an address of this machine, such as 127.0.0.1.');
}

function listenError({ code }: NodeJS.ErrnoException, { port, host }: Address): InputError {
  if (code === 'EADDRINUSE' || code === 'EACCES') {
    const cause = code === 'EACCES' ? 'needs privileges' : 'is in use';
    return new InputError('port', `Port ${port} ${cause}. Choose another with --port, or 0 for any free one.`);
  }
  return new InputError('host', `Cannot listen on ${quoted(host)} (${code}). Give --host an address of this machine.`);
}

/** A client that sends its whole body before it reads, as Python's does, would see a broken pipe for an early refusal. */
async function discardBody({ body }: Request): Promise<void> {
  const options = { signal: AbortSignal.timeout(DISCARD_MS), preventCancel: true };
  await body?.pipeTo(new WritableStream(), options).catch(() => undefined);
}

async function serve({ port, host }: Address): Promise<void> {
  const [{ createAdaptorServer }, { app, settingsOf }] = await Promise.all([
    import('@hono/node-server'),
    import('../../worker/entry/server.ts'),
  ]);
  const bindings = { ...process.env, ASSETS: diskAssets };
  settingsOf(bindings);
  const server = createAdaptorServer({
    async fetch(request, { incoming }) {
      const response = await app.fetch(request, bindings);
      if (!incoming.complete) await discardBody(request);
      return response;
    },
  });
  await new Promise<void>((resolve, reject) => {
    server.once('error', (error) => reject(listenError(error, { port, host })));
    server.listen(port, host, resolve);
  });
  const bound = server.address() as AddressInfo;
  console.log(`Ready on http://${bound.family === 'IPv6' ? `[${bound.address}]` : bound.address}:${bound.port}`);
  if (!existsSync(packagePath('dist', 'site'))) console.error('The page is not built. Run `npm run build`.');
}

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the HTTP API, the page and the vectors')
    .option('--port <number>', 'the port; 0 takes any free one', parsePort, 8787)
    .option('--host <address>', 'the address to listen on; 0.0.0.0 opens it to your network', parseHost, '127.0.0.1')
    .addHelpText('after', '\nSettings such as API_TOKEN come from the environment.')
    .action(serve);
}
