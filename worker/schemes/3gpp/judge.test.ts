import { describe, expect, it } from 'vitest';
import { fromRows, multiply, scaled } from '../../math/matrix.ts';
import { ask, json, rayleigh, verdictOn } from '../../testing/requests.ts';

const STANDARD = { verdict: 'fail', reason: expect.stringMatching(/^A failure of the standard|outside the standard/) };
const CHOICE = {
  verdict: 'fail',
  reason: expect.stringMatching(/^A valid but other choice, with a loss of [\d.]+ dB/),
};
const PASS = { verdict: 'pass' };

describe.each([
  ['lte-downlink', 'index'],
  ['nr-uplink', 'index'],
  ['nr-type1', 'i11'],
])('%s', (scheme, field) => {
  const request = { streams: 2, snrDb: 10, channel: json(rayleigh(11, 2, 4)) };
  const { feedback, precoder, sinr } = ask(scheme, 'feedback', request);
  const W = fromRows(precoder.re, precoder.im);
  const judge = (response) => verdictOn(scheme, 'feedback', request, response);
  const judgeTransmitter = (F) => verdictOn(scheme, 'precoder', { nt: 4, feedback }, { precoder: json(F) });

  it('passes a common phase, and feedback that leaves the given rank out', () => {
    const turned = scaled(W, Math.cos(2), Math.sin(2));
    expect(judge({ feedback: { ...feedback, streams: undefined }, precoder: json(turned) })).toMatchObject(PASS);
    expect(judge({ precoder: json(turned) })).toMatchObject(PASS);
    expect(judgeTransmitter(turned)).toMatchObject(PASS);
  });

  it.each([
    [
      'a sign flipped in one column',
      multiply(
        W,
        fromRows([
          [1, 0],
          [0, -1],
        ]),
      ),
    ],
    [
      'swapped columns',
      multiply(
        W,
        fromRows([
          [0, 1],
          [1, 0],
        ]),
      ),
    ],
    ['unit-norm columns', scaled(W, Math.SQRT2)],
    ['a missing column', multiply(W, fromRows([[1], [0]]))],
  ])('calls %s a failure of the standard', (_, wrong) => {
    expect(judge({ feedback, precoder: json(wrong) })).toMatchObject(STANDARD);
    expect(judgeTransmitter(wrong)).toMatchObject(STANDARD);
  });

  it('calls an index or a bare precoder outside the table a failure of the standard', () => {
    expect(judge({ feedback: { ...feedback, [field]: 99 } })).toMatchObject(STANDARD);
    expect(
      judge({
        precoder: json(
          multiply(
            W,
            fromRows([
              [1, 0],
              [0, -1],
            ]),
          ),
        ),
      }),
    ).toMatchObject(STANDARD);
  });

  it('prices another entry at the rise in SNR that makes up for it', () => {
    const other = { ...feedback, [field]: (feedback[field] + 1) % 8 };
    const theirs = ask(scheme, 'precoder', { nt: 4, feedback: other }).precoder;
    const { lossDb, ...verdict } = judge({ feedback: other });
    expect(verdict).toMatchObject({ ...CHOICE, expected: feedback, actual: other });
    expect(judge({ precoder: theirs })).toMatchObject({ ...CHOICE, lossDb });
    // For two layers with I + s·EᴴE = [a b; b̄ d], 1 + SINR is det/d and det/a.
    const E = scaled(multiply(rayleigh(11, 2, 4), fromRows(theirs.re, theirs.im)), 10 ** ((10 + lossDb) / 20));
    const [a, d] = [0, 1].map((c) => 1 + Math.hypot(E.re[c], E.im[c], E.re[c + 2], E.im[c + 2]) ** 2);
    const { re, im } = multiply(fromRows([[E.re[0], E.re[2]]], [[-E.im[0], -E.im[2]]]), E);
    const det = a * d - re[1] ** 2 - im[1] ** 2;
    expect(det / a + det / d - 2).toBeCloseTo(sinr[0] + sinr[1], 7);
  });

  it('prices another rank, and needs to be told the rank', () => {
    const free = { snrDb: 25, channel: request.channel };
    const single = ask(scheme, 'feedback', { ...free, streams: 1 });
    const { sinr: best } = ask(scheme, 'feedback', free);
    const verdict = verdictOn(scheme, 'feedback', free, { feedback: single.feedback });
    expect(verdict).toMatchObject({ ...CHOICE, field: 'feedback.streams' });
    expect(verdict.lossDb).toBeCloseTo(10 * Math.log10(((1 + best[0]) * (1 + best[1]) - 1) / single.sinr[0]), 8);
    expect(verdictOn(scheme, 'feedback', free, { precoder: single.precoder })).toMatchObject(CHOICE);
    const unranked = { feedback: { ...feedback, streams: undefined } };
    expect(verdictOn(scheme, 'feedback', free, unranked)).toMatchObject({ verdict: 'fail', field: 'feedback.streams' });
  });

  it('checks the other fields', () => {
    expect(judge({ feedback, sinr: [sinr[0], 1.001 * sinr[1]] })).toMatchObject({ verdict: 'fail', field: 'sinr[1]' });
    expect(judge({ feedback, feedbackBits: 9 })).toMatchObject({ verdict: 'fail', field: 'feedbackBits' });
  });
});

