import { describe, expect, it } from 'vitest';
import { Random } from '../link/random.ts';
import { asStack } from '../math/matrix.ts';
import { planFeedback } from '../operations/feedback.ts';
import { DEFAULT_LIMITS } from '../operations/limits.ts';
import { findScheme, SCHEMES } from '../schemes/registry.ts';
import { ask, json, rayleigh } from '../testing/requests.ts';
import { ChoiceMeter, rateCurve } from './choice-meter.ts';
import { answerVerify } from './diagnosis/verify.ts';

const context = { limits: DEFAULT_LIMITS };

function verify(scheme, request, response, choice?) {
  return answerVerify(findScheme(scheme), { request, response, choice }, context);
}

describe('a free choice', () => {
  // The gains of (1, 1), (1, −1), (1, j) and (1, −j), over √2, are 4.5, 0.5, 2.5 and 2.5.
  const request = { streams: 1, channel: { re: [[2, 1]], im: [[0, 0]] } };

  it('passes a legal report, and gives the loss that the gains imply', () => {
    const verdict = verify('lte-downlink', request, { feedback: { index: 1 } }, 'free');
    expect(verdict.verdict).toBe('pass');
    expect(verdict.lossDb).toBeCloseTo(10 * Math.log10(9), 6);
    expect(verify('lte-downlink', request, { feedback: { index: 1 } })).toMatchObject({ kind: 'suboptimal' });
  });

  it('counts the choice of rank in the loss', () => {
    // On the identity, two layers carry 2·log₂(1 + s/2) and one log₂(1 + s'), so s' = 35 makes up for s = 10.
    const identity = {
      snrDb: 10,
      channel: [
        [1, 0],
        [0, 1],
      ],
    };
    const verdict = verify('lte-downlink', identity, { feedback: { index: 0, streams: 1 } }, 'free');
    expect(verdict.lossDb).toBeCloseTo(10 * Math.log10(3.5), 6);
  });

  const square = { snrDb: 10, channel: json(rayleigh(1, 2, 2)) };
  const wide = { snrDb: 10, channel: json(rayleigh(2, 2, 4)) };
  it.each([
    ['an index outside the table', 'lte-downlink', request, { feedback: { index: 4 } }],
    ['the open-loop entry', 'lte-downlink', square, { feedback: { index: 0, streams: 2 } }],
    ['more layers than antennas', 'nr-uplink', wide, { feedback: { index: 0, streams: 3 } }],
    [
      'a TPMI outside the subset',
      'nr-uplink',
      { ...wide, subset: 'nonCoherent' },
      { feedback: { index: 9, streams: 1 } },
    ],
    [
      "another report's precoder",
      'lte-downlink',
      request,
      { feedback: { index: 1 }, precoder: [[Math.SQRT1_2], [Math.SQRT1_2]] },
    ],
    ['a precoder in no table', 'nr-type1', request, { precoder: [[0.6], [0.8]] }],
    ['a wrong size', 'lte-downlink', request, { feedback: { index: 0 }, feedbackBits: 3 }],
    ['a wrong gain', 'lte-downlink', request, { feedback: { index: 0 }, gain: 1 }],
    ['an angle outside its range', 'wifi', request, { feedback: { angles: [64, 0] } }],
    ['a precoder between the angles', 'wifi', request, { precoder: [[0.6], [0.8]] }],
    ['padding that is not clear', 'wifi', request, { feedback: { bytes: [0, 128] } }],
  ])('calls %s illegal under either choice', (_, scheme, given, response) => {
    for (const choice of ['reference', 'free']) {
      expect(verify(scheme, given, response, choice)).toMatchObject({ verdict: 'fail', kind: 'illegal' });
    }
  });

  it("leaves the SINR to the receiver's own estimate", () => {
    const answer = ask('nr-type1', 'feedback', { ...wide, snrDb: 16 });
    expect(verify('nr-type1', wide, answer, 'free').verdict).toBe('pass');
  });

  it('judges a scheme that defines its own choice as before', () => {
    const verdict = verify('sdt', { channel: request.channel }, { feedback: { index: 1 } }, 'free');
    expect(verdict).toMatchObject({ verdict: 'fail', kind: 'suboptimal' });
  });

  it.each(SCHEMES.filter(({ freeChoice }) => freeChoice))('finds every random report of $id legal', (scheme) => {
    const random = new Random(3);
    for (const { nr, nt, subcarriers, parameters } of scheme.samples) {
      const channel = rayleigh(4, nr, nt, subcarriers);
      const given = { ...parameters, subcarriers, channel: json(channel) };
      const plan = planFeedback(scheme, given, context);
      const meter = new ChoiceMeter(plan);
      for (const rank of meter.reports.ranks) {
        const feedback = meter.reports.random(rank, random);
        expect(verify(scheme.id, given, { feedback }, 'free').verdict).toBe('pass');
        const { rate } = meter.bestOfRank(asStack(channel), rank, 5);
        if (scheme.freeChoice.isAlwaysFree || scheme.id === 'wifi') continue;
        for (let draw = 0; draw < 20; draw++) {
          expect(meter.randomRate(asStack(channel), rank, 5, random)).toBeLessThanOrEqual(rate + 1e-9);
        }
      }
    }
  });
});

it('measures the rate of an MMSE receiver, which is below the capacity', () => {
  // For H = [1 1; 0 1] and F = I, (I + HᴴH)⁻¹ has the diagonal 3/5 and 2/5.
  const H = { pages: 1, rows: 2, cols: 2, re: Float64Array.of(1, 1, 0, 1), im: new Float64Array(4) };
  const F = { rows: 2, cols: 2, re: Float64Array.of(1, 0, 0, 1), im: new Float64Array(4) };
  expect(rateCurve(H, F)(1)).toBeCloseTo(Math.log2(25 / 6), 12);
});
