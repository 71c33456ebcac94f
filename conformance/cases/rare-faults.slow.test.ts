// Faults that a plain run meets seldom, or only as a loss, in receivers that answer only `feedback`.

import { expect, it } from 'vitest';
import { ask } from '../../worker/testing/requests.ts';
import { runSuite } from '../suite/run-suite.ts';

const reportOf = (scheme, request) => ask(scheme, 'feedback', JSON.parse(JSON.stringify(request))).feedback;

/** `seen` gives the request as the receiver takes it. */
async function run(scheme, limits, seen, filter = `${scheme}/feedback`) {
  const asked = [];
  const value = ({ request }) => {
    asked.push(request);
    return { feedback: reportOf(scheme, seen(request)) };
  };
  const target = { kind: 'function', value, capabilities: { schemes: [scheme], only: { [scheme]: limits } } };
  return { ...(await runSuite({ target, filters: [filter], precision: 'double' })), asked };
}

const TWO_BY_TWO = { nr: 2, nt: 2 };
const overstated = (request) => (request.snrDb === 2.5 ? { ...request, snrDb: 2.7 } : request);

it('locates a rare fault with further cases, which stay out of the results', async () => {
  const { diagnosis, summary, asked } = await run('lte-downlink', TWO_BY_TWO, overstated);
  expect(asked).toHaveLength(summary.passed + summary.failed + 800);
  expect(diagnosis).toMatchObject([
    {
      failures: summary.failed,
      summary: expect.stringMatching(/only when .*reports streams = 2.*includes 800 further cases/),
    },
  ]);
});

it('asks no further case outside the filter', async () => {
  const { summary, asked } = await run('lte-downlink', TWO_BY_TWO, overstated, 'lte-downlink/feedback/*/{0,1}??');
  expect(summary.failed).toBeGreaterThan(0);
  expect(asked).toHaveLength(summary.passed + summary.failed);
});

it('fails a receiver whose SNR saturates at 24 dB', async () => {
  const saturated = (request) => (request.snrDb > 24 ? { ...request, snrDb: 24 } : request);
  expect((await run('lte-downlink', { nt: 4 }, saturated)).verdict).toBe('does-not-conform');
});

it('says in which setting legal Type II reports lose much, and nothing of a right receiver', async () => {
  const wrong = await run('nr-type2', { nt: 8 }, (request) => ({ ...request, pskSize: 4 }));
  expect(wrong.verdict).toBe('conforms');
  expect(wrong.diagnosis).toMatchObject([{ failures: 0, summary: expect.stringMatching(/only when pskSize = 8/) }]);
  expect((await run('nr-type2', { nt: 8 }, (request) => request)).diagnosis).toEqual([]);
});
