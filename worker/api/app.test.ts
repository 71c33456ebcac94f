import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startWorker } from '../../scripts/testing/workerd.ts';
import { readArrayFile } from '../formats/array-file.ts';
import { writeNpy } from '../formats/numpy/write-numpy.ts';
import { asArray } from '../math/matrix.ts';
import { VERSION } from '../messages/version.ts';
import { SCHEMES } from '../schemes/registry.ts';
import { json, largestDifference, rayleigh } from '../testing/requests.ts';

let worker;
beforeAll(async () => {
  worker = await startWorker();
});
afterAll(() => worker.stop());

async function call(path, body, method = body === undefined ? 'GET' : 'POST') {
  const isRaw = typeof body === 'string' || body instanceof Uint8Array;
  const response = await fetch(worker.url + path, { method, body: isRaw ? body : JSON.stringify(body) });
  expect(response.headers.get('Beamcheck-Version')).toBe(VERSION);
  return { status: response.status, type: response.headers.get('Content-Type'), body: await response.json() };
}

const channel = { re: [[1, 0]], im: [[0, -1]] };

it('answers the first example, with parameters in the body or the query', async () => {
  const { body } = await call('/v1/qegt/feedback', { bits: 2, channel });
  const root = expect.closeTo(Math.SQRT1_2, 15);
  expect(body).toMatchObject({
    scheme: 'qegt',
    nr: 1,
    nt: 2,
    feedback: { index: 2 },
    feedbackBits: 2,
    gain: expect.closeTo(2, 14),
  });
  expect(body.precoder).toEqual({ re: [[root], [0]], im: [[0], [root]] });
  for (const sent of [
    { channel },
    channel,
    [['1', '-1i']],
    '1,-1i\n',
    { H: channel },
    { real: channel.re, imag: channel.im },
  ]) {
    expect((await call('/v1/qegt/feedback?bits=2', sent)).body).toEqual(body);
  }
});

it('answers a .npy body as it does the same batch in JSON', async () => {
  const channels = rayleigh(1, 2, 4, 50);
  const { body } = await call('/v1/bit-allocation/feedback?bits=5&allocation=exhaustive', writeNpy(asArray(channels)));
  expect(body.results).toHaveLength(50);
  expect(body).toEqual(
    (await call('/v1/bit-allocation/feedback', { bits: 5, allocation: 'exhaustive', channel: json(channels) })).body,
  );
});

it.each(['qegt?bits=4', 'mrt?', 'egt?', 'bit-allocation?bits=4'])(
  'answers %s as .npz columns that hold its JSON',
  async (route) => {
    const path = `/v1/${route.replace('?', '/feedback?')}`;
    const body = writeNpy({ ...asArray(rayleigh(1, 2, 4, 30)), shape: [5, 6, 2, 4] });
    const { results } = (await call(path, body)).body;
    const archive = new Uint8Array(
      await (await fetch(`${worker.url}${path}&format=npz`, { method: 'POST', body })).arrayBuffer(),
    );
    const fields = results.map(({ feedback, gain, precoder }) => ({
      gain,
      precoder,
      ...Object.fromEntries(Object.entries(feedback).map(([name, value]) => [`feedback_${name}`, value])),
    }));
    for (const variable of Object.keys(fields[0])) {
      const { shape, re, im } = readArrayFile(archive, { variable }).array;
      const part = (name) => fields.map((each) => each[variable][name] ?? each[variable]).flat(3);
      expect(shape.slice(0, 2)).toEqual([5, 6]);
      expect(largestDifference([...re], part('re'))).toBeLessThan(1e-12);
      if (fields[0][variable].im) expect(largestDifference([...im], part('im'))).toBeLessThan(1e-12);
    }
  },
);

