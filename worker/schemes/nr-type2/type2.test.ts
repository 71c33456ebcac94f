import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eigenmodesOfEach, sgcsOf } from '../../link/eigenmodes.ts';
import { page, zeroStack } from '../../math/matrix.ts';
import { planDrawing } from '../../simulation/draw-channels.ts';
import { ask, json, largestDifference, rayleigh, refusalOf, verdictOn } from '../../testing/requests.ts';
import { findScheme } from '../registry.ts';
import { cancelledSubband, circleOf } from './combining.ts';
import { quantiseEtype2 } from './etype2-quantiser.ts';
import { readEtype2 } from './etype2-report.ts';
import { binomial, subsetAt, subsetIndex } from './subsets.ts';

const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** One receive antenna whose best precoder on subcarrier k is `column(k)`, given as [amplitude, turns] for each port. */
function channelFor(subcarriers, column) {
  const part = (wave) =>
    Array.from({ length: subcarriers }, (_, k) => [
      column(k).map(([size, turns]) => size * wave(-2 * Math.PI * turns)),
    ]);
  return { subbandSize: 1, channel: { re: part(Math.cos), im: part(Math.sin) } };
}

it('numbers the subsets backwards through the order of a dictionary', () => {
  const all = [];
  for (let a = 0; a < 7; a++) for (let b = a + 1; b < 7; b++) for (let c = b + 1; c < 7; c++) all.unshift([a, b, c]);
  expect(all.map((_, index) => subsetAt(index, 7, 3))).toEqual(all);
  expect(all.map((members) => subsetIndex(members, 7))).toEqual([...all.keys()]);
  expect([binomial(7, 3), binomial(19, 9), binomial(0, 0), binomial(2, 3)]).toEqual([35, 92_378, 1, 0]);
});

