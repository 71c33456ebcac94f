import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hermitianEigen } from '../../math/eigen.ts';
import { fromRows, gram, multiply, page, scaled } from '../../math/matrix.ts';
import { ask, json, rayleigh, refusalOf, verdictOn } from '../../testing/requests.ts';
import { CRITERIA } from './scorer.ts';

const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const argMax = (values) => values.findIndex((value) => value >= Math.max(...values) - 1e-11 * Math.abs(value));

/** The measures by an eigendecomposition, which the receiver does not use. */
function measures(H, W, snrDb) {
  const { values, vectors: V } = hermitianEigen(gram(multiply(H, W)));
  const grown = [...values].map((value) => 1 + 10 ** (snrDb / 10) * value);
  const errors = grown.map((_, r) =>
    grown.reduce((sum, g, c) => sum + (V.re[r * V.cols + c] ** 2 + V.im[r * V.cols + c] ** 2) / g, 0),
  );
  const bits = (factors) => factors.reduce((sum, factor) => sum + Math.log2(factor), 0);
  return { sinr: mean(errors.map((e) => 1 / e - 1)), capacity: bits(grown), mse: -mean(errors), rate: -bits(errors) };
}

function codebookOf(scheme, request) {
  const { codewords, indexCounts } = ask(scheme, 'codebook', request);
  return { entries: codewords.re.map((re, k) => fromRows(re, codewords.im[k])), indexCounts };
}

describe.each(CRITERIA)('under %s', (criterion) => {
  it.each(['lte-downlink', 'nr-uplink'])('%s chooses the entry and the rank that brute force does', async (scheme) => {
    const tables = [1, 2, 3, 4].map((streams) => codebookOf(scheme, { nt: 4, streams }).entries);
    const ranks = new Set();
    const property = fc.property(fc.nat(), fc.integer({ min: -10, max: 25 }), (seed, snrDb) => {
      const H = rayleigh(seed, 4, 4);
      const all = tables.map((entries) => entries.map((W) => measures(H, W, snrDb)));
      const winners = all.map((each) => argMax(each.map((m) => m[criterion])));
      const k = argMax(winners.map((index, k) => all[k][index][criterion === 'capacity' ? 'capacity' : 'rate']));
      const answer = ask(scheme, 'feedback', { criterion, snrDb, channel: json(H) });
      expect(answer.feedback).toEqual({ index: winners[k], streams: k + 1 });
      expect(mean(answer.sinr) / all[k][winners[k]].sinr).toBeCloseTo(1, 10);
      ranks.add(k);
    });
    await fc.assert(property, { seed: 36211, numRuns: 40 });
    expect(ranks.size).toBe(4);
  });

  it('nr-type1 finds the best of every i1 with every list of i2', async () => {
    const setting = { nt: 4, streams: 2, codebookMode: 2 };
    const { entries, indexCounts } = codebookOf('nr-type1', setting);
    const [, , n13, n2] = indexCounts;
    const property = fc.property(fc.nat(), (seed) => {
      const H = rayleigh(seed, 2, 4, 3);
      const scores = entries.map((W) => [0, 1, 2].map((k) => measures(page(H, k), W, 7)[criterion]));
      const total = (group, [a, b]) =>
        scores[group * n2 + a][0] + scores[group * n2 + a][1] + scores[group * n2 + b][2];
      const totals = entries.flatMap((_, k) =>
        [...Array(n2).keys()].map((b) => total(Math.floor(k / n2), [k % n2, b])),
      );
      const request = { ...setting, criterion, snrDb: 7, subbandSize: 2, channel: json(H) };
      const { i11, i13, i2 } = ask('nr-type1', 'feedback', request).feedback;
      expect(total(i11 * n13 + i13, i2)).toBeCloseTo(Math.max(...totals), 10);
    });
    await fc.assert(property, { seed: 38214, numRuns: 8 });
  });

  it('a two-step search keeps the i1 of the best wideband entry, and is judged by that rule', () => {
    const setting = { nt: 8, streams: 2, criterion, snrDb: 7, subbandSize: 1 };
    const { entries } = codebookOf('nr-type1', setting);
    let differences = 0;
    for (let seed = 0; seed < 6; seed++) {
      const H = rayleigh(seed, 2, 8, 5);
      const scores = entries.map((W) => [0, 1, 2, 3, 4].map((k) => measures(page(H, k), W, 7)[criterion]));
      const group = Math.floor(argMax(scores.map(mean)) / 2);
      const i2 = scores[0].map((_, k) => argMax([scores[2 * group][k], scores[2 * group + 1][k]]));
      const request = { ...setting, search: 'two-step', channel: json(H) };
      const { feedback } = ask('nr-type1', 'feedback', request);
      expect(feedback).toEqual({ i11: Math.floor(group / 4), i12: 0, i13: group % 4, i2, streams: 2 });
      const joint = ask('nr-type1', 'feedback', { ...request, search: 'joint' }).feedback;
      const isSame = joint.i11 === feedback.i11 && joint.i13 === feedback.i13;
      expect(verdictOn('nr-type1', 'feedback', request, { feedback }).verdict).toBe('pass');
      expect(verdictOn('nr-type1', 'feedback', request, { feedback: joint }).verdict).toBe(isSame ? 'pass' : 'fail');
      differences += Number(!isSame);
    }
    expect(differences).toBeGreaterThan(0);
  });
});

