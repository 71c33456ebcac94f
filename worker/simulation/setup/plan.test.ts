import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { app } from '../../api/app.ts';
import { MODULATIONS } from '../../link/modulation.ts';
import { DEFAULT_LIMITS } from '../../operations/limits.ts';
import { resultFields } from '../result.ts';
import { SAMPLES, simulate } from '../testing/simulate.ts';
import { ENGINES } from './request.ts';

async function post(scheme, request) {
  const response = await app.request(`/v1/${scheme}/simulate`, { method: 'POST', body: JSON.stringify(request) });
  return { ...(await response.json()), status: response.status };
}

test.each([
  ['sdt', { snr: 3 }, 'snr'],
  ['sdt', { snrDb: [] }, 'snrDb'],
  ['sdt', { snrDb: Array(129).fill(0) }, 'snrDb'],
  ['sdt', { count: 0 }, 'count'],
  ['sdt', { symbolsPerChannel: 1e6 }, 'symbolsPerChannel'],
  ['sdt', { nt: 65 }, 'nt'],
  ['sdt', { nt: 64, nr: 64, subcarriers: 4096 }, 'subcarriers'],
  ['sdt', { coded: true, subcarriers: 6 }, 'subcarriers'],
  ['sdt', { coded: true, engine: 'semi-analytic' }, 'engine'],
  ['svd', { streams: 2, nr: 2, modulation: '8psk', engine: 'semi-analytic' }, 'engine'],
  ['svd', { streams: 2 }, 'streams'],
  ['full-rate', { modulation: 'qpsk' }, 'modulation'],
  ['full-rate', { coded: true }, 'coded'],
  ['mean-feedback', { rho: 0.5, feedbackCorrelation: 0.5 }, 'feedbackCorrelation'],
  ['mean-feedback', { rho: 0.5, channelVariance: 0 }, 'channelVariance'],
  ['mean-feedback', { rho: 0.5, nt: 9, engine: 'monte-carlo' }, 'directions'],
])('%s %j is refused for its %s', async (scheme, request, field) => {
  const answer = await post(scheme, request);
  expect([answer.field, Math.floor(answer.status / 100)]).toEqual([field, 4]);
});

test('too much work is refused with the count that fits', async () => {
  expect(await post('sdt', { count: 1e9 })).toMatchObject({ status: 413, field: 'count', maximum: expect.any(Number) });
  const limits = { ...DEFAULT_LIMITS, work: 1e6 };
  const request = { engine: 'monte-carlo' };
  const { count, warnings } = simulate('sdt', request, limits);
  expect(warnings[0]).toContain(`count is ${count}`);
  expect(() => simulate('sdt', { ...request, count: count + 1 }, limits)).toThrow(
    expect.objectContaining({ maximum: count }),
  );
});

test('a codebook is not copied for more SNR points than memory allows', () => {
  const request = { nt: 2, codewords: { re: Array(50).fill([1, 1]) }, criterion: 'mse', count: 1 };
  expect(() => simulate('codebook', request, { ...DEFAULT_LIMITS, elements: 500 })).toThrow(/at most 5 SNR points/);
});

test('a request without an engine says which one ran', async () => {
  const request = { streams: 2, nr: 2, count: 5 };
  expect((await post('svd', request)).engine).toBe('semi-analytic');
  expect((await post('svd', { ...request, modulation: '8psk' })).engine).toBe('monte-carlo');
});

test('any mix of settings is refused, or answered in finite numbers that lie within their intervals', async () => {
  const settings = fc.record(
    {
      nr: fc.integer({ min: 1, max: 4 }),
      modulation: fc.constantFrom(...MODULATIONS.slice(0, 5)),
      engine: fc.constantFrom(...ENGINES),
      feedbackCorrelation: fc.constantFrom(0, 0.5, 1),
      integrateNorm: fc.boolean(),
      coded: fc.boolean(),
      delaySpreadSeconds: fc.constantFrom(0, 1e-3),
    },
    { requiredKeys: [] },
  );
  const snrDb = fc.constantFrom(-100, -20, 10, 25, 40, 100);
  let answered = 0;
  const property = fc.property(
    fc.constantFrom(...SAMPLES),
    settings,
    snrDb,
    fc.integer({ min: 1, max: 12 }),
    ({ id, request }, mix, snrDb, count) => {
      const band = mix.coded || 'delaySpreadSeconds' in mix ? { subcarriers: 14, count: 1 } : {};
      let result;
      try {
        result = simulate(id, { ...request, ...mix, snrDb, count, ...band });
      } catch (error) {
        return void expect(error.name).toBe('InputError');
      }
      answered++;
      const [point] = resultFields.parse(result).points;
      for (const measure of ['ser', 'ber', 'capacity']) {
        const [low, high] = point[`${measure}Interval`];
        expect(0 <= low && low <= point[measure] && point[measure] <= high, measure).toBe(true);
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
  expect(answered).toBeGreaterThan(50);
});
