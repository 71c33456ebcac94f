import { expect, test } from 'vitest';
import { simulate } from '../../../worker/simulation/testing/simulate.ts';
import { parseSnrList } from '../../cli/simulation/snr-range.ts';
import { Fleet } from './fleet.ts';
import { accuracyOf, runJob, runLocally } from './run-job.ts';
import { startServer } from './testing/servers.ts';
import { ThreadPool } from './threads.ts';

const job = { scheme: 'sdt', request: { engine: 'monte-carlo', snrDb: 0, first: 5, count: 1000 } };

async function onServers(servers, headers = {}) {
  const fleet = new Fleet(
    servers.map(({ url }) => url),
    headers,
    () => undefined,
  );
  return runJob(job, fleet).finally(() => fleet.close());
}

function expectWholeRun({ count, points }) {
  const [{ symbolErrors, bitErrors }] = simulate(job.scheme, job.request).points;
  expect({ count, ...points[0] }).toMatchObject({ count: 1000, symbolErrors, bitErrors });
}

test("shards are cut to the server's limit", async () => {
  const server = await startServer(
    ({ count }, response) => count > 300 && response.writeHead(413).end('{"maximum": 300}'),
  );
  expectWholeRun(await onServers([server]));
  expect(server.served).toEqual([300, 300, 300, 100]);
});

test("a shard is split until it fits the Worker's CPU limit, which is named if none does", async () => {
  const limited = (most) =>
    startServer(({ count }, response) => count > most && response.writeHead(503).end('error code: 1102'));
  const server = await limited(300);
  expectWholeRun(await onServers([server]));
  expect(server.served).toEqual([250, 250, 250, 250]);
  await expect(onServers([await limited(0)])).rejects.toThrow(/CPU or memory limit.*even on one channel/);
});

test('shards grow again after a cold start', async () => {
  const server = await startServer(
    (_, response, number) => number < 8 && response.writeHead(503).end('error code: 1102'),
  );
  expectWholeRun(await onServers([server]));
  expect(server.served).toEqual([...[4, 8, 16, 32].flatMap((count) => Array(16).fill(count)), 40]);
});

test.each([
  ['drops the connection', (_, response) => response.destroy()],
  ['fails', (_, response) => response.writeHead(500).end()],
  ['is busy for a minute', (_, response) => response.writeHead(429, { 'Retry-After': '60' }).end()],
  ['answers with a web page', (_, response) => response.end('<html>')],
  ['answers another shard', (body, response) => response.end(JSON.stringify(simulate('sdt', { ...body, first: 0 })))],
])('another server takes over from one that %s', async (_, misbehave) => {
  expectWholeRun(await onServers([await startServer(misbehave), await startServer()]));
});

test('a busy server is left alone for as long as it asks', async () => {
  const times = [];
  const server = await startServer((_, response, number) => {
    times.push(performance.now());
    return number === 0 && response.writeHead(429, { 'Retry-After': '1' }).end();
  });
  expectWholeRun(await onServers([server]));
  expect(times[1] - times[0]).toBeGreaterThan(990);
});

test('headers are sent, and refusals are explained', async () => {
  const guarded = await startServer(
    (_, response, __, { headers }) => !headers.authorization && response.writeHead(401).end(),
  );
  expectWholeRun(await onServers([guarded], { authorization: 'Bearer token' }));
  await expect(onServers([guarded])).rejects.toThrow(/401. Give --header/);
  const refusing = await startServer((_, response) =>
    response.writeHead(413).end('{"detail": "No\\u001b.", "maximum": 0}'),
  );
  await expect(onServers([refusing])).rejects.toThrow(/HTTP 413: No\uFFFD\. No Worker is left/);
});

test('a run stops at the first shard that is accurate enough, however many are under way', async () => {
  const open = { scheme: 'sdt', request: { snrDb: 10 } };
  const seen = [];
  const onProgress = ({ points }) => seen.push(accuracyOf(points[0], 'ser'));
  const result = await runLocally(open, { threads: 1, accuracy: 0.003, onProgress });
  expect(seen.at(-1)).toBeLessThanOrEqual(0.003);
  expect(seen.at(-2)).toBeGreaterThan(0.003);
  const pool = new ThreadPool(1);
  expect(await runJob(open, { lanes: 3, run: (...shard) => pool.run(...shard) }, { accuracy: 0.003 })).toEqual(result);
});

test('SNR lists are read as MATLAB reads them', () => {
  expect(parseSnrList('-4:2:1,7,9:10')).toEqual([-4, -2, 0, 7, 9, 10]);
  expect(parseSnrList('[0.3:-0.1:0]')).toEqual([0.3, 0.2, 0.1, 0]);
  for (const text of ['0:20:2', '0:0:5', '5:1:0', '0:1e-9:1', '1:2:3:4', '0::5', 'ten', '']) {
    expect(() => parseSnrList(text), text).toThrow(/FROM:STEP:TO/);
  }
});
