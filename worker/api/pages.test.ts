import { createHash } from 'node:crypto';
import { get } from 'node:http';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startServer } from '../../conformance/testing/server.ts';
import { type RunningWorker, startWorker } from '../../scripts/testing/workerd.ts';
import { VERSION } from '../messages/version.ts';

// The Worker comes first: bundling it builds the site.
describe.each([
  ['workerd', () => startWorker()],
  ['beamcheck serve', () => startServer()],
])('the site under %s', (_, start) => {
  let server: RunningWorker;
  beforeAll(async () => {
    server = await start();
  });
  afterAll(() => server.stop());

  test.each(['/', '/docs', '/vectors/'])('%s and all that it loads come from here, under a policy', async (path) => {
    const page = await fetch(server.url + path);
    expect(page.headers.get('Content-Type')).toBe('text/html; charset=utf-8');
    const policy = page.headers.get('Content-Security-Policy');
    expect(policy).toContain("default-src 'none'; script-src 'self';");
    expect(policy?.includes('unsafe')).toBe(path === '/docs');
    const loaded = [...(await page.text()).matchAll(/<(?:script|link|img)[^>]* (?:src|href)="(.*?)"/g)];
    expect(loaded.length).toBeGreaterThan(1);
    for (const [, asset] of loaded) {
      const response = await fetch(server.url + asset, { method: 'HEAD' });
      expect([asset, response.status, response.headers.get('Beamcheck-Version')]).toEqual([asset, 200, VERSION]);
    }
  });

  test('the index links every file of the manifest, and a file has its checksum', async () => {
    const { files } = await (await fetch(`${server.url}/vectors/manifest.json`)).json();
    const index = await (await fetch(`${server.url}/vectors`)).text();
    for (const path in files) expect(index).toContain(`href="/vectors/${path}"`);
    const path = Object.keys(files).find((each) => each.endsWith('.jsonl'));
    const bytes = await (await fetch(`${server.url}/vectors/${path}`)).arrayBuffer();
    expect(createHash('sha256').update(Buffer.from(bytes)).digest('hex')).toBe(files[path].sha256);
  });

  test('an unchanged file is not sent again', async () => {
    const url = `${server.url}/assets/icon.svg`;
    const headers = { 'If-None-Match': (await fetch(url)).headers.get('ETag') };
    const again = await fetch(url, { headers });
    expect([again.status, again.headers.get('Beamcheck-Version')]).toEqual([304, VERSION]);
  });

  test.each([
    '/vectors/none.json',
    '/vectors/codebooks',
    '/vectors/../package.json',
    '/vectors/..%2fpackage.json',
    '/assets/%00',
    '/assets/%',
  ])('%s is a 404 problem', async (path) => {
    // Unlike fetch, this sends the path as it is written.
    const { statusCode, headers } = await new Promise((resolve) =>
      get(server.url, { path }, (answer) => resolve(answer.resume())),
    );
    expect([statusCode, headers['content-type'], headers['beamcheck-version']]).toEqual([
      404,
      'application/problem+json',
      VERSION,
    ]);
  });
});
