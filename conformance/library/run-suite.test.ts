import { expect, test } from 'vitest';
import { reportSchema } from '../suite/reports/report.ts';
import { evaluate, InputError, runSuite } from './index.ts';

const options = { filters: ['sdt/feedback'] };
const right = ({ scheme, operation, request }) => evaluate(scheme, operation, request);

test('a right function conforms, is not shown the answer, and may spoil its request', async () => {
  const seen = new Set();
  const mine = async (question) => {
    for (const name of Object.keys(question)) seen.add(name);
    const response = right(question);
    question.request.channel = 'spoilt';
    return response;
  };
  const report = reportSchema.parse(await runSuite(mine, options));
  expect(report).toMatchObject({ verdict: 'conforms', implementation: { transport: 'function', target: 'mine' } });
  expect([...seen]).toEqual(['id', 'scheme', 'operation', 'request']);
});

test('a wrong function is diagnosed', async () => {
  const fromOne = (question) => ({ feedback: { index: right(question).feedback.index + 1 } });
  const { verdict, diagnosis } = await runSuite(fromOne, options);
  expect([verdict, diagnosis[0].mistakes[0].mistake]).toEqual(['does-not-conform', 'indices-from-one']);
});

test.each([
  ['nothing', () => undefined, 'unsupported', 'returned nothing'],
  ['a throw', () => Promise.reject(new Error('no memory')), 'failed', 'Refused a valid request: no memory'],
  ['NaN', () => ({ precoder: { re: Float64Array.of(Number.NaN) } }), 'failed', 'NaN, which is not finite'],
  ['a BigInt', () => ({ feedback: { index: 1n } }), 'error', 'cannot be written as JSON'],
])('%s is a result, not a crash', async (_, implementation, status, reason) => {
  const { results } = await runSuite(implementation, options);
  expect(results[0]).toMatchObject({ status, reason: expect.stringContaining(reason) });
});

test('a function is held to its capabilities', async () => {
  const { summary } = await runSuite(() => undefined, { ...options, capabilities: { schemes: ['sdt'] } });
  expect(summary).toMatchObject({ passed: 0, unsupported: 0 });
});

test.each([
  ['localhost', {}],
  [right, { filter: 'sdt' }],
  [right, { precision: 'half' }],
  [{ exec: 'true' }, { capabilities: {} }],
])('a bad call is an InputError: %s, %o', (implementation, bad) =>
  expect(runSuite(implementation, bad)).rejects.toThrow(InputError),
);
