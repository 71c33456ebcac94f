import besselj0 from '@stdlib/math-base-special-besselj0';
import { describe, expect, it } from 'vitest';
import { planDrawing } from '../../simulation/draw-channels.ts';
import { CDL_TABLES } from './cdl-tables.ts';
import { TDL_PROFILES } from './delay-line.ts';
import { toneCount } from './doppler.ts';
import { MODELS } from './spec.ts';

/** `mean(pairs)` estimates E[h(i)·h̄(k)] over the channels and over the pairs [i, k] of flat indices, with its error. */
function sample(request, count) {
  const drawing = planDrawing({ seed: 11, ...request });
  const channels = Array.from({ length: count }, (_, n) => structuredClone(drawing.channel(n)));
  return (pairs) => {
    const [re, im] = [[], []];
    for (const h of channels) {
      re.push(pairs.reduce((sum, [i, k]) => sum + h.re[i] * h.re[k] + h.im[i] * h.im[k], 0) / pairs.length);
      im.push(pairs.reduce((sum, [i, k]) => sum + h.im[i] * h.re[k] - h.re[i] * h.im[k], 0) / pairs.length);
    }
    const average = (values) => values.reduce((a, b) => a + b) / count;
    const value = [average(re), average(im)];
    const variance = average(re.map((x, n) => (x - value[0]) ** 2 + (im[n] - value[1]) ** 2));
    return { value, error: Math.sqrt(variance / count) };
  };
}

/** Within four standard errors, which must be small enough to mean something. `known` is the truth's own error. */
function expectNear({ value, error }, [re, im = 0], known = 0) {
  expect(error).toBeLessThan(0.03);
  expect(Math.hypot(value[0] - re, value[1] - im)).toBeLessThan(4 * Math.hypot(error, known));
}

const range = (count) => [...Array(count).keys()];
const apart = (indices, lag) => indices.map((k) => [k + lag, k]);

function weighted(delays, powersDb, f) {
  const powers = powersDb.map((db) => 10 ** (db / 10));
  return delays.reduce((sum, delay, k) => sum + powers[k] * f(delay), 0) / powers.reduce((a, b) => a + b);
}

function rmsDelay(delays, powersDb) {
  return Math.sqrt(weighted(delays, powersDb, (t) => t * t) - weighted(delays, powersDb, (t) => t) ** 2);
}

describe('delay', () => {
  it.each([
    ['tdla30', 30.0],
    ['tdlb100', 100.4],
    ['tdlc300', 300.3],
  ])('%s has the rms spread of its name, and its profile decides the correlation over frequency', (model, ns) => {
    const { delaysSeconds, powersDb } = TDL_PROFILES[model];
    expect(rmsDelay(delaysSeconds, powersDb) * 1e9).toBeCloseTo(ns, 1);
    const spacing = 1e8 / ns;
    const mean = sample({ model, nr: 2, nt: 4, subcarriers: 4, subcarrierSpacingHz: spacing }, 1000);
    for (const lag of [0, 1, 3]) {
      const part = (f) => weighted(delaysSeconds, powersDb, (t) => f(-2 * Math.PI * lag * spacing * t));
      expectNear(mean(apart(range(8), 8 * lag)), [part(Math.cos), part(Math.sin)]);
    }
  });

  it.each(Object.entries(CDL_TABLES))('the delays of %s have an rms spread of 1', (_, { clusters }) => {
    const [delays, powersDb] = [0, 1].map((column) => clusters.map((cluster) => cluster[column]));
    expect(rmsDelay(delays, powersDb)).toBeCloseTo(1, 3);
  });

  it('rayleigh has independent subcarriers', () => {
    expectNear(sample({ model: 'rayleigh', subcarriers: 2 }, 1000)(apart(range(4), 4)), [0]);
  });
});

describe('antennas', () => {
  it.each([
    ['low', 0, 0],
    ['medium', 0.3, 0.9],
    ['medium-a', 0.3, 0.3874],
    ['high', 0.9, 0.9],
  ])('a line has the %s correlation', (correlation, alpha, beta) => {
    const mean = sample({ model: 'tdla30', nr: 2, nt: 4, correlation }, 2000);
    for (const [lag, exponent] of [0, 1 / 9, 4 / 9, 1].entries()) {
      expectNear(mean([[lag, 0]]), [alpha ** exponent]);
      expectNear(mean([[4 + lag, 0]]), [beta * alpha ** exponent]);
    }
  });

  it.each([
    ['medium', 0.3, 0.6, 0.2],
    ['high', 0.9, 0.9, 0.3],
  ])('a cross-polarised panel has the %s correlation between every kind of pair', (correlation, alpha, beta, g) => {
    const mean = sample({ model: 'rayleigh', nr: 4, nt: 16, n1: 4, n2: 2, correlation }, 3000);
    for (const q of [0, 1]) {
      for (const k of range(64)) {
        const [rx, p, a, b] = [k >> 4, (k >> 3) & 1, (k >> 1) & 3, k & 1];
        const polarisations = rx >> 1 !== q ? 0 : p === 0 ? 1 : [-g, g][q];
        expectNear(mean([[k, 32 * q]]), [alpha ** ((a / 3) ** 2 + b) * beta ** (rx & 1) * polarisations]);
      }
    }
  });

  it.each(['one-cluster', 'two-clusters'])(
    'steering by %s keeps the power, and turns by uniform angles',
    (steering) => {
      const mean = sample({ model: 'rayleigh', nr: 2, nt: 16, n1: 8, correlation: 'high', steering }, 2000);
      expectNear(mean(apart(range(32), 0)), [1]);
      // The mean of e^(jcθ) over a turn is (e^(j2πc) − 1)/(j2πc), and neighbours have c = 3/7.
      const [x, rho] = [(2 * Math.PI * 3) / 7, 0.9 ** (1 / 49)];
      expectNear(mean(apart(range(7), 1)), [(rho * Math.sin(x)) / x, (rho * (1 - Math.cos(x))) / x]);
    },
  );

  it('a steered channel turns by 1.2566 mrad a millisecond', () => {
    const request = { model: 'rayleigh', nt: 4, steering: 'one-cluster', slots: 2, slotSeconds: 0.1 };
    const { re, im } = planDrawing(request).channel(0);
    const turned = (k) => Math.atan2(im[k + 4] * re[k] - re[k + 4] * im[k], re[k + 4] * re[k] + im[k + 4] * im[k]);
    expect(range(4).map(turned)).toEqual(range(4).map((k) => expect.closeTo(0.12566 * k, 9)));
  });
});

