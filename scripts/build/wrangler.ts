import { execFileSync } from 'node:child_process';
import { packagePath } from '../../conformance/system/package-root.ts';

export const WRANGLER = packagePath('node_modules', 'wrangler', 'bin', 'wrangler.js');

/** The environment in which wrangler asks nothing of the network. Its banner is what checks for updates. */
export const OFFLINE_ENVIRONMENT = {
  ...process.env,
  CLOUDFLARE_CF_FETCH_ENABLED: 'false',
  WRANGLER_HIDE_BANNER: 'true',
  WRANGLER_NO_SKILLS_UPDATE_PROMPTS: 'true',
  WRANGLER_SEND_ERROR_REPORTS: 'false',
  WRANGLER_SEND_METRICS: 'false',
  X_LOCAL_EXPLORER: 'false',
  X_LOCAL_OBSERVABILITY: 'false',
};

/** Writes the Worker exactly as it would be deployed, and returns what wrangler says. It builds the site on the way. */
export function bundleWorker(folder: string): string {
  const dryRun = [WRANGLER, 'deploy', '--dry-run', '--outdir', folder];
  return execFileSync(process.execPath, dryRun, { cwd: packagePath(), env: OFFLINE_ENVIRONMENT, encoding: 'utf8' });
}
