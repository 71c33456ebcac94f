import { describe, expect, it } from 'vitest';
import { orthonormalised } from '../../math/columns.ts';
import { smallestEigenvalue } from '../../math/eigen.ts';
import { adjoint, type Matrix, multiply, page, scaled, stackOf } from '../../math/matrix.ts';
import { mismatchUpToColumnPhases } from '../../scheme-kit/judging/same-precoder.ts';
import { storedCodebook } from '../../scheme-kit/stored-codebooks.ts';
import { ask, json, largestDifference, refusalOf, verdictOn } from '../../testing/requests.ts';
import { Interpolator } from './interpolator.ts';
import { changed, meanCapacity, mixed, pagesOf, yangChannel } from './testing/symbols.ts';

const H = yangChannel(2, 21, 2, 4, 436);
const request = { bits: 4, snrDb: 8, channel: json(H) };
const sent = (feedback) => ({ bits: 4, streams: 2, nt: 4, subcarriers: 21, feedback });
const codewords = storedCodebook('grassmannian', 4, 2, 4);

describe('ofdm-clustering', () => {
  const ID = 'ofdm-clustering';

  it.each([
    ['centre', [4, 12, 18]],
    ['first', [0, 8, 16]],
  ])('takes the narrowband choice on the %s subcarrier', (representative, subcarriers) => {
    const narrowband = ask('grassmannian', 'feedback', { ...request, bits: 7, streams: 2 }).results;
    const { feedback, feedbackBits, precoder } = ask(ID, 'feedback', { ...request, bits: 7, representative });
    expect(feedback.indices).toEqual(subcarriers.map((k) => narrowband[k].feedback.index));
    expect(feedbackBits).toBe(21);
    expect(pagesOf(precoder).map(json)).toEqual(narrowband.map((_, k) => narrowband[subcarriers[k >> 3]].precoder));
  });

  it('fails a wrong index, and a precoder that is not held', () => {
    const { feedback, precoder } = ask(ID, 'feedback', request);
    const wrong = { indices: feedback.indices.with(1, (feedback.indices[1] + 1) % 16) };
    expect(verdictOn(ID, 'feedback', request, { feedback: wrong }).field).toBe('feedback.indices[1]');
    expect(verdictOn(ID, 'feedback', request, { precoder: changed(precoder, [9], mixed) }).reason).toMatch(
      /subcarrier 9/,
    );
  });

  it('needs streams or nr at the transmitter', () => {
    expect(refusalOf(ID, 'precoder', { ...sent({ indices: [0, 0, 0] }), streams: undefined }).field).toBe('streams');
  });
});

describe('ofdm-interpolation', () => {
  const ID = 'ofdm-interpolation';
  const ours = ask(ID, 'feedback', request);
  const precodersOf = (feedback) => ask(ID, 'precoder', sent(feedback)).precoder;

  function blend(from: number, to: number, share: number, quarterTurns: number): Matrix {
    const A = scaled(page(codewords, from), 1 - share);
    const angle = (quarterTurns * Math.PI) / 2;
    const B = scaled(page(codewords, to), share * Math.cos(angle), share * Math.sin(angle));
    return { ...A, re: A.re.map((x, k) => x + B.re[k]), im: A.im.map((y, k) => y + B.im[k]) };
  }

  it('gives the polar factor: F with FᴴX Hermitian and positive, and X = F·FᴴX', () => {
    const interpolator = new Interpolator(codewords, { subcarriers: 16, size: 8, count: 2 }, 2);
    const precoders = pagesOf(precodersOf({ indices: [2, 11, 5], rotations: [1, 3] }));
    for (let offset = 0; offset < 8; offset++) {
      const [X, F] = [blend(2, 11, offset / 8, 1), interpolator.between(2, 11, 1, offset)];
      const P = multiply(adjoint(F), X);
      expect(largestDifference(json(P), json(adjoint(P)))).toBeLessThan(1e-13);
      expect(smallestEigenvalue(P)).toBeGreaterThan(0);
      expect(largestDifference(json(multiply(F, P)), json(X))).toBeLessThan(1e-13);
      expect(mismatchUpToColumnPhases(F, precoders[offset])).toBeLessThan(1e-13);
    }
    expect(precoders.slice(16).map(json)).toEqual(Array(5).fill(json(page(codewords, 5))));
  });

  it('sends the rotations that no others beat, and passes no worse ones', () => {
    const capacityOf = (feedback) => meanCapacity(H, stackOf(pagesOf(precodersOf(feedback))));
    const best = capacityOf(ours.feedback);
    expect(ours.feedbackBits).toBe(3 * 4 + 2 * 2);
    for (let pair = 0; pair < 16; pair++) {
      const feedback = { ...ours.feedback, rotations: [pair >> 2, pair & 3] };
      const shortfall = best - capacityOf(feedback);
      expect(shortfall).toBeGreaterThan(-1e-12);
      for (const response of [{ feedback }, { precoder: precodersOf(feedback) }]) {
        expect(verdictOn(ID, 'feedback', request, response).verdict).toBe(shortfall < 1e-12 ? 'pass' : 'fail');
      }
    }
  });

  it('passes over a half turn between equal codewords, and holds if it is sent', () => {
    const flat = { ...request, channel: json(stackOf(Array(21).fill(adjoint(page(codewords, 6))))) };
    const feedback = (first: number) => ({ indices: [6, 6, 6], rotations: [first, 0] });
    expect(ask(ID, 'feedback', flat).feedback).toEqual(feedback(0));
    expect(verdictOn(ID, 'feedback', flat, { feedback: feedback(3) }).verdict).toBe('pass');
    expect(verdictOn(ID, 'feedback', flat, { feedback: feedback(2) }).reason).toMatch(/lose rank/);
    expect(json(pagesOf(precodersOf(feedback(2)))[4])).toEqual(json(page(codewords, 6)));
  });

  it('fails Gram-Schmidt in place of the polar factor', () => {
    const feedback = { indices: [2, 11, 5], rotations: [1, 3] };
    const precoder = changed(precodersOf(feedback), [3], () => orthonormalised(blend(2, 11, 3 / 8, 1)));
    expect(verdictOn(ID, 'precoder', sent(feedback), { precoder }).reason).toMatch(/subcarrier 3/);
  });
});
