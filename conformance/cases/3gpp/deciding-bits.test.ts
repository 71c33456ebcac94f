import { expect, it } from 'vitest';
import { ask, verdictOn } from '../../../worker/testing/requests.ts';
import { loadCases } from '../../suite/vectors/load.ts';

const cases = loadCases().filter(({ id }) => id.includes('/one-barred-bit/'));
const barredBit = ({ subsetRestriction: bitmap }) => bitmap.length - 1 - bitmap.indexOf('0');
const unrestricted = ({ scheme, request }) => ask(scheme, 'feedback', { ...request, subsetRestriction: undefined });

it('fails the report that overlooks the one barred bit', () => {
  expect(new Set(cases.map(({ scheme }) => scheme))).toEqual(new Set(['nr-type1', 'nr-type1-multipanel']));
  for (const each of cases) {
    const { id, scheme, request, features } = each;
    const { verdict } = verdictOn(scheme, 'feedback', request, { feedback: unrestricted(each).feedback });
    expect([id, request.subsetRestriction.replaceAll('1', ''), verdict]).toEqual([id, '0', 'fail']);
    expect(features).toContain('restrictions');
  }
});

it.each([
  [3, 0, [31, 0, 1]],
  [3, 15, [29, 30, 31]],
  [4, 0, [31, 0, 1]],
])('bars each neighbour of a half beam on the (8, 1) panel at rank %i, i11 = %i', (streams, i11, bits) => {
  const found = cases.filter(
    (each) => each.request.n1 === 8 && each.request.streams === streams && unrestricted(each).feedback.i11 === i11,
  );
  expect(found.map(({ request }) => barredBit(request))).toEqual(bits);
});
