import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../link/random.ts';
import { StreamMeter } from '../../link/stream-meter.ts';
import { fromRows, page, zeroStack } from '../../math/matrix.ts';
import { planFeedback } from '../../operations/feedback.ts';
import { DEFAULT_LIMITS } from '../../operations/limits.ts';
import { ask, json, rayleigh, refusalOf, verdictOn } from '../../testing/requests.ts';
import { findScheme } from '../registry.ts';

const only = (length, ...bits) => Array.from({ length }, (_, k) => Number(bits.includes(length - 1 - k))).join('');

describe.each([
  ['two ports', 'nr-type1', { nt: 2 }, { streams: 2, i2: 1 }, 6, [5]],
  [
    'an offset beam that wraps',
    'nr-type1',
    { nt: 8, n1: 2 },
    { streams: 2, i11: 5, i12: 6, i13: 3, i2: 0 },
    64,
    [46, 10],
  ],
  ['mode 2', 'nr-type1', { nt: 4, codebookMode: 2, subcarriers: 2 }, { streams: 1, i11: 3, i2: [0, 13] }, 8, [6, 1]],
  ['half beams', 'nr-type1', { nt: 16, n1: 4 }, { streams: 3, i11: 0, i12: 2, i13: 1, i2: 0 }, 128, [122, 2, 10]],
  ['rank 5', 'nr-type1', { nt: 8 }, { streams: 5, i11: 9, i2: 0 }, 16, [9, 13, 1]],
  ['two panels', 'nr-type1-multipanel', { nt: 32 }, { streams: 3, i11: 1, i13: 3, i14: [2], i2: 0 }, 32, [1, 17]],
])('%s', (_, scheme, setting, feedback, length, bits) => {
  it('needs exactly its bits', () => {
    const request = { ...setting, feedback };
    expect(ask(scheme, 'precoder', { ...request, subsetRestriction: only(length, ...bits) })).toEqual(
      ask(scheme, 'precoder', request),
    );
    for (const cleared of bits) {
      const subsetRestriction = only(length, ...[...Array(length).keys()].filter((bit) => bit !== cleared));
      const { field, message } = refusalOf(scheme, 'precoder', { ...request, subsetRestriction });
      expect([field, message]).toEqual(['feedback', expect.stringContaining(`a(${cleared})`)]);
    }
  });
});

/** Every report on two subbands that `precoder` accepts, with its sum rate. */
function legalReports(scheme, setting, H, ranks) {
  const meters = ranks.map((rank) => new StreamMeter(H.rows, rank));
  const { transmitter, parameters } = findScheme(scheme);
  const send = transmitter(parameters.parse(setting), { nt: H.cols });
  return ranks.flatMap((streams, r) => {
    const { indexCounts: counts } = ask(scheme, 'codebook', {
      ...setting,
      nt: H.cols,
      streams,
      allowedRanks: undefined,
    });
    const lists = counts
      .slice(0, -1)
      .reduce((all, n) => all.flatMap((list) => [...Array(n).keys()].map((k) => [...list, k])), [[]]);
    return lists.map(([i11, i12, i13, ...i14]) => {
      const rateOf = (k, i2) => {
        try {
          meters[r].load(page(H, k), send.precoder({ streams, i11, i12, i13, i14, i2 }), 10);
        } catch {
          return Number.NEGATIVE_INFINITY;
        }
        return -[...Array(streams).keys()].reduce((sum, l) => sum + Math.log2(meters[r].streamError(l)), 0);
      };
      const best = (k) => Math.max(...[...Array(counts.at(-1)).keys()].map((i2) => rateOf(k, i2)));
      return best(0) + best(1);
    });
  });
}