it('lists every scheme, and documents each operation with an example that works', async () => {
  const { schemes } = (await call('/v1/schemes')).body;
  const { paths } = (await call('/openapi.json')).body;
  expect(schemes.map(({ id }) => id)).toEqual(SCHEMES.map(({ id }) => id));
  expect(schemes.find(({ id }) => id === 'grassmannian').storedSizes).toContainEqual({
    nt: 5,
    columns: 1,
    bits: [1, 2, 3, 4, 5, 6],
  });
  expect(Object.keys(paths)).toEqual(
    expect.arrayContaining(schemes.flatMap(({ id, operations }) => operations.map((name) => `/v1/${id}/${name}`))),
  );
  for (const [path, { get, post }] of Object.entries(paths)) {
    const { status, body } = await call(path, post?.requestBody.content['application/json'].example);
    expect([path, status]).toEqual([path, 200]);
    const { schema } = (get ?? post).responses[200].content['application/json'];
    expect(Object.keys(body)).toEqual(expect.arrayContaining((schema.anyOf?.[0] ?? schema).required ?? []));
    if (path.endsWith('/verify')) expect(body.verdict).toBe('pass');
  }
});

describe('a problem document', () => {
  const exhaustive = { bits: 60, allocation: 'exhaustive', channel: json(rayleigh(1, 1, 16)) };

  it.each([
    ['/v1/qegt/feedback', { bits: 2, channel: [[1, 2, 3], [4]] }, 400, 'channel[1]', /same length/],
    ['/v1/qegt/feedback', { bits: 2, channel: [] }, 400, 'channel', /empty/],
    ['/v1/qegt/feedback', { bits: 2, channel: null }, 400, 'channel', /null/],
    ['/v1/qegt/feedback', '{"bits": 2, "channel": [[1e999, 0, 0]]}', 400, 'channel[0][0]', /finite/],
    ['/v1/qegt/feedback', '{"bits": 2, "channel": [[NaN, 0, 0]]}', 400, 'body', /NaN/],
    ['/v1/qegt/feedback', '', 400, 'bits', /missing.*whole number/],
    ['/v1/qegt/feedback', { bitz: 2, channel }, 400, 'bitz', /Did you mean "bits"/],
    ['/v1/qegt/feedback?bits=2', { chanel: channel }, 400, 'chanel', /Did you mean "channel"/],
    ['/v1/qegt/precoder', '[1, 2]', 400, 'body', /JSON object/],
    ['/v1/qegt/feedback?bits=3', { bits: 2, channel }, 400, 'bits', /disagree/],
    ['/v1/qegt/feedback?bits=3&bits=2', { channel }, 400, 'bits', /twice/],
    ['/v1/qegt/feedback?__proto__=1', { bits: 2, channel }, 400, '__proto__', /unknown/],
    ['/v1/qegt/precoder', { bits: 2, nt: 2, feedback: { index: 4 } }, 400, 'feedback.index', /0 to 3/],
    ['/v1/qegt/verify', { request: { bits: 0, channel }, response: {} }, 400, 'request.bits', /at least 1/],
    ['/v1/qgt/feedback', { channel }, 404, 'scheme', /Did you mean "egt"|Did you mean "qegt"/],
    ['/v1/egt/codebook', { nt: 2 }, 404, 'operation', /It has feedback, precoder/],
    ['/v1/egt/constructor', {}, 404, 'operation', /no operation/],
    ['/v1/sdt/precoder', { nt: 65, feedback: { index: 0 } }, 413, 'nt', /at most 64/],
    ['/v1/bit-allocation/feedback', exhaustive, 413, 'channel', /fewer bits/],
  ])('answers %s with %j', async (path, sent, status, field, detail) => {
    const answer = await call(path, sent);
    expect(answer).toMatchObject({
      status,
      type: 'application/problem+json',
      body: { status, field, detail: expect.stringMatching(detail) },
    });
  });

  it('has a JSON Pointer, and covers unknown routes and methods', async () => {
    expect((await call('/v1/mrt/feedback', { channel: { re: [[1, 'x']] } })).body.pointer).toBe('#/channel/re/0/1');
    expect(await call('/v1/mrt/feedback')).toMatchObject({ status: 405, type: 'application/problem+json' });
    expect(await call('/v2')).toMatchObject({ status: 404, type: 'application/problem+json' });
  });
});
