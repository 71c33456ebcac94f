import { spawnSync } from 'node:child_process';
import { expect, it, onTestFinished } from 'vitest';
import { packagePath } from '../../conformance/system/package-root.ts';
import { ISOLATE_MIB, REQUEST_MIB } from '../../scripts/load/budget.ts';
import { freePort, liveBytes } from '../../scripts/load/inspector.ts';
import { startWorker } from '../../scripts/testing/workerd.ts';
import { CACHE_BYTES } from '../math/bounded-cache.ts';
import { DEFAULT_LIMITS } from '../operations/limits.ts';

const MIB = 2 ** 20;

it('leaves a request its share when every route has run, the caches are full and others hold all they may', async () => {
  const inspectorPort = await freePort();
  const { url, stop } = await startWorker({ inspectorPort });
  onTestFinished(stop);
  const post = async (path, body) => {
    const response = await fetch(url + path, { method: 'POST', body });
    expect(response.status, await response.text()).toBe(200);
  };
  const { paths } = await (await fetch(`${url}/openapi.json`)).json();
  for (const [path, route] of Object.entries(paths)) {
    if (route.post) await post(path, JSON.stringify(route.post.requestBody.content['application/json'].example));
  }
  // Codebooks of 0.5 to 1 MiB, and more of them than the caches keep.
  for (let nt = 33; nt <= 64; nt++)
    await post('/v1/qegt/precoder', JSON.stringify({ bits: 10, nt, feedback: { index: 0 } }));
  const standing = await liveBytes(inspectorPort);
  // The app's code alone is over 10 MiB, so with less the caches were not filled.
  expect(standing).toBeGreaterThan(CACHE_BYTES + 10 * MIB);
  expect((standing + DEFAULT_LIMITS.heldBytes) / MIB + REQUEST_MIB).toBeLessThan(ISOLATE_MIB);
});

it.for(['compressed', 'a long precoder'])('keeps the largest requests within that share: %s', (filter) => {
  const words = ['run', '-s', 'load:largest', '--', filter];
  const { status, stdout } = spawnSync('npm', words, { cwd: packagePath(), encoding: 'utf8' });
  expect([status, stdout]).toEqual([0, expect.stringContaining(filter)]);
});
