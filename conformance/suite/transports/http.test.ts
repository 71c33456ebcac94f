import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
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
      [401, '', 'unanswered'],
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
