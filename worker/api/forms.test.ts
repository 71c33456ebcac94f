import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { npyBody } from '../../scripts/load/bodies.ts';
import { pcap } from '../formats/capture/testing/frames.ts';
import { FUZZ, mistypedCopies } from '../formats/testing/damage.ts';
import { app } from './app.ts';

const FORM = { 'Content-Type': 'application/x-www-form-urlencoded' };
const TABLE = '1, -1i, 0.5, 2\n0.5+2i, 1, -1, 0\n';

async function post(body, headers = {}, route = 'qegt/feedback') {
  return (await app.request(`/v1/${route}`, { method: 'POST', body, headers })).json();
}

function multipart(...entries) {
  const form = new FormData();
  for (const entry of entries) form.append(...entry);
  return form;
}

const expected = await post(TABLE, {}, 'qegt/feedback?bits=3');

it.each([FORM, { 'Content-Type': 'text/csv', 'User-Agent': 'curl/8.5.0' }])(
  'names --data-binary when a table has lost its line ends, with %j',
  async (headers) => {
    const advice = expect.stringContaining('--data-binary');
    for (const joined of ['1, -1i, 0.5, 20.5i, 1, -1, 0', '[1 23 4]']) {
      expect((await post(joined, headers, 'mrt/feedback')).warnings).toContainEqual(advice);
    }
    expect(await post('1,2,3,45,6,7,8', headers, 'nr-type1/feedback')).toMatchObject({ status: 400, detail: advice });
    expect(await post('re,im1,2', headers, 'mrt/feedback')).toMatchObject({ status: 400, detail: advice });
    expect(await post(TABLE, headers, 'qegt/feedback?bits=3')).toEqual(expected);
    expect(await post(TABLE.replaceAll('\n', '\r'), headers, 'qegt/feedback?bits=3')).toEqual(expected);
    for (const json of ['{"channel": [["1", "2i"]]}', '[["1", "2i"]]', '{"H": [["1", "2i"]]}']) {
      expect(await post(json, headers, 'mrt/feedback')).toEqual(await post('1,2i', {}, 'mrt/feedback'));
    }
  },
);

it.each(['file', 'channel', 'upload'])('reads a multipart file named %s, beside its fields', async (name) => {
  expect(expected).toMatchObject({ nr: 2, nt: 4 });
  expect(await post(multipart(['bits', '3'], [name, new Blob([TABLE]), 'h.csv']))).toEqual(expected);
  const npy = npyBody(50, 2, 4);
  const answer = await post(multipart([name, new Blob([npy]), 'h.npy'], ['axes', 'batch,tx,rx'], ['bits', '3']));
  expect(answer).toEqual(await post(npy, {}, 'qegt/feedback?bits=3&axes=batch,tx,rx'));
  expect(answer.results).toHaveLength(50);
});

it.each([
  new URLSearchParams({ bits: 3, channel: TABLE }).toString(),
  new URLSearchParams({ channel: '[1 -1i 0.5 2; 0.5+2i 1 -1 0]', bits: 3 }).toString(),
  new URLSearchParams({
    bits: 3,
    channel: '{"re": [[1,0,0.5,2],[0.5,1,-1,0]], "im": [[0,-1,0,0],[2,0,0,0]]}',
  }).toString(),
  'bits=3&channel=[1 -1i 0.5 2; 0.5+2i 1 -1 0]',
])('reads the pairs %s', async (body) => {
  expect(await post(body, FORM)).toEqual(expected);
});

it('finds the fields behind a long channel', async () => {
  const channel = TABLE.repeat(200);
  const answer = await post(new URLSearchParams({ channel, axes: 'batch,tx', bits: 3 }));
  expect(answer.results).toHaveLength(400);
});

it('shapes a flat list in a form as it does one in JSON', async () => {
  const flat = { bits: 2, nr: 2, nt: 2, channel: [1, 2, 3, 4] };
  expect(await post(new URLSearchParams(flat))).toEqual({ ...(await post(JSON.stringify(flat))), nr: 2 });
});

it('takes forms on routes without a channel', async () => {
  const fields = { bits: 2, nt: 2, feedback: '{"index": 1}' };
  const wanted = await post('{"bits": 2, "nt": 2, "feedback": {"index": 1}}', {}, 'qegt/precoder');
  expect(wanted).toHaveProperty('precoder');
  expect(await post(new URLSearchParams(fields), {}, 'qegt/precoder')).toEqual(wanted);
  expect(await post(multipart(...Object.entries(fields)), {}, 'qegt/precoder')).toEqual(wanted);
});

it.each(['H=[1 2+1i 3]\n', 'nt=3;\nH=[1 2+1i 3];\n', 'channel=[1 2+1i 3]\n'])(
  'still reads the file %j under the content type of a form',
  async (file) => {
    expect(await post(file, FORM, 'mrt/feedback')).toEqual(await post(file, {}, 'mrt/feedback'));
  },
);

it.each([
  ['bits=2&channel=1+2i', /plus as %2B/],
  ['bits=2&bits=3&channel=1', /gives "bits" twice/],
  ['bitz=2&channel=1,2', /"bitz" is unknown/],
  ['bits=2', /channel is missing/],
  [`${'a=1&'.repeat(200)}`, /more than 100 fields/],
  ['--b\r\nContent-Disposition: form-data; name="file"\r\n\r\n1,2\r\n', /multipart form, but it breaks off/],
  [multipart(['a', new Blob(['1'])], ['b', new Blob(['2'])]), /two channels, "a" and "b"/],
  [multipart(['file', new Blob(['1'])], ['bits', new Blob(['1 2'])]), /Give "bits" as JSON/],
])('explains what is wrong with the form %#', async (body, detail) => {
  expect(await post(body, typeof body === 'string' ? FORM : {})).toMatchObject({
    status: 400,
    detail: expect.stringMatching(detail),
  });
});

const part = (name, value) => `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`;

it.each([
  ['multipart', `${part('bits', 3)}${part('file', TABLE)}--b--\r\n`],
  ['encoded', `bits=3&channel=${encodeURIComponent(TABLE)}`],
])('a damaged %s form gets an answer or a refusal', async (_, form) => {
  expect(await post(form, FORM)).toEqual(expected);
  const holds = fc.asyncProperty(mistypedCopies(form, '-b\r\n";=&%+2[{'), async (body) => {
    expect([undefined, 400]).toContain((await post(body, FORM)).status);
  });
  await fc.assert(holds, { ...FUZZ, numRuns: FUZZ.numRuns / 4 });
});

it('refers a capture to the command', async () => {
  expect((await post(pcap([]), {}, 'wifi/precoder')).detail).toContain('beamcheck precoder wifi');
});
