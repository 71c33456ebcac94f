import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { chunked, jsonBody, npyBody } from '../../scripts/load/bodies.ts';
import { startWorker } from '../../scripts/testing/workerd.ts';
import { DEFAULT_LIMITS } from '../operations/limits.ts';
import { SCHEMES } from '../schemes/registry.ts';

let worker;
beforeAll(async () => {
  worker = await startWorker();
});
afterAll(() => worker.stop());

const post = (path, init, { url } = worker) => fetch(`${url}/v1/${path}`, { method: 'POST', ...init });
const queryOf = (parameters) =>
  new URLSearchParams(Object.entries(parameters).map(([name, value]) => [name, JSON.stringify(value)]));

it.each(SCHEMES.map((scheme) => [scheme.id, scheme]))(
  '%s takes 10,000 channels or 2,048 subcarriers',
  async (id, scheme) => {
    const fitting = scheme.samples.filter(
      ({ nr, subcarriers }) => nr === 2 && (scheme.wideband === 'always' || !subcarriers),
    );
    const { parameters, subcarriers, nt } = fitting.find((each) => each.nt === 4) ?? fitting[0] ?? scheme.samples[0];
    const isWide = subcarriers !== undefined;
    const answer = await (
      await post(`${id}/feedback?${queryOf({ ...parameters, ...(isWide && { subcarriers: 2048 }) })}`, {
        body: jsonBody(isWide ? 2048 : 10_000, 2, nt),
      })
    ).json();
    expect(answer.detail ?? answer.results?.length ?? answer.subcarriers).toBe(isWide ? 2048 : 10_000);
  },
);

it.each(['sdt?', 'mrt?', 'egt?', 'egt?combiner=egc', 'qegt?bits=8', 'bit-allocation?bits=128', 'svd?streams=64'])(
  '%s takes a 64 × 64 channel',
  async (route) => {
    const response = await post(route.replace('?', '/feedback?'), { body: jsonBody(64, 64) });
    expect(await response.json()).toMatchObject({ nr: 64, nt: 64 });
  },
);

it('answers 50 small requests and 4 large ones at once, none of which is read until all have begun', async () => {
  const large = [npyBody(22_456, 3, 2), jsonBody(22_456, 3, 2)].flatMap((body) => [{ body }, chunked(body)]);
  const responses = await Promise.all([
    ...large.map((init) => post('mrt/feedback', init)),
    ...Array.from({ length: 50 }, () => post('mrt/feedback', { body: jsonBody(2, 2, 4) })),
  ]);
  const counts = await Promise.all(responses.map(async (response) => (await response.json()).results?.length));
  expect(counts).toEqual([...Array(4).fill(22_456), ...Array(50).fill(2)]);
});

it('refuses a body that is too large, with or without a length', async () => {
  // Bare workerd closes the connection after a refusal, so the client stops at the first byte too many.
  const tooMany = DEFAULT_LIMITS.bodyBytes + 1;
  for (const [headers, sent] of [
    [{ 'Content-Length': tooMany }, 1],
    [{}, tooMany],
  ]) {
    const client = request(`${worker.url}/v1/mrt/feedback`, { method: 'POST', headers }).on('error', () => {});
    client.write(Buffer.alloc(sent));
    const [response] = await once(client, 'response');
    expect(await json(response)).toMatchObject({ status: 413, field: 'body' });
    client.destroy();
  }
});

it('gets its memory back from clients that stall or hang up', async () => {
  const small = await startWorker({ bindings: { MAX_BODY_BYTES: 1e6, MAX_HELD_BYTES: 1.5e6, MAX_STALL_SECONDS: 8 } });
  const statusOfLarge = async () => (await post('sdt/feedback', { body: '{"channel": 1}'.padEnd(9e5) }, small)).status;
  const until = (status) => expect.poll(statusOfLarge, { timeout: 60_000, interval: 200 }).toBe(status);
  try {
    for (const hangsUp of [false, true]) {
      const client = request(`${small.url}/v1/sdt/feedback`, { method: 'POST' }).on('error', () => {});
      client.write(' '.repeat(9e5));
      await sleep(1000);
      await until(503);
      if (hangsUp) client.destroy();
      await until(200);
      client.destroy();
    }
  } finally {
    await small.stop();
  }
});

it("uses Cloudflare's rate-limit binding and a token", async () => {
  const ratelimits = { RATE_LIMITER: { namespace_id: '1', simple: { limit: 2, period: 60 } } };
  const guarded = await startWorker({ ratelimits, bindings: { API_TOKEN: 'abc' } });
  const statusWith = async (token) =>
    (await post('sdt/feedback', { body: '{"channel": 1}', headers: { Authorization: `Bearer ${token}` } }, guarded))
      .status;
  try {
    expect([await statusWith('abd'), await statusWith('abc')]).toEqual([401, 200]);
    await expect.poll(() => statusWith('abc'), { timeout: 30_000 }).toBe(429);
  } finally {
    await guarded.stop();
  }
});
