import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { gaussian, npyBody } from '../../scripts/load/bodies.ts';
import { writeNpy } from '../formats/numpy/write-numpy.ts';
import { ask } from '../testing/requests.ts';
import { app } from './app.ts';
import { computing, heldBytes } from './memory.ts';

const SMALL_SERVER = { MAX_BODY_BYTES: 200_000, MAX_HELD_BYTES: 300_000 };
const spaces = (count) => new Uint8Array(count).fill(32);
const send = (body, path = 'sdt/feedback', headers = {}) =>
  app.request(`/v1/${path}`, { method: 'POST', body, headers, duplex: 'half' }, SMALL_SERVER);
const settle = () => new Promise((resolve) => setTimeout(resolve));
const skipSeconds = (seconds) => vi.setSystemTime(Date.now() + 1000 * seconds);

/** A request whose body has begun, and goes on as the test says. */
async function upload(bytes = 190_000) {
  let client;
  const response = send(new ReadableStream({ start: (controller) => (client = controller) }));
  client.enqueue(spaces(bytes));
  await settle();
  const finish = () => {
    client.enqueue(new TextEncoder().encode('{"channel": 1}'));
    client.close();
    return response;
  };
  return { client, response, finish };
}

// As on any machine but a deployed Worker, a computation is seen to take time.
beforeEach(() => computing(() => skipSeconds(0.001)));

afterEach(() => {
  vi.useRealTimers();
  expect(heldBytes()).toBe(0);
});

it.each([
  {},
  { 'Content-Length': '20000' },
  { 'Content-Length': 'x' },
  { 'Content-Length': '9', 'Transfer-Encoding': 'chunked' },
])('cuts an endless body off at the limit, with the headers %j', async (headers) => {
  let sent = 0;
  const pull = (controller) => {
    sent += 1000;
    controller.enqueue(spaces(1000));
  };
  const answer = await (await send(new ReadableStream({ pull }), undefined, headers)).json();
  expect(answer).toMatchObject({ status: 413, detail: expect.stringContaining('200000 bytes') });
  expect(sent).toBeLessThan(205_000);
});

it('believes a length that is too large, and checks one that is small', async () => {
  expect((await send(new ReadableStream(), undefined, { 'Content-Length': '200001' })).status).toBe(413);
  expect((await send(spaces(200_001), undefined, { 'Content-Length': '9' })).status).toBe(413);
});

it('asks a large request to wait while another holds the memory, and still answers small ones', async () => {
  const first = await upload();
  const refused = await send(spaces(190_000));
  expect([refused.status, refused.headers.get('Retry-After')]).toEqual([503, '1']);
  expect((await send('{"channel": 1}')).status).toBe(200);
  expect((await first.finish()).status).toBe(200);
});

it('frees the memory of a client that goes away', async () => {
  const { client, response } = await upload();
  expect(heldBytes()).toBeGreaterThan(190_000);
  client.error(new Error('Connection lost'));
  expect((await response).status).toBe(400);
  const download = await send(npyBody(1000, 2, 4));
  expect(heldBytes()).toBeGreaterThan(128_000);
  await download.body.cancel();
});

it('takes the memory of an upload that trickles, but only when another needs it', async () => {
  const [patient, trickling] = [await upload(1000), await upload()];
  for (let second = 0; second < 11; second++) {
    skipSeconds(1);
    trickling.client.enqueue(spaces(1));
    await settle();
  }
  expect((await patient.finish()).status).toBe(200);
  expect((await (await upload()).finish()).status).toBe(200);
  expect((await trickling.finish()).status).toBe(408);
});

it("does not count one request's computing as another's stall", async () => {
  const steady = await upload(90_000);
  // Each result seems to take a tenth of a second, and the answer wants more room than is free.
  const { stringify } = JSON;
  const slow = vi.spyOn(JSON, 'stringify').mockImplementation((...given) => {
    skipSeconds(0.1);
    return stringify(...given);
  });
  await (await send(npyBody(500, 2, 4), 'egt/feedback')).text().finally(() => slow.mockRestore());
  steady.client.enqueue(spaces(100_000));
  await settle();
  expect((await send(spaces(190_000))).status).toBe(503);
  expect((await steady.finish()).status).toBe(200);
});

it('allows for the longest computation where the clock stands still during one', async () => {
  vi.resetModules();
  const worker = await import('./memory.ts');
  const limits = { heldBytes: 10, stallSeconds: 1 };
  skipSeconds(0);
  new worker.Lease('upload', limits).grow(10);
  worker.computing(() => undefined);
  skipSeconds(30);
  expect(new worker.Lease('next', limits).grow(10)).toBe(false);
  skipSeconds(2);
  expect(new worker.Lease('next', limits).grow(10)).toBe(true);
});

it('breaks off an answer that nobody reads when another request needs its memory', async () => {
  const unread = await send(npyBody(1000, 2, 4));
  await settle();
  expect((await send(spaces(190_000))).status).toBe(503);
  skipSeconds(11);
  expect((await (await upload()).finish()).status).toBe(200);
  await expect(unread.text()).rejects.toThrow(/stalled/);
});

it('gives a batch that it has no room to keep exactly as if it had', async () => {
  const response = await send(npyBody(1000, 2, 4), 'egt/feedback');
  expect(heldBytes()).toBeLessThan(300_000);
  const text = await response.text();
  expect(text.length).toBeGreaterThan(400_000);
  expect(text).toBe(JSON.stringify(ask('egt', 'feedback', { channel: gaussian(1000, 2, 4) })));
});

it('answers with an error, not half a batch, if the last channel fails', async () => {
  const channel = gaussian(1000, 1, 2);
  channel.re[1999] = 1e150;
  const response = await send(writeNpy(channel), 'codebook/feedback?codewords={"re":[[1e9,1e9]]}&normalise=false');
  expect(await response.json()).toMatchObject({ status: 400, detail: expect.stringContaining('overflows') });
});
