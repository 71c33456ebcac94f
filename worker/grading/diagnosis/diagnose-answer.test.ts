import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { withNorm } from '../../math/columns.ts';
import { conjugate, stackOf } from '../../math/matrix.ts';
import { operationsOf } from '../../operations/evaluate.ts';
import { exampleRequest } from '../../operations/examples.ts';
import { DEFAULT_LIMITS } from '../../operations/limits.ts';
import { findScheme, SCHEMES } from '../../schemes/registry.ts';
import { ask, json, rayleigh } from '../../testing/requests.ts';
import { answerVerify } from './verify.ts';

function verify(scheme, operation, request, response, limits = DEFAULT_LIMITS) {
  return answerVerify(findScheme(scheme), { operation, request, response }, { limits });
}

const mistakesOf = (...exchange) => verify(...exchange).diagnosis.map(({ mistake }) => mistake);

// h = (1, −j) is matched by w = (1, j)/√2, which is codeword 2, and its conjugate by codeword 3.
const request = { bits: 2, channel: { re: [[1, 0]], im: [[0, -1]] } };

describe('one answer', () => {
  it('has no diagnosis if it passes', () => {
    expect(verify('qegt', 'feedback', request, { feedback: { index: 2 } })).toMatchObject({
      verdict: 'pass',
      diagnosis: [],
    });
  });

  it('gets every mistake that fits, since one small index cannot choose among them', () => {
    const found = mistakesOf('qegt', 'feedback', request, { feedback: { index: 3 } });
    expect(found).toEqual(
      expect.arrayContaining(['dft-sign', 'conjugated-channel', 'swapped-parts', 'indices-from-one']),
    );
    expect(found).not.toContain('reversed-bits');
  });

  it('is narrowed down by its precoder', () => {
    const { precoder } = ask('qegt', 'feedback', request);
    expect(mistakesOf('qegt', 'feedback', request, { feedback: { index: 3 }, precoder })).toEqual([
      'dft-sign',
      'indices-from-one',
      'conjugated-codebook',
      'gray-coded',
    ]);
  });

  it('is not blamed on the search if only a side field is wrong', () => {
    const answer = { feedback: { index: 2 }, gain: 10 * Math.log10(2) };
    expect(mistakesOf('qegt', 'feedback', request, answer)).toEqual(['db-for-linear']);
    expect(mistakesOf('qegt', 'feedback', request, { ...answer, gain: 7 })).toEqual([]);
  });

  it('is read in any spelling of the request', () => {
    const spelled = { bits: 2, axes: 'tx,rx', complex: 'pairs', channel: [[[1, 0]], [[0, -1]]] };
    const answer = { feedback: { index: 3 } };
    expect(mistakesOf('qegt', 'feedback', spelled, answer)).toEqual(mistakesOf('qegt', 'feedback', request, answer));
  });

  it('names a mistyped entry, and the table whose numbering was used', () => {
    const { codewords } = ask('nr-uplink', 'codebook', { nt: 4, streams: 1 });
    codewords.re[12][3][0] *= -1;
    const [entry] = verify('nr-uplink', 'codebook', { nt: 4, streams: 1 }, { codewords }).diagnosis;
    expect(entry.explanation).toContain('a wrong entry 12 in the nr-uplink table');
    const { diagnosis } = verify(
      'nr-uplink',
      'feedback',
      { streams: 1, channel: request.channel },
      { feedback: { index: 1 } },
    );
    const numberings = diagnosis.filter(({ mistake }) => mistake === 'borrowed-numbering');
    expect(numberings.map(({ explanation }) => explanation)).toEqual([
      expect.stringContaining('numbering of nr-type1'),
    ]);
  });

  it('has no diagnosis if it is a random beam', () => {
    for (let seed = 0; seed < 20; seed++) {
      const precoder = json(withNorm(rayleigh(100 + seed, 4, 1)));
      const graded = verify('mrt', 'feedback', { channel: json(rayleigh(seed, 2, 4)) }, { precoder });
      expect(graded).toMatchObject({ verdict: 'fail', diagnosis: [] });
    }
  });
});

it('holds a mistake against the other channels of a batch', () => {
  const channels = stackOf(Array.from({ length: 30 }, (_, seed) => rayleigh(seed, 2, 4)));
  const { results } = ask('grassmannian', 'feedback', { bits: 3, channel: json(conjugate(channels)) });
  const answer = { results: results.map(({ feedback }) => ({ feedback })) };
  expect(mistakesOf('grassmannian', 'feedback', { bits: 3, channel: json(channels) }, answer)).toEqual([
    'conjugated-channel',
    'swapped-parts',
    'conjugated-codebook',
  ]);
});

it('gives the verdict without a diagnosis if the replays would exceed the work limit', () => {
  const graded = verify('qegt', 'feedback', request, { feedback: { index: 3 } }, { ...DEFAULT_LIMITS, work: 1e5 });
  expect(graded).toMatchObject({ verdict: 'fail', diagnosis: [] });
});

describe('a malformed answer', () => {
  const number = fc.oneof(fc.integer({ min: -2, max: 9 }), fc.double({ noNaN: true, noDefaultInfinity: true }));
  const list = fc.array(number, { maxLength: 4 });
  const array = fc.oneof(number, list, fc.array(list, { maxLength: 4 }));
  const junk = fc.oneof(array, fc.record({ re: array }), fc.jsonValue({ maxDepth: 2 }));
  const routes = SCHEMES.flatMap((scheme) => operationsOf(scheme).map((operation) => [scheme.id, operation]));

  it.each(routes)('to %s %s is graded, never thrown at', async (scheme, operation) => {
    const example = exampleRequest(findScheme(scheme), operation);
    const right = ask(scheme, operation, example);
    const paths = [...Object.keys(right), ...Object.keys(right.feedback ?? {}).map((name) => `feedback.${name}`)];
    const spoil = (path, value) => {
      const [name, inner] = path.split('.');
      const response = inner ? { feedback: { ...right.feedback, [inner]: value } } : { ...right, [name]: value };
      expect(verify(scheme, operation, example, response).diagnosis).toBeInstanceOf(Array);
    };
    await fc.assert(fc.property(fc.constantFrom(...paths), junk, spoil), { seed: 5, numRuns: 3 });
  });
});
