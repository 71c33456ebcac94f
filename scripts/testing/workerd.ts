import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { convertV4MiniflareOptions, Miniflare } from 'miniflare';
import { unstable_getMiniflareWorkerOptions, unstable_readConfig } from 'wrangler';
import { packagePath } from '../../conformance/system/package-root.ts';
import { bundleWorker } from '../build/wrangler.ts';

let bundleFolder: string | undefined;

/** Built once a process. */
function bundle(): string {
  if (bundleFolder) return bundleFolder;
  const folder = mkdtempSync(join(tmpdir(), 'beamcheck-worker-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  bundleWorker(folder);
  bundleFolder = folder;
  return folder;
}

function wranglerConfig(): ReturnType<typeof unstable_readConfig> {
  return unstable_readConfig({ config: packagePath('wrangler.toml') });
}

export interface RunningWorker {
  /** Such as `http://127.0.0.1:40123`. */
  readonly url: string;
  stop(): Promise<void>;
}

/** Runs the index.js and .wasm files of a folder in real workerd, on a free loopback port. `options` are Miniflare's. */
export function startWorkerd(folder: string, options: Record<string, unknown>): Miniflare {
  const wasm = readdirSync(folder).filter((name) => name.endsWith('.wasm'));
  const config = wranglerConfig();
  return new Miniflare(
    convertV4MiniflareOptions({
      modulesRoot: folder,
      modules: [
        { type: 'ESModule', path: join(folder, 'index.js') },
        ...wasm.map((name) => ({ type: 'CompiledWasm' as const, path: join(folder, name) })),
      ],
      compatibilityDate: config.compatibility_date,
      compatibilityFlags: config.compatibility_flags,
      host: '127.0.0.1',
      port: 0,
      cf: false,
      ...options,
    }),
  );
}

/** Starts the Worker as it would be deployed, with further options such as `bindings`. */
export async function startWorker(options: Record<string, unknown> = {}): Promise<RunningWorker> {
  const folder = bundle();
  const { assets } = unstable_getMiniflareWorkerOptions(wranglerConfig()).workerOptions;
  const miniflare = startWorkerd(folder, { assets, ...options });
  return { url: (await miniflare.ready).origin, stop: () => miniflare.dispose() };
}
