import { expect, test } from 'vitest';
import { fromDb } from '../link/decibels.ts';
import { crossing } from './crossing.ts';
import { expectCovers, simulate } from './testing/simulate.ts';

function choose(n, k) {
  return k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k;
}

function sum(count, term) {
  return Array.from({ length: count }, (_, k) => term(k)).reduce((a, b) => a + b);
}

/** BPSK after maximum ratio combining of Rayleigh branches, each of this mean SNR. */
function combined(branches, snr) {
  const p = (1 - Math.sqrt(snr / (1 + snr))) / 2;
  return p ** branches * sum(branches, (k) => choose(branches - 1 + k, k) * (1 - p) ** k);
}

/** BPSK on the best of the branches. */
function selected(branches, snr) {
  return sum(branches, (k) => (-1) ** k * choose(branches, k + 1) * combined(1, snr / (k + 1)));
}

/** QPSK on one Rayleigh branch: 2·E[Q] − E[Q²]. */
function fadedQpsk(snr) {
  const mu = Math.sqrt(snr / (2 + snr));
  return 1 - mu - (1 - (4 / Math.PI) * mu * Math.atan(1 / mu)) / 4;
}

/** Two branches have the density x·e^−x, so their rate is d/ds of s times that of one. */
function twoBranchQpsk(snr) {
  const step = 1e-5 * snr;
  return ((snr + step) * fadedQpsk(snr + step) - (snr - step) * fadedQpsk(snr - step)) / (2 * step);
}

const bpsk = { modulation: 'bpsk' };
const CASES = [
  ['sdt', { ...bpsk, nt: 4 }, (snr) => selected(4, snr)],
  ['sdt', { ...bpsk, nt: 2, nr: 3, combiner: 'sdc' }, (snr) => selected(6, snr)],
  ['mrt', { ...bpsk, nt: 4 }, (snr) => combined(4, snr)],
  ['mrt', { nt: 1 }, fadedQpsk],
  ['mrt', { ...bpsk, nr: 2, feedbackCorrelation: 0 }, (snr) => combined(2, snr)],
  ['svd', { ...bpsk, nt: 3, nr: 1, subcarriers: 2 }, (snr) => combined(3, snr)],
  // Two one-bit symbols add up to QPSK, and a unit-norm beam has the gain ‖H‖²/Nt.
  ['full-rate', { nt: 2, bitsPerSymbol: 1 }, (snr) => twoBranchQpsk(snr / 2)],
  ['mean-feedback', { ...bpsk, nt: 2, rho: 0.7, loading: 'equal' }, (snr) => combined(2, snr / 2)],
];

test.each(CASES)('both engines meet the closed form of %s %j', (id, request, rateAt) => {
  const count = request.subcarriers || request.rho ? 600 : 8000;
  for (const engine of ['semi-analytic', 'monte-carlo']) {
    const { points } = simulate(id, { ...request, engine, snrDb: [-4, 2], count, symbolsPerChannel: 4 });
    for (const point of points) expectCovers(point, 'ser', rateAt(fromDb(point.snrDb)));
  }
});

test.each([2, 3, 4, 6].map((k) => CASES[k]))('%s %j needs no averaging', (id, request, rateAt) => {
  for (const { snrDb, ser, serInterval, serReliable } of simulate(id, { ...request, count: 100 }).points) {
    expect(ser / rateAt(fromDb(snrDb))).toBeCloseTo(1, 6);
    expect(serInterval[1] / serInterval[0]).toBeCloseTo(1, 6);
    expect(serReliable).toBe(true);
  }
});

test.each(['semi-analytic', 'monte-carlo'])('no interval from 10 or 99 channels is called reliable: %s', (engine) => {
  for (const count of [10, 99]) {
    const { points } = simulate('sdt', { nr: 1, nt: 4, engine, count, snrDb: [-6, 0, 10] });
    expect(points.filter(({ serReliable, berReliable }) => serReliable || berReliable)).toEqual([]);
  }
});

test('the capacity of one Rayleigh branch at 0 dB is e·E₁(1)/ln 2', () => {
  expectCovers(simulate('mrt', { nt: 1, snrDb: 0, count: 50_000 }).points[0], 'capacity', 0.596347362323194 / Math.LN2);
});

test.each([
  ['sdt', { nt: 4, nr: 1 }],
  ['sdt', { nt: 4, nr: 2 }],
  ['mrt', { nt: 2, nr: 4 }],
  ['mrt', { nt: 4, nr: 2 }],
  ['egt', { nt: 4, nr: 1 }],
  ['egt', { nt: 2, nr: 2, combiner: 'egc' }],
  ['qegt', { nt: 2, nr: 2, bits: 1, combiner: 'egc' }],
  ['qegt', { nt: 2, nr: 4, bits: 3, oversampling: 1000 }],
  ['qegt', { nt: 3, nr: 3, bits: 8, oversampling: 243, combiner: 'egc' }],
  ['grassmannian', { nt: 4, nr: 1, bits: 4 }],
  ['grassmannian', { nt: 4, nr: 2, bits: 6 }],
])('%s %j pins an error rate of 1e-6 within 5 per cent from 20,000 channels', (id, request) => {
  const { snrDb } = crossing(simulate(id, { ...request, snrDb: [0, 8, 16, 24, 32], count: 100 }).points, 1e-6);
  const [{ ser, serInterval, serReliable }] = simulate(id, { ...request, snrDb, count: 20_000 }).points;
  expect(Math.log10(ser)).toBeCloseTo(-6, 0);
  expect(Math.max(ser - serInterval[0], serInterval[1] - ser) / ser).toBeLessThan(0.05);
  expect(serReliable).toBe(true);
});

test('a crossing lies where the closed form has it, and its interval holds it', () => {
  const { snrDb } = crossing(simulate('mrt', { ...bpsk, count: 10 }).points, combined(4, fromDb(7.1)));
  expect(snrDb).toBeCloseTo(7.1, 2);
  const { points } = simulate('sdt', bpsk);
  const { interval, reliable } = crossing(points.toReversed(), selected(4, fromDb(9)), 'ber');
  expect([interval[0] < 9, 9 < interval[1], interval[1] - interval[0] < 0.1, reliable]).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect([crossing(points, 0.4), crossing(points, 1e-12)]).toEqual([undefined, undefined]);
});

test('a gain that can come near zero is flagged', () => {
  const [point] = simulate('bit-allocation', { bits: 0, snrDb: 40 }).points;
  expect([point.serReliable, point.effectiveSampleSize < 30]).toEqual([false, true]);
});

test('no errors bound the rate by the number of fades, not of symbols', () => {
  const [point] = simulate('mrt', { engine: 'monte-carlo', snrDb: 40, count: 100, symbolsPerChannel: 50 }).points;
  expect([point.ser, point.serInterval[0]]).toEqual([0, 0]);
  expect((1 - point.serInterval[1]) ** 100).toBeLessThan(0.025);
  expect(point.serInterval[1]).toBeLessThan(0.05);
});
