import { expect, it } from 'vitest';
import { z } from 'zod';
import { jsonBody, npyBody } from '../../scripts/load/bodies.ts';
import { upToFirstFault } from '../operations/first-fault.ts';
import { DEFAULT_LIMITS } from '../operations/limits.ts';
import { findScheme, SCHEMES } from '../schemes/registry.ts';
import { planSimulation } from '../simulation/setup/plan.ts';
import { countWithinWork } from '../simulation/work.ts';
import { app } from './app.ts';

const call = async (path, body, environment = {}) =>
  (await app.request(`/v1/${path}`, { method: 'POST', body }, environment)).json();
const list = (item, count) => `[${Array(count).fill(item)}]`;
const sdts = (count) => `compare?schemes=${list('{"scheme":"sdt"}', count)}`;
const RESULT = { MAX_RESULT_BYTES: 2100 };
const ANSWER = { MAX_ANSWER_BYTES: 10_000 };

it.each([
  ['empty lists', 'mrt/feedback', `{"channel": ${list('[]', 6e5)}}`, {}, /bytes of memory.*2 requests/],
  ['empty objects in a file', 'mrt/feedback', list('{}', 6e5), {}, /bytes of memory/],
  ['line ends', 'sdt/feedback', '\r'.repeat(2e5), {}, /unpacks to too much/],
  ['marks to replace', 'sdt/feedback', '−'.repeat(7e5), {}, /unpacks to too much/],
  ['doubled quotes', 'sdt/feedback', '"'.repeat(2e5), {}, /unpacks to too much/],
  ['stray quotes', 'sdt/feedback', `1,2\n"${'a" '.repeat(2e5)}`, {}, /unpacks to too much/],
  ['JSON entries', 'sdt/feedback', jsonBody(13, 2, 4), { MAX_ELEMENTS: 100 }, /104 numbers, and at most 100/],
  ['scores', 'qegt/feedback?bits=7&scores=true', jsonBody(2, 4), RESULT, /at most 100 fit/],
  ['subcarriers', 'ofdm-clustering/feedback?bits=4&snrDb=8', jsonBody(30, 2, 4), RESULT, /at most 100 fit/],
  ['a carrier', 'wifi/feedback?subcarriers=256', npyBody(256, 2, 4), ANSWER, /fewer subcarriers/],
  ['a comparison', `${sdts(2)}&subcarriers=30`, jsonBody(30, 2, 4), RESULT, /at most 100 fit/],
  ['a codebook', 'qegt/codebook', '{"bits": 4, "nt": 4}', RESULT, /12 fit/],
  ['a signal', 'full-rate/encode', `{"precoder": [1, 1], "labels": ${list(0, 200)}}`, RESULT, /100 fit/],
  ['columns', 'qegt/feedback?bits=4&scores=true&format=npz', npyBody(99, 2, 4), ANSWER, /at most \d+ channels/],
  ['a batch', 'sdt/feedback', npyBody(100, 2, 4), ANSWER, /at most \d+ channels/],
  ['a compared batch', sdts(8), npyBody(20, 2, 4), ANSWER, /at most \d+ channels/],
  ['compared work', sdts(64), npyBody(5, 2, 4), { MAX_WORK: 1e6 }, /at most 2 at a time/],
  [
    'compared codebooks',
    `compare?schemes=${list('{"scheme":"qegt","bits":15,"codebook":"grid"}', 6)}`,
    npyBody(2, 1, 4),
    {},
    /held together/,
  ],
  [
    'work to verify',
    'sdt/verify',
    `{"request": ${jsonBody(99, 2, 4)}, "response": {}}`,
    { MAX_WORK: 1e6 },
    /at most 64 at/,
  ],
])('refuses too much in %s, with what would fit', async (_, path, body, environment, detail) => {
  expect(await call(path, body, environment)).toMatchObject({ status: 413, detail: expect.stringMatching(detail) });
});

it('refuses deep nesting in the query as in the body', async () => {
  const deep = '['.repeat(7000) + ']'.repeat(7000);
  const answer = await call(`qegt/feedback?bits=${deep}`, '{"bits": 2}');
  expect(answer).toMatchObject({ status: 400, field: 'bits', detail: expect.stringContaining('nested') });
});

it('shows zod only the first fault of a long list', () => {
  const schema = z.union([z.int(), z.array(z.array(z.int().min(0)))]).optional();
  const [right, wrong] = [Array(100).fill(0), Array(100).fill(-1)];
  expect(upToFirstFault([right, wrong, wrong], schema)).toEqual([right, [-1]]);
  expect(upToFirstFault([right, right], schema)).toEqual([right, right]);
});

it('gives a reason without Infinity for an answer whose norm overflows', async () => {
  const body = { request: { channel: [[1, 2, 3]] }, response: { precoder: [1e200, 1e200, 0] } };
  const { verdict, reason } = await call('mrt/verify', JSON.stringify(body));
  expect([verdict, reason]).toEqual(['fail', expect.stringContaining('too large to compute')]);
});

it('does not multiply out a shape that is no list of numbers', async () => {
  const answer = await call('sdt/feedback', '{"channel": {"re": [[1, 2]], "shape": [{"toString": 1}]}}');
  expect(answer).toMatchObject({ status: 400, field: expect.stringContaining('channel') });
});

it('refuses a long axes without splitting it', async () => {
  const { detail } = await call('sdt/feedback', JSON.stringify({ channel: 1, axes: ','.repeat(201) }));
  expect(detail).toContain('at most 200 characters');
});

it('does not repeat a long wrong answer', async () => {
  const response = `{"batchShape": ${list(7, 5000)}, "results": [{}]}`;
  const verdict = await call('sdt/verify', `{"request": ${jsonBody(1, 2, 4)}, "response": ${response}}`, RESULT);
  expect(verdict).toMatchObject({ verdict: 'fail', field: 'batchShape' });
  expect(JSON.stringify(verdict).length).toBeLessThan(500);
});

it('lets every one-beam scheme simulate 100,000 channels at ten SNR points', () => {
  const snrDb = Array.from({ length: 10 }, (_, k) => 2 * k);
  // A Type II report is a sum of beams, and takes many times as long to find.
  const sampled = SCHEMES.filter(({ id }) => !id.endsWith('type2')).flatMap((scheme) =>
    scheme.samples.map(({ parameters, ...size }) => [scheme, { ...parameters, ...size }]),
  );
  const wider = [
    [findScheme('egt'), { nr: 4, nt: 4, combiner: 'egc' }],
    [findScheme('bit-allocation'), { nr: 2, nt: 8, bits: 14 }],
    [findScheme('mrt'), { nr: 2, nt: 16 }],
  ];
  const counts = [...sampled, ...wider]
    .map(([scheme, body]) => planSimulation(scheme, { ...body, snrDb, count: 1e5 }, DEFAULT_LIMITS))
    .filter(({ link, ofdm }) => link.kind === 'beam' && !ofdm)
    .map((plan) => countWithinWork(plan, DEFAULT_LIMITS));
  expect(counts.length).toBeGreaterThan(40);
  expect(new Set(counts)).toEqual(new Set([1e5]));
});
