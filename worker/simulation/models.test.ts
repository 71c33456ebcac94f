import erfc from '@stdlib/math-base-special-erfc';
import { expect, it } from 'vitest';
import { fromRows, stackOf } from '../math/matrix.ts';
import { DEFAULT_LIMITS } from '../operations/limits.ts';
import { findScheme } from '../schemes/registry.ts';
import { planDrawing } from './draw-channels.ts';
import { mergeShards } from './merge.ts';
import { planSimulation } from './setup/plan.ts';
import { Simulation } from './simulation.ts';

const simulation = (id, request, sample) =>
  new Simulation(planSimulation(findScheme(id), request, DEFAULT_LIMITS, sample));
const expectCovers = ([low, high], value) => {
  // Twice the 95 % interval is four standard errors.
  expect(Math.abs(value - (low + high) / 2)).toBeLessThan(high - low);
  expect(high / low).toBeLessThan(1.25);
};

it('two correlated antennas have the error rate of their eigenvalues', () => {
  const request = { model: 'tdla30', correlation: 'high', nt: 2, modulation: 'bpsk', snrDb: [5] };
  const { points, model, normIntegrated } = simulation('mrt', request).run(0, 20_000);
  const [a, b] = [1.9, 0.1].map((eigenvalue) => eigenvalue * 10 ** 0.5);
  const single = (snr) => (1 - Math.sqrt(snr / (1 + snr))) / 2;
  expectCovers(points[0].serInterval, (a * single(a) - b * single(b)) / (a - b));
  expect([model, normIntegrated]).toEqual(['tdla30', false]);
});

it('Doppler ages a report as the correlation J₀ does', () => {
  const setting = { nt: 4, snrDb: [3] };
  // J₀(1) = 0.7651976866.
  const [known] = simulation('mrt', { ...setting, feedbackCorrelation: 0.7651976866 }).run(0, 10).points;
  const aged = simulation('mrt', { ...setting, slots: 3, slotSeconds: 0.5, dopplerHz: 1 / (2 * Math.PI) });
  expectCovers(aged.run(0, 10_000).points[0].serInterval, known.ser);
});

it("a scheme's panel is the model's, its channels are those that are saved, and shards add up", () => {
  const channel = { model: 'cdl-c', nr: 2, nt: 8, n1: 2, n2: 2, subcarriers: 3, seed: 4 };
  const run = simulation('nr-type1', { ...channel, streams: 1, snrDb: [0] });
  expect(run.fade(5).reported).toEqual(planDrawing(channel).channel(5));
  const merged = mergeShards([run.run(7, 5), run.run(0, 7)]);
  expect(merged.points[0].ser).toBeCloseTo(run.run(0, 12).points[0].ser, 12);
});

const rows = [
  [1, 2],
  [0.5, 0],
  [0, 0],
  [-3, 1],
];
const sample = { size: { nr: 1, nt: 2 }, count: rows.length, matrices: stackOf(rows.map((row) => fromRows([row]))) };

it("a user's channels are taken as they are, and the result says for what it holds", () => {
  const { points, sample: scope } = simulation('mrt', { modulation: 'bpsk', snrDb: [0] }, sample).run(0, rows.length);
  const mean = (f) => rows.reduce((sum, [a, b]) => sum + f(a * a + b * b), 0) / rows.length;
  expect(points[0].ser).toBeCloseTo(
    mean((gain) => erfc(Math.sqrt(gain)) / 2),
    9,
  );
  expect(points[0].capacity).toBeCloseTo(
    mean((gain) => Math.log2(1 + gain)),
    9,
  );
  expect(scope).toEqual({ channels: 4, note: expect.stringContaining('this sample') });
});

it.each([
  ['model', { model: 'cdl-a' }, sample],
  ['count', { count: 5 }, sample],
  ['count', { first: 4 }, sample],
  ['coded', { coded: true }, sample],
  ['feedbackCorrelation', { feedbackCorrelation: 0.9 }, sample],
  ['feedbackCorrelation', { feedbackCorrelation: 0.9, correlation: 'high' }],
  ['subcarriers', { model: 'cdl-a', nr: 8, nt: 32, subcarriers: 4000 }],
])('refuses %s in %o', (field, request, channels) => {
  expect(() => simulation('mrt', request, channels)).toThrow(expect.objectContaining({ field }));
});
