import { describe, expect, it } from 'vitest';
import { fromRows, multiply, page, scaled } from '../../math/matrix.ts';
import { rightSingularSystem } from '../../math/singular.ts';
import { storedCodebook } from '../../scheme-kit/stored-codebooks.ts';
import { ask, json, rayleigh, refusalOf, verdictOn } from '../../testing/requests.ts';

const SCORES = {
  capacity: (values, snr) => values.reduce((sum, value) => sum + Math.log2(1 + snr * value), 0),
  mse: (values, snr) => -values.reduce((sum, value) => sum + 1 / (1 + snr * value), 0),
};

describe.each(['capacity', 'mse'])('grassmannian by %s', (criterion) => {
  const codewords = storedCodebook('grassmannian', 4, 2, 4);
  const H = rayleigh(1, 3, 4);
  const request = { bits: 4, streams: 2, criterion, snrDb: 7, channel: json(H) };
  const scoreAt = (index, snrDb) =>
    SCORES[criterion](rightSingularSystem(multiply(H, page(codewords, index))).values, 10 ** (snrDb / 10) / 2);
  const { feedback, scores } = ask('grassmannian', 'feedback', { ...request, scores: true });

  it('scores each codeword by its singular values, with Es/Ns on a stream', () => {
    for (const [index, score] of scores.entries()) expect(score).toBeCloseTo(scoreAt(index, 7), 11);
    expect(feedback.index).toBe(scores.indexOf(Math.max(...scores)));
  });

  it('reports as the loss the SNR that would make up for another choice', () => {
    const index = (feedback.index + 1) % 16;
    const { verdict, lossDb } = verdictOn('grassmannian', 'feedback', request, { feedback: { index } });
    expect(verdict).toBe('fail');
    expect(scoreAt(index, 7 + lossDb)).toBeCloseTo(scoreAt(feedback.index, 7), 8);
  });
});

it.each([
  [{ streams: 4, snrDb: 0 }, 'streams', /same space/],
  [{ streams: 3, snrDb: 0 }, 'streams', /Nr = 2/],
  [{ streams: 2 }, 'snrDb', /missing/],
  [{ combiner: 'egc', criterion: 'mse', snrDb: 0 }, 'combiner', /not both/],
])('grassmannian refuses %j', (parameters, field, cause) => {
  const refusal = refusalOf('grassmannian', 'feedback', { bits: 3, ...parameters, channel: json(rayleigh(1, 2, 4)) });
  expect(refusal).toMatchObject({ field, message: expect.stringMatching(cause) });
});

it("scales a caller's codewords to the norm √Ns, at any size, unless told not to", () => {
  const request = {
    codewords: {
      re: [
        [3e-200, 4e-200],
        [0, 2],
      ],
    },
    channel: { re: [[1, 1]] },
  };
  expect(ask('codebook', 'feedback', request)).toMatchObject({
    feedback: { index: 0 },
    gain: expect.closeTo(1.96, 12),
  });
  const raw = {
    ...request,
    codewords: {
      re: [
        [0.6, 0.8],
        [0, 2],
      ],
    },
    normalise: false,
  };
  expect(ask('codebook', 'feedback', raw)).toMatchObject({ feedback: { index: 1 }, gain: 4 });
});

describe('svd', () => {
  const H = rayleigh(5, 4, 4);
  const request = { streams: 2, channel: json(H) };
  const { vectors } = rightSingularSystem(H);
  const verdictFor = (mix) =>
    verdictOn('svd', 'feedback', request, { precoder: json(multiply(vectors, fromRows(mix))) });

  it('passes any basis of the strongest subspace', () => {
    expect(
      verdictFor([
        [0.6, 0.8],
        [-0.8, 0.6],
        [0, 0],
        [0, 0],
      ]).verdict,
    ).toBe('pass');
  });

  it('fails a second stream that is orthonormal but weak, and one that repeats the first', () => {
    expect(
      verdictFor([
        [1, 0],
        [0, 0],
        [0, 1],
        [0, 0],
      ]).reason,
    ).toMatch(/of the best gain/);
    expect(
      verdictFor([
        [1, 1],
        [0, 0],
        [0, 0],
        [0, 0],
      ]).reason,
    ).toMatch(/orthonormal/);
  });

  it('fails weights of the wrong norm', () => {
    const weights = json(scaled(rightSingularSystem(H, 2).vectors, 1.001));
    expect(verdictOn('svd', 'feedback', request, { feedback: { weights } }).field).toBe('feedback.weights');
  });
});
