import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { VERSION } from '../../../worker/messages/version.ts';
import { HttpTransport, parseHeaders, parseServerUrl } from './http.ts';
import { questions, repliesOf } from './testing/questions.ts';

/** A server without capabilities. `answer` returns [status, body, headers], or nothing to hang. */
async function serving(answer, { headers = {}, timeoutSeconds = 60, onGet = [404, ''] } = {}) {
  const server = createServer(async (request, response) => {
    const sent = request.method === 'GET' ? onGet : await answer((await json(request)).n, request);
    if (sent) response.writeHead(sent[0], sent[2]).end(sent[1]);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = parseServerUrl(`127.0.0.1:${server.address().port}/base/v1/`);
  return Object.assign(new HttpTransport(url, headers, timeoutSeconds), { server });
}

describe('an implementation behind --url', () => {
  it('has each status read as what it means', async () => {
    const sent = [
      [200, '{"gain": 1}', 'response'],
      [200, '{"gain": NaN}', 'not-finite'],
      [200, '<html>', 'unanswered'],
      [501, '', 'unsupported'],
      [404, '', 'unsupported'],
      [400, '{"detail": "too few bits"}', 'error'],
      [500, 'Traceback', 'unanswered'],
      [503, '', 'unanswered'],
    ];
    const replies = await repliesOf(await serving((n) => sent[n].slice(0, 2)), questions(sent.length));
    expect(replies.map(({ kind }) => kind)).toEqual(sent.map((each) => each[2]));
    expect(replies[5].message).toBe('HTTP 400: too few bits');
  });

  it('gets the headers at the route under its path, and cannot echo a token into the report', async () => {
    const headers = parseHeaders(['Authorization: Bearer open-sesame']);
    const transport = await serving((_, request) => [500, `${request.url} ${request.headers.authorization}`], {
      headers,
    });
    const [{ message }] = await repliesOf(transport, questions(1));
    expect(message).toBe('HTTP 500: /base/v1/sdt/feedback Bearer [hidden]');
  });

  it('is asked several questions at once', async () => {
    const releases = [];
    const transport = await serving(async () => {
      await new Promise((release) => releases.push(release) === 4 && releases.map((each) => each()));
      return [200, '{}'];
    });
    expect((await repliesOf(transport, questions(4))).map(({ kind }) => kind)).toEqual(Array(4).fill('response'));
  });

  it('is asked again when it is busy', async () => {
    let calls = 0;
    const transport = await serving(() => (++calls < 3 ? [429, '', { 'retry-after': '0' }] : [200, '{}']));
    expect(await repliesOf(transport, questions(1))).toEqual([{ kind: 'response', response: {} }]);
  });

  it('is asked again at the date that it gives, by its own clock', async () => {
    const times = [];
    const headers = { date: 'Sun, 06 Nov 1994 08:49:36 GMT', 'retry-after': 'Sun, 06 Nov 1994 08:49:37 GMT' };
    const transport = await serving(() => (times.push(performance.now()) < 2 ? [503, '', headers] : [200, '{}']));
    expect(await repliesOf(transport, questions(1))).toEqual([{ kind: 'response', response: {} }]);
    expect(times[1] - times[0]).toBeGreaterThan(990);
  });

  it.for([
    'error code: 1102',
    '<!DOCTYPE html><title>Worker exceeded resource limits | a.example | Cloudflare</title>',
    '<html><h1><span class="cf-error-type">Error</span>\n<span class="cf-error-code">1102</span></h1>',
    '{"cloudflare_error": true, "error_code": 1102}',
  ])("has Cloudflare's limit named: %s", async (page) => {
    const [reply] = await repliesOf(await serving(() => [503, page]), questions(1));
    expect(reply).toEqual({ kind: 'unanswered', message: expect.stringContaining('CPU or memory limit') });
  });

  it.for([
    [[401, ''], /--header/],
    [[407, ''], /proxy its login/],
    [[429, '', { 'retry-after': '0' }], /still busy after 6 tries \(HTTP 429/],
    [[429, 'error code: 1027'], /requests for the day/],
    [[404, 'error code: 1042'], /did not reach the server/],
  ])('gets no verdict if the questions are held up by %j', async ([sent, message]) => {
    await expect(repliesOf(await serving(() => sent), questions(9))).rejects.toThrow(message);
  });

  it('is told who asks, unless --header says otherwise', async () => {
    for (const [headers, agent] of [
      [{}, `beamcheck/${VERSION}`],
      [parseHeaders(['User-Agent: lab']), 'lab'],
    ]) {
      const transport = await serving((_, request) => [200, JSON.stringify(request.headers)], { headers });
      expect((await repliesOf(transport, questions(1)))[0].response['user-agent']).toBe(agent);
    }
  });

  it('is reached through the proxy of the environment', async () => {
    const { server } = await serving((_, { url, headers }) => [
      200,
      JSON.stringify([url, headers['proxy-authorization']]),
    ]);
    const tunnels = [];
    server.on(
      'connect',
      ({ url }, socket) => tunnels.push(url) && socket.end('HTTP/1.1 407 No\r\nContent-Length: 0\r\n\r\n'),
    );
    onTestFinished(() => void vi.unstubAllEnvs());
    for (const name of ['no_proxy', 'NO_PROXY']) vi.stubEnv(name, '');
    for (const name of ['http_proxy', 'https_proxy'])
      vi.stubEnv(name, `http://me:pw@127.0.0.1:${server.address().port}`);
    const through = (url) => repliesOf(new HttpTransport(new URL(url), {}, 60), questions(9));
    for (const { response } of await through('http://radio.invalid:81')) {
      expect(response).toEqual(['http://radio.invalid:81/v1/sdt/feedback', `Basic ${btoa('me:pw')}`]);
    }
    await expect(through('https://radio.invalid')).rejects.toThrow(/through the proxy 127.0.0.1:\d+\) answers 407/);
    expect(tunnels).toEqual(['radio.invalid:443']);
  });

  it.for([
    [[404, ''], 0],
    [[501, ''], 0],
    [[400, 'no body'], 1],
    [[200, '<html>'], 1],
  ])('declares nothing if its capabilities answer %j', async ([onGet, notes]) => {
    const transport = await serving(() => undefined, { onGet });
    expect([await transport.open(), transport.notes().length]).toEqual([undefined, notes]);
  });

  it('is given up when it hangs', async () => {
    const replies = await repliesOf(await serving(() => undefined, { timeoutSeconds: 1 }), questions(4000));
    expect(replies[0].message).toMatch(/Timed out/);
    expect(replies.filter(({ message }) => message.startsWith('Not asked')).length).toBeGreaterThan(3990);
  });

  it('is still asked for other operations when it hangs on one', async () => {
    const transport = await serving((_, { url }) => (url.includes('mrt') ? [200, '{}'] : undefined), {
      timeoutSeconds: 1.5,
    });
    const replies = await repliesOf(transport, [...questions(100), ...questions(1, 'mrt')]);
    expect(replies.at(-1).kind).toBe('response');
  });

  it('loses only the case on which it drops the connection', async () => {
    const transport = await serving((n, request) => (n === 1 ? void request.socket.destroy() : [200, '{}']));
    const replies = await repliesOf(transport, questions(3));
    expect(replies.map(({ kind }) => kind)).toEqual(['response', 'unanswered', 'response']);
  });

  it.for([
    [[401, ''], /--header/],
    [[500, 'Traceback'], /HTTP 500: Traceback/],
    [[503, 'error code: 1102'], /CPU or memory limit/],
    [[408, ''], /HTTP 408/],
    [[429, '', { 'retry-after': '0' }], /still busy/],
    [[200, '{"schemes": {'], /broken JSON/],
    [[200, '{"schemes": {"sdt": {"nt": {"max": Infinity}}}}'], /Infinity/],
    [[302, '', { location: '/elsewhere' }], /redirects/],
  ])('cannot run if its capabilities answer %j', async ([onGet, message]) => {
    await expect(repliesOf(await serving(() => undefined, { onGet }), [])).rejects.toThrow(message);
  });

  it('cannot run if it has stopped', async () => {
    const transport = await serving(() => undefined);
    await once(transport.server.close(), 'close');
    await expect(repliesOf(transport, [])).rejects.toThrow(/does not answer/);
  });

  it('refuses a malformed header without showing it', () => {
    expect(() => parseHeaders(['Bearer open-sesame'])).toThrow(/^(?!.*sesame).*--header/);
  });
});