describe('time', () => {
  it.each(['rayleigh', 'exponential', 'tdlb100'])('%s correlates as J₀', (model) => {
    const mean = sample({ model, nr: 2, nt: 2, slots: 7, slotSeconds: 2e-3, dopplerHz: 50 }, 500);
    for (const lag of [0, 1, 3, 6]) expectNear(mean(apart(range(4), 4 * lag)), [besselj0(2 * Math.PI * 0.1 * lag)]);
  });

  it.each([0, 0.01, 0.35, 5, 300])('the tones reproduce J₀(%d)', (x) => {
    const tones = toneCount({ dopplerHz: x / (2 * Math.PI), timesSeconds: [0, 1] });
    const sum = range(tones).reduce((total, m) => total + Math.cos(x * Math.cos((Math.PI * (m + 0.5)) / tones)), 0);
    expect(Math.abs(sum / tones - besselj0(x))).toBeLessThan(1e-7);
  });

  it("a CDL's rays shift by the horizontal part of their direction", () => {
    const { clusters } = CDL_TABLES['cdl-a'];
    const [zeniths, powersDb] = [5, 1].map((column) => clusters.map((cluster) => cluster[column]));
    const expected = weighted(zeniths, powersDb, (zenith) =>
      besselj0(0.6 * Math.PI * Math.sin((zenith * Math.PI) / 180)),
    );
    expectNear(sample({ model: 'cdl-a', nt: 1, slots: 2, dopplerHz: 300 }, 1500)([[1, 0]]), [expected]);
  });
});

// From 20,000 channels of Sionna 1.2.1 for each model: downlink, isotropic antennas, both arrays facing azimuth 0.
const SIONNA = {
  'cdl-a': {
    column: [0.408, -0.139],
    row: [0.391, -0.212],
    rx: [-0.042, -0.459],
    slant: [0.819],
    band: [0.432, -0.543],
  },
  'cdl-b': {
    column: [0.101, -0.012],
    row: [0.638, -0.709],
    rx: [-0.104, 0.084],
    slant: [0.726],
    band: [0.436, -0.351],
  },
  'cdl-c': { column: [0.127, -0.411], row: [0.853, -0.475], rx: [-0.199, 0.239], slant: [0.666], band: [0.44, -0.587] },
};

it.each(Object.entries(SIONNA))("%s has Sionna's correlations", (model, figures) => {
  const band = { subcarriers: 4, subcarrierSpacingHz: 1e6, delaySpreadSeconds: 300e-9 };
  const mean = sample({ model, nr: 4, nt: 8, n1: 2, n2: 2, ...band }, 600);
  const where = (keep) => range(128).filter(keep);
  const near = (indices, lag, figure) => expectNear(mean(apart(indices, lag)), figure, 0.004);
  near(range(128), 0, [1]);
  near(
    where((k) => !(k & 1)),
    1,
    figures.row,
  );
  near(
    where((k) => !(k & 2)),
    2,
    figures.column,
  );
  near(
    where((k) => !(k & 20)),
    4,
    figures.slant,
  );
  near(
    where((k) => (k & 20) === 16),
    4,
    [-figures.slant[0]],
  );
  near(
    where((k) => !(k & 8)),
    8,
    figures.rx,
  );
  near(range(96), 32, figures.band);
});

it.each(MODELS)('channel n of %s depends on the seed and on n alone', (model) => {
  const draw = (fields, index) => structuredClone(planDrawing({ model, subcarriers: 3, ...fields }).channel(index));
  const used = planDrawing({ model, subcarriers: 3 });
  used.channel(9);
  expect(used.channel(7)).toEqual(draw({ first: 5 }, 2));
  expect(draw({ seed: 2 }, 7)).not.toEqual(draw({}, 7));
});

it.each([
  ['delaySpreadSeconds', { model: 'tdla30', delaySpreadSeconds: 1e-7 }],
  ['subcarrierSpacingHz', { model: 'rayleigh', subcarrierSpacingHz: 15e3 }],
  ['correlation', { model: 'cdl-a', correlation: 'high' }],
  ['correlation', { array: 'cross-polarised', correlation: 'medium-a' }],
  ['dopplerHz', { dopplerHz: 5 }],
  ['n1', { array: 'ula', n1: 2 }],
  ['n1', { nt: 32, n1: 4, n2: 2 }],
  ['nt', { nt: 3, array: 'cross-polarised' }],
  ['nr', { nr: 3, array: 'cross-polarised' }],
  ['slots', { slots: 1e5, dopplerHz: 1e3 }],
  ['slots', { slots: 1e5, subcarriers: 4096 }],
])('refuses %s in %o', (field, request) => {
  expect(() => planDrawing(request)).toThrow(expect.objectContaining({ field }));
});