it('passes a narrow loss only at a low precision, and reports it', () => {
  // The gains of (1, 1) and (1, j) are 1 + cos θ and 1 + sin θ.
  const angle = Math.PI / 4 - 0.002;
  const request = { channel: { re: [[1, Math.cos(angle)]], im: [[0, -Math.sin(angle)]] } };
  const lossDb = expect.closeTo(10 * Math.log10((1 + Math.cos(angle)) / (1 + Math.sin(angle))), 8);
  const at = (precision) =>
    verdictOn('lte-downlink', 'feedback', request, { feedback: { index: 2, streams: 1 } }, precision);
  expect(at('single')).toMatchObject({ ...CHOICE, lossDb });
  expect(at('fixed16')).toMatchObject({ ...PASS, lossDb });
});

it('passes either rank where it depends on how a tie was broken', () => {
  // Both two-layer entries have the same MSE, but only the second separates the layers.
  const channel = {
    re: [
      [2, 0],
      [0.5, 0],
    ],
    im: [
      [0, -2],
      [0, 0.5],
    ],
  };
  const request = { criterion: 'mse', snrDb: 10, channel };
  const judge = (feedback, more) => verdictOn('nr-type1', 'feedback', { ...request, ...more }, { feedback });
  expect(ask('nr-type1', 'feedback', request).feedback).toMatchObject({ streams: 1, i2: 1 });
  expect(judge({ streams: 2, i2: 1 })).toMatchObject(PASS);
  expect(judge({ streams: 1, i2: 1 })).toMatchObject(PASS);
  expect(judge({ streams: 1, i2: 1 }, { criterion: 'sinr' })).toMatchObject(CHOICE);
});

it('holds a report to the entries that the standard lets it use', () => {
  const request = { streams: 2, snrDb: 10, channel: json(rayleigh(2, 2, 2)) };
  const { precoder } = ask('lte-downlink', 'precoder', { nt: 2, streams: 2, feedback: { index: 0 } });
  for (const response of [{ feedback: { index: 0 } }, { precoder }])
    expect(verdictOn('lte-downlink', 'feedback', request, response)).toMatchObject(STANDARD);
  const subset = { ...request, subset: 'nonCoherent' };
  expect(verdictOn('nr-uplink', 'feedback', subset, { feedback: { index: 1 } })).toMatchObject(STANDARD);
});

it('grades subbands: another i2 is a loss, and a beam that changes between them is not a report', () => {
  const setting = { streams: 1, nt: 8, subcarriers: 4, subbandSize: 2 };
  const request = { ...setting, channel: json(rayleigh(8, 2, 8, 4)) };
  const { feedback, precoder } = ask('nr-type1', 'feedback', request);
  const precoderOf = (change) =>
    ask('nr-type1', 'precoder', { ...setting, feedback: { ...feedback, ...change } }).precoder;
  const judge = (response) => verdictOn('nr-type1', 'feedback', request, response);
  const spliced = (other, at) => ({
    re: [...precoder.re.slice(0, at), ...other.re.slice(at)],
    im: [...precoder.im.slice(0, at), ...other.im.slice(at)],
  });
  const i2 = [feedback.i2[0], (feedback.i2[1] + 2) % 4];
  expect(judge({ feedback: { ...feedback, i2 } })).toMatchObject(CHOICE);
  expect(judge({ precoder: precoderOf({ i2 }) })).toMatchObject({ ...CHOICE, actual: { ...feedback, i2 } });
  expect(judge({ precoder: spliced(precoderOf({ i2 }), 3) })).toMatchObject(STANDARD);
  expect(judge({ precoder: spliced(precoderOf({ i11: (feedback.i11 + 1) % 16 }), 2) })).toMatchObject(STANDARD);
});

it('passes the bare precoder of a two-step search, though an earlier report that the search cannot find gives it too', () => {
  const setting = { codebookMode: 2, search: 'two-step', subbandSize: 1 };
  const channel = {
    re: [[[-3, 3, -3, 0, -3, -1, 0, -1]], [[-1, -3, -3, -3, -3, 1, 0, 1]]],
    im: [[[-2, 1, 2, -1, 0, 3, 2, 3]], [[-1, 1, 3, 1, 2, 1, 1, -1]]],
  };
  const feedback = { streams: 1, i11: 0, i14: [1, 2], i2: [4, 4] };
  const { precoder } = ask('nr-type1-multipanel', 'precoder', { ...setting, nt: 8, subcarriers: 2, feedback });
  const judge = (response) => verdictOn('nr-type1-multipanel', 'feedback', { ...setting, channel }, response);
  expect(judge({ feedback })).toMatchObject(PASS);
  expect(judge({ precoder })).toMatchObject(PASS);
});