it('never reports the identity for two LTE layers, even where it is best', () => {
  const request = {
    streams: 2,
    snrDb: 10,
    scores: true,
    channel: json(
      fromRows([
        [2, 0],
        [0, 0.25],
      ]),
    ),
  };
  expect(ask('nr-uplink', 'feedback', request).feedback.index).toBe(0);
  const { feedback, feedbackBits, scores } = ask('lte-downlink', 'feedback', request);
  expect([feedback, feedbackBits, scores[0]]).toEqual([{ index: 1, pmi: 0, streams: 2 }, 1, null]);
});

it('keeps the digits of a very low SINR', () => {
  const H = rayleigh(1, 2, 4);
  const { gain, sinr } = ask('lte-downlink', 'feedback', { streams: 2, snrDb: -100, channel: json(scaled(H, 1e-5)) });
  expect((sinr[0] + sinr[1]) / (1e-10 * gain)).toBeCloseTo(1, 12);
});

it.each([
  ['lte-downlink', 4, { streams: 3 }, 4],
  ['lte-downlink', 4, {}, 2 + 4],
  ['nr-uplink', 4, { streams: 2, subset: 'nonCoherent' }, 3],
  ['nr-type1', 2, { streams: 1 }, 2],
  ['nr-type1', 12, { n1: 3, streams: 2 }, 4 + 3 + 2 + 1],
  ['nr-type1', 8, { codebookMode: 2, streams: 1, subcarriers: 5, subbandSize: 2 }, 3 + 3 * 4],
])('counts the bits of %s on %i ports with %j', (scheme, nt, parameters, bits) => {
  const channel = json(rayleigh(3, 4, nt, parameters.subcarriers));
  expect(ask(scheme, 'feedback', { ...parameters, snrDb: 10, channel }).feedbackBits).toBe(bits);
});

it('reads a third axis as subcarriers only when told to', () => {
  const request = { streams: 1, channel: json(rayleigh(4, 2, 4, 5)) };
  const i2With = (more) => ask('nr-type1', 'feedback', { ...request, ...more }).feedback.i2;
  expect(ask('nr-type1', 'feedback', request).results).toHaveLength(5);
  expect(i2With({ axes: 'subcarrier,rx,tx' })).toHaveLength(5);
  expect(i2With({ subcarriers: 5 })).toHaveLength(5);
  expect(i2With({ subbandSize: 2 })).toHaveLength(3);
  expect(i2With({ subbandSize: 9 })).toHaveLength(1);
});

it('asks for snrDb only where the choice depends on it', () => {
  const [narrow, wide] = [json(rayleigh(5, 2, 4)), json(rayleigh(5, 2, 4, 3))];
  const answered = [
    { streams: 1, criterion: 'mse', channel: narrow },
    { channel: json(rayleigh(5, 1, 4)) },
    { streams: 1, subcarriers: 3, channel: wide },
  ];
  for (const request of answered) expect(ask('nr-uplink', 'feedback', request).feedback.streams).toBe(1);
  const refused = [
    { channel: narrow },
    { streams: 2, channel: narrow },
    { streams: 1, criterion: 'capacity', subcarriers: 3, channel: wide },
  ];
  for (const request of refused) expect(refusalOf('nr-uplink', 'feedback', request).field).toBe('snrDb');
});

it.each([
  ['feedback', { n1: 3, streams: 1, channel: json(rayleigh(6, 1, 8)) }, 'n1', /\(2, 2\) or \(4, 1\)/],
  ['codebook', { nt: 6 }, 'nt', /2, 4, 8, 12, 16, 24 or 32 ports/],
  ['precoder', { nt: 2, streams: 1, subbandSize: 2, feedback: { i2: [0] } }, 'subcarriers', /missing/],
  ['precoder', { nt: 2, streams: 1, feedback: { i2: [0, 1] } }, 'feedback.i2', /subcarriers/],
  ['precoder', { nt: 2, streams: 1, subcarriers: 2, feedback: { i2: [0, 4] } }, 'feedback.i2[1]', /0 to 3/],
])('nr-type1 refuses a faulty %s request (%#)', (operation, request, field, message) =>
  expect(refusalOf('nr-type1', operation, request)).toMatchObject({ field, message: expect.stringMatching(message) }),
);