it.each([
  ['nr-type1', 16],
  ['nr-type1-multipanel', 8],
])('%s chooses the best of what the transmitter accepts', async (scheme, beams) => {
  const property = fc.property(fc.nat(), (seed) => {
    const random = new Random(seed);
    const subsetRestriction = `${Array.from({ length: beams - 1 }, () => random.below(2)).join('')}1`;
    const setting = { codebookMode: 2, subsetRestriction, allowedRanks: [3, 1] };
    const H = rayleigh(seed, 3, 8, 2);
    const request = { ...setting, criterion: 'rate', snrDb: 10, subcarriers: 2, channel: json(H) };
    const { feedback, precoder } = ask(scheme, 'feedback', request);
    const meter = new StreamMeter(3, feedback.streams);
    const rate = [0, 1].reduce((sum, k) => {
      meter.load(page(H, k), fromRows(precoder.re[k], precoder.im[k]), 10);
      return precoder.re[0][0].reduce((total, _, l) => total - Math.log2(meter.streamError(l)), sum);
    }, 0);
    expect(rate).toBeCloseTo(Math.max(...legalReports(scheme, setting, H, [1, 3])), 10);
    expect(verdictOn(scheme, 'feedback', request, { precoder }).verdict).toBe('pass');
  });
  await fc.assert(property, { seed: 38214, numRuns: 3 });
});

it('says when only an offset beam bars an answer, with or without its feedback', () => {
  const request = { streams: 2, snrDb: 10, subsetRestriction: only(8, 0, 1), channel: json(rayleigh(1, 2, 4)) };
  const reason = (response) => verdictOn('nr-type1', 'feedback', request, response).reason;
  const feedback = { streams: 2, i11: 1, i13: 1, i2: 0 };
  expect(reason({ feedback })).toMatch(/outside the standard.*\(5, 0\).*offset beam/);
  expect(reason(ask('nr-type1', 'precoder', { nt: 4, feedback }))).toMatch(/offset beam/);
  expect(reason({ feedback: { ...feedback, i11: 2 } })).not.toMatch(/offset beam/);
});

it('chooses a rank above 4 only when asked, and counts the ranks that it tried', () => {
  const request = { snrDb: 30, channel: json(rayleigh(2, 8, 8)) };
  const rankAndBits = (more) => {
    const { feedback, feedbackBits } = ask('nr-type1', 'feedback', { ...request, ...more });
    return [feedback.streams, feedbackBits];
  };
  expect(rankAndBits({})).toEqual([4, 2 + 4 + 2 + 1]);
  expect(rankAndBits({ maxStreams: 6 })).toEqual([6, 3 + 4 + 1]);
  expect(rankAndBits({ maxStreams: 2, streams: 7 })).toEqual([7, 3 + 1]);
  expect(rankAndBits({ maxStreams: 8, allowedRanks: [5, 1] })).toEqual([5, 1 + 4 + 1]);
  expect(rankAndBits({ maxStreams: 8, subsetRestriction: only(16, 3) })).toEqual([2, 1 + 4 + 2 + 1]);
});

it.each([
  [{ allowedRanks: [5] }, 'allowedRanks[0]'],
  [{ allowedRanks: [1, 1] }, 'allowedRanks'],
  [{ allowedRanks: [3, 4] }, 'allowedRanks'],
  [{ allowedRanks: [2], maxStreams: 1 }, 'allowedRanks'],
  [{ allowedRanks: [2], streams: 1 }, 'streams'],
  [{ subsetRestriction: '' }, 'subsetRestriction'],
  [{ subsetRestriction: '1111111x' }, 'subsetRestriction'],
  [{ subsetRestriction: 11111111 }, 'subsetRestriction'],
  [{ subsetRestriction: '00000000' }, 'subsetRestriction'],
])('refuses %j at %s', (given, field) =>
  expect(refusalOf('nr-type1', 'feedback', { ...given, snrDb: 0, channel: json(rayleigh(3, 2, 4)) }).field).toBe(field),
);

it('takes a whole 100 MHz carrier at the default limits, but not the largest search of several panels', () => {
  const channel = { ...zeroStack(3276, 4, 32), shape: [3276, 4, 32] };
  const plan = (scheme, setting) => () =>
    planFeedback(findScheme(scheme), { ...setting, subbandSize: 192, snrDb: 10, channel }, { limits: DEFAULT_LIMITS });
  expect(plan('nr-type1', { n1: 4, codebookMode: 2 })).not.toThrow();
  expect(plan('nr-type1-multipanel', { ng: 4, n1: 2 })).toThrow(/work/);
});
