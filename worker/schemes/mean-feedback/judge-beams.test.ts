import { describe, expect, it } from 'vitest';
import { orthonormalised } from '../../math/columns.ts';
import { adjoint, conjugate, fromRows, multiply, scaled } from '../../math/matrix.ts';
import { PRECISIONS } from '../../scheme-kit/tolerance.ts';
import { ask, json, rayleigh, verdictOn } from '../../testing/requests.ts';

const answer = (request) => ask('mean-feedback', 'feedback', request);
const verdict = (request, response, precision) =>
  verdictOn('mean-feedback', 'feedback', request, response, precision).verdict;
const matrixOf = ({ re, im }) => fromRows(re, im);
const diagonal = (entries, cols = entries.length) =>
  fromRows(entries.map((x, r) => Array.from({ length: cols }, (_, c) => (c === r ? x : 0))));

/** A mean with these singular values, whose right singular vectors are the columns of BASIS. */
const BASIS = orthonormalised(rayleigh(9, 4, 4));
const withSingularValues = (values) => json(multiply(diagonal(values, 4), adjoint(BASIS)));
const along = (rows, powers) => json(multiply(multiply(BASIS, fromRows(rows)), diagonal(powers.map(Math.sqrt))));

describe('the grader', () => {
  const request = { rho: 0.6, snrDb: 10, channel: json(rayleigh(1, 2, 4)) };
  const right = answer(request);

  it('passes any precoder with the same F·Fᴴ', () => {
    const precoder = json(multiply(matrixOf(right.precoder), orthonormalised(rayleigh(2, 4, 4))));
    expect(verdict(request, { precoder })).toBe('pass');
    expect(verdict(request, { ...right, precoder })).toBe('pass');
  });

  it('passes any basis of equal eigenvalues that directions cuts through, but no other beam', () => {
    const cut = { errorVariance: 1, snrDb: 10, directions: 2, channel: withSingularValues([2, 1, 1]) };
    const { powers, feedback } = answer(cut);
    const inside = along(
      [
        [1, 0],
        [0, 0.6],
        [0, 0.8],
        [0, 0],
      ],
      powers,
    );
    const outside = along(
      [
        [1, 0],
        [0, 0.6],
        [0, 0],
        [0, 0.8],
      ],
      powers,
    );
    const exchanged = along(
      [
        [0, 1],
        [1, 0],
        [0, 0],
        [0, 0],
      ],
      powers,
    );
    const spread = { nt: 4, snrDb: 10, directions: 2, feedback };
    for (const precision of PRECISIONS) {
      const verdicts = [inside, outside, exchanged].map((precoder) => verdict(cut, { precoder }, precision));
      expect(verdicts).toEqual(['pass', 'fail', 'fail']);
      expect(verdictOn('mean-feedback', 'precoder', spread, { precoder: inside }, precision).verdict).toBe('pass');
      expect(verdictOn('mean-feedback', 'precoder', spread, { precoder: outside }, precision).verdict).toBe('fail');
    }
  });

  it('passes the second of two nearly equal beams only at a precision that cannot tell them apart', () => {
    const close = { errorVariance: 0, snrDb: 0, directions: 1, channel: withSingularValues([1, 0.9999]) };
    const precoder = along([[0], [1], [0], [0]], [1]);
    expect(PRECISIONS.map((precision) => verdict(close, { precoder }, precision))).toEqual(['fail', 'pass', 'pass']);
  });

  it('passes either number of beams at a threshold', () => {
    const snrDb = right.thresholdsDb[1];
    for (const offset of [-1e-6, 1e-6]) {
      const { precoder, powers } = answer({ ...request, snrDb: snrDb + offset });
      expect(powers[2] > 0).toBe(offset > 0);
      expect(verdict({ ...request, snrDb }, { precoder, powers })).toBe('pass');
    }
  });

  it('passes a small error at single but not at double', () => {
    const near = answer({ ...request, rho: 0.60003 });
    for (const response of [near, { precoder: near.precoder }, { feedback: near.feedback }]) {
      expect([verdict(request, response), verdict(request, response, 'single')]).toEqual(['fail', 'pass']);
    }
  });

  const precoderWith = (changes) => ({ precoder: answer({ ...request, ...changes }).precoder });
  it.each([
    ['the other loading', precoderWith({ loading: 'ricean' }), 'single'],
    ['equal loading', precoderWith({ loading: 'equal' }), 'fixed16'],
    ['a wrong g', precoderWith({ modulation: '16qam' }), 'fixed16'],
    ['an unscaled mean', precoderWith({ rho: undefined, errorVariance: 0.64 }), 'fixed16'],
    ['too few columns', precoderWith({ directions: 3 }), 'fixed16'],
    ['conjugated beams', { precoder: json(conjugate(matrixOf(right.precoder))) }, 'fixed16'],
    ['a wrong norm', { precoder: json(scaled(matrixOf(right.precoder), 2)) }, 'fixed16'],
    ['a precoder of 1e200', { precoder: json(scaled(matrixOf(right.precoder), 1e200)) }, 'fixed16'],
    ['1 − ρ for 1 − ρ²', { feedback: { ...right.feedback, errorVariance: 0.4 } }, 'fixed16'],
    ['a negated mean', { feedback: answer({ ...request, rho: -0.6 }).feedback }, 'fixed16'],
    ['amplitudes for powers', { ...right, powers: right.powers.map(Math.sqrt) }, 'fixed16'],
    ['singular values', { ...right, eigenvalues: right.eigenvalues.map(Math.sqrt) }, 'fixed16'],
    ['thresholds 0.1 dB off', { ...right, thresholdsDb: right.thresholdsDb.map((x) => x + 0.1) }, 'single'],
    ['null thresholds', { ...right, thresholdsDb: [null, null, null] }, 'fixed16'],
    ['the bound for the error rate', { ...right, ser: right.serBound }, 'fixed16'],
    ['a bound without (M − 1)/M', { ...right, serBound: right.serBound / 0.75 }, 'fixed16'],
    ['an error rate 0.01 % off', { ...right, ser: right.ser * 1.0001 }, 'double'],
    ['an error rate of 0', { ...right, ser: 0 }, 'fixed16'],
  ])('fails %s', (_, response, precision) => {
    expect(verdict(request, response, precision)).toBe('fail');
  });
});