describe('the search', () => {
  it('finds ports, amplitudes and phases that Type II holds exactly', () => {
    const column = (k) => [
      [0.5, k / 8],
      [0, 0],
      [0, 0],
      [1, 0],
      [0, 0],
      [0, 0],
      [0, 0],
      [0.25, 3 / 8],
    ];
    expect(ask('nr-type2', 'feedback', { ...channelFor(2, column), portSelection: true, pskSize: 8 })).toMatchObject({
      feedback: { i11: 3, i13: [0], i14: [[7, 5, 3, 0]], i21: [[[0, 0, 3, 0]], [[0, 1, 3, 0]]] },
      feedbackBits: 2 + 2 + 9 + 2 * 6,
      sgcs: expect.closeTo(1, 12),
    });
  });

  it.each([
    [13, 1, 5, { i15: 0 }],
    [24, 2, 22, { i15: 1 }],
    [24, 2, 5, { i15: 0 }],
  ])('finds the tap on %i subbands, whatever their own phases (R = %i, tap %i)', (count, ratio, tap, window) => {
    const column = (k) => [
      [1, k * k * 0.37],
      [0, 0],
      [0, 0],
      [0.5, k * k * 0.37 + (k * tap) / count + 3 / 16],
    ];
    const request = { ...channelFor(count, column), portSelection: true, pmiSubbandsPerCqiSubband: ratio };
    const { feedback, sgcs } = ask('nr-etype2', 'feedback', request);
    expect(sgcs).toBeCloseTo(1, 12);
    expect(feedback).toMatchObject({ ...window, i23: [[15, 11]] });
    expect(feedback.i17.flat(2).filter(Boolean)).toHaveLength(2);
  });

  it('comes near the best of all 390,224 Type II reports of one layer on four ports', () => {
    const points = [[0, 0]];
    for (let k = 1; k < 8; k++)
      for (const [x, y] of [
        [1, 0],
        [0, 1],
        [-1, 0],
        [0, -1],
      ])
        points.push([x, y].map((part) => part * 2 ** ((k - 7) / 2)));
    function bestGain({ re, im }) {
      let best = 0;
      for (let rotation = 0; rotation < 4; rotation++) {
        const seen = [0, 1, 2, 3].map((i) => {
          const [first, angle] = [i & 2, Math.PI * (rotation / 4 + (i & 1))];
          const [x, y] = [re[first + 1], im[first + 1]];
          return [
            re[first] + x * Math.cos(angle) - y * Math.sin(angle),
            im[first] + x * Math.sin(angle) + y * Math.cos(angle),
          ];
        });
        const terms = seen.map(([x, y]) =>
          points.map(([p, q]) => ({ re: x * p - y * q, im: x * q + y * p, energy: p * p + q * q })),
        );
        for (const [strongest, [x, y]] of seen.entries()) {
          const [A, B, C] = terms.toSpliced(strongest, 1);
          for (const a of A)
            for (const b of B)
              for (const c of C) {
                const received = (x + a.re + b.re + c.re) ** 2 + (y + a.im + b.im + c.im) ** 2;
                best = Math.max(best, received / 2 / (1 + a.energy + b.energy + c.energy));
              }
        }
      }
      return best;
    }
    const shares = Array.from({ length: 30 }, (_, seed) => rayleigh(seed, 1, 4)).map(
      (H) => ask('nr-type2', 'feedback', { channel: json(H) }).gain / bestGain(H),
    );
    expect(Math.max(...shares)).toBeCloseTo(1, 12);
    expect(mean(shares)).toBeGreaterThan(0.99);
  });

  it('on 32 ports gains 0.1 of SGCS over Type I, which enhanced Type II matches in fewer bits', () => {
    const size = { nr: 4, nt: 32, subcarriers: 13 };
    const { channel } = planDrawing({ model: 'cdl-c', ...size, n1: 4, n2: 4, subcarrierSpacingHz: 1.44e6 });
    const [type1, type2, etype2] = Object.entries({
      'nr-type1': {},
      'nr-type2': { beams: 4, pskSize: 8 },
      'nr-etype2': { paramCombination: 6 },
    }).map(([id, own]) => {
      const scheme = findScheme(id);
      const receiver = scheme.receiver(scheme.parameters.parse({ n1: 4, n2: 4, streams: 1, ...own }), size);
      const reports = Array.from({ length: 20 }, (_, k) => receiver.report(channel(k)));
      const similarities = reports.map(({ precoder }, k) =>
        sgcsOf(eigenmodesOfEach(channel(k)), (at) => page(precoder, at)),
      );
      return { sgcs: mean(similarities), bits: mean(reports.map(({ feedbackBits }) => feedbackBits)) };
    });
    expect(type2.sgcs).toBeGreaterThan(type1.sgcs + 0.1);
    expect(etype2.sgcs).toBeGreaterThan(type2.sgcs);
    expect(etype2.bits).toBeLessThan(type2.bits);
  });

  it('drops a tap that would cancel the strongest where the channel is zero', () => {
    const setting = { beams: 2, subbands: 2, tapCount: 2, budget: 4, circle: circleOf(2) };
    const target = { rows: 2, cols: 4, re: Float64Array.of(1, 0, 0, 0, 0, 0, 0, 0), im: new Float64Array(8) };
    const indices = quantiseEtype2(setting, [target]);
    expect(indices.i17.flat(2).filter(Boolean)).toHaveLength(1);
    expect(cancelledSubband(readEtype2(setting, indices, 1).layers[0])).toBe(-1);
  });

  it.each([
    ['nr-type2', { beams: 4, subbandAmplitude: true, streams: 2 }, 5],
    ['nr-etype2', { paramCombination: 6, streams: 3 }, 4],
    ['nr-etype2', { paramCombination: 5, portSelection: true, snrDb: 20 }, 8],
    ['nr-etype2', { paramCombination: 4, pmiSubbandsPerCqiSubband: 2, streams: 2 }, 24],
  ])('of %s %j is legal on channels that are zero nearly everywhere', (id, parameters, subcarriers) => {
    const entry = fc.tuple(
      fc.nat(subcarriers * 24 - 1),
      fc.constantFrom('re', 'im'),
      fc.constantFrom(1, -1, 2, 1e-7, 1e-160),
    );
    const property = fc.property(fc.array(entry, { maxLength: 8 }), (entries) => {
      const H = zeroStack(subcarriers, 3, 8);
      for (const [at, part, value] of entries) H[part][at] = value;
      const request = { ...parameters, subcarriers, channel: json(H) };
      expect(verdictOn(id, 'feedback', request, ask(id, 'feedback', request))).toMatchObject({
        verdict: 'pass',
        lossDb: 0,
      });
    });
    fc.assert(property, { seed: 38_214, numRuns: 25 });
  });
});

