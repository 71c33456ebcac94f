import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { beamcheck } from '../testing/command.ts';
import { startServer } from '../testing/server.ts';

test('it listens on loopback with the token of its environment, and a second is told that the port is taken', async () => {
  const server = await startServer(undefined, { env: { ...process.env, API_TOKEN: 'secret' } });
  onTestFinished(() => server.stop());
  const { hostname, port } = new URL(server.url);
  expect(hostname).toBe('127.0.0.1');
  const statusOf = async (path: string, headers = {}): Promise<number> =>
    (await fetch(server.url + path, { headers })).status;
  expect(await statusOf('/vectors/manifest.json')).toBe(200);
  expect(await statusOf('/v1/schemes')).toBe(401);
  expect(await statusOf('/v1/schemes', { Authorization: 'Bearer secret' })).toBe(200);
  const second = await beamcheck(['serve', '--port', port]);
  expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining(`Port ${port} is in use`) });
});

test('a refusal reaches a client that sends everything before it reads, and one that sends nothing', async () => {
  const server = await startServer();
  onTestFinished(() => server.stop());
  const length = 13 * 2 ** 20;
  for (const sent of [length, 0]) {
    const socket = connect(Number(new URL(server.url).port), '127.0.0.1').on('error', () => {});
    socket.write(`POST /v1/mrt/feedback HTTP/1.1\r\nHost: x\r\nConnection: close\r\nContent-Length: ${length}\r\n\r\n`);
    expect(await new Promise((resolve) => socket.write(Buffer.alloc(sent), resolve))).toBeFalsy();
    expect(String(await once(socket, 'data'))).toMatch(/^HTTP\/1.1 413/);
    socket.destroy();
  }
});

test.each([
  ['--port', '70000'],
  ['--host', ''],
])('%s "%s" is refused', async (flag, value) => {
  expect(await beamcheck(['serve', flag, value])).toMatchObject({ status: 2, stderr: expect.stringContaining(flag) });
});