describe('a report of someone else', () => {
  const request = { streams: 1, snrDb: 10, channel: json(rayleigh(4, 1, 4)) };
  const ours = ask('nr-type2', 'feedback', request);
  const poor = { q1: 0, i13: [0], i14: [[7, 0, 0, 0]], i21: [[0, 0, 0, 0]] };
  const judged = (response) => verdictOn('nr-type2', 'feedback', request, response);
  const gainOf = (feedback) => {
    const { re, im } = ask('nr-type2', 'precoder', { nt: 4, streams: 1, feedback }).precoder;
    const [[x], [y]] = [request.channel.re, request.channel.im];
    return (
      (4 * mean(x.map((_, t) => x[t] * re[t] - y[t] * im[t]))) ** 2 +
      (4 * mean(x.map((_, t) => x[t] * im[t] + y[t] * re[t]))) ** 2
    );
  };

  it('passes if it is legal, with what it loses', () => {
    const lossDb = expect.closeTo(10 * Math.log10(ours.gain / gainOf(poor)), 6);
    expect(judged({ feedback: poor })).toMatchObject({ verdict: 'pass', lossDb });
  });

  it("has no loss if it beats the reference's", () => {
    const { i13, i14 } = ours.feedback;
    const neighbours = i14[0].flatMap((k, i) =>
      [k - 1, k + 1]
        .filter((each) => i !== i13[0] && k > 0 && each > 0 && each < 8)
        .map((each) => ({ ...ours.feedback, i14: [i14[0].with(i, each)] })),
    );
    const feedback = neighbours.find((each) => gainOf(each) > ours.gain);
    expect(judged({ feedback })).toMatchObject({ verdict: 'pass', lossDb: 0 });
  });

  it('is told which rule it breaks', () => {
    expect(judged({ feedback: { ...poor, i21: [[0, 0, 1, 0]] } })).toMatchObject({
      verdict: 'fail',
      kind: 'illegal',
      field: 'feedback.i21[0][2]',
      reason: expect.stringContaining('a coefficient whose i14 is 0 has i21 = 0'),
    });
  });

  it('must describe itself rightly, and cannot be a precoder alone', () => {
    expect(judged({ feedback: poor, feedbackBits: 13, sgcs: gainOf(poor) / (ours.gain / ours.sgcs) }).verdict).toBe(
      'pass',
    );
    expect(judged({ feedback: poor, sgcs: ours.sgcs }).field).toBe('sgcs');
    expect(judged({ feedback: poor, precoder: ours.precoder }).field).toBe('precoder');
    expect(judged({ precoder: { re: [[1], [0], [0], [0]] } }).reason).toContain('needs feedback');
  });

  it("may have MATLAB's flat rows, but no other shape", () => {
    const precoderOf = (feedback) => ask('nr-type2', 'precoder', { nt: 4, streams: 1, feedback }).precoder;
    expect(largestDifference(precoderOf({ q1: 0, i13: 0, i14: poor.i14[0], i21: poor.i21[0] }), precoderOf(poor))).toBe(
      0,
    );
    expect(refusalOf('nr-type2', 'precoder', { nt: 4, streams: 1, subcarriers: 2, feedback: poor }).message).toBe(
      'feedback.i21 must be [subband][layer][2L], here 2 × 1 × 4, but feedback.i21 is a list of 1.',
    );
    expect(
      refusalOf('nr-type2', 'precoder', { nt: 4, streams: 1, feedback: { ...poor, i14: [[7, 0.5, 0, 0]] } }).field,
    ).toMatch(/^feedback\.i14/);
  });
});
