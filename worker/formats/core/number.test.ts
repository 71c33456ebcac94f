import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseComplex } from './number.ts';

test.each([
  ['-1.5e-3', -0.0015, 0],
  ['1-2i', 1, -2],
  [' (1-2j) ', 1, -2],
  ['(1.0e+00+-2.0e+00j)', 1, -2],
  ['1.+2.j', 1, 2],
  ['1 - 2*I', 1, -2],
  ['0.5+j0.25', 0.5, 0.25],
  ['1.0 + 2.0im', 1, 2],
  ['-j', 0, -1],
  ['1+i', 1, 1],
  ['1e+2j', 0, 100],
  ['12i', 0, 12],
  ['−.5', -0.5, 0],
  ['1.5D+02', 150, 0],
])('%s is a number', (text, re, im) => {
  expect(parseComplex(text)).toEqual([re, im]);
});

test.each([
  '',
  ' ',
  '()',
  '1+2',
  '1 2',
  '1 2i',
  '0x10',
  '1e',
  '1,5',
  '--1',
  '1i+2i',
  '1-',
  '.',
  'im',
  'i i',
  '(1',
  '(4.5)',
])('"%s" is not a number', (text) => {
  expect(parseComplex(text)).toBeUndefined();
});

test('any pair of doubles comes back exactly', async () => {
  const part = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const holds = fc.property(part, part, fc.constantFrom('', ' '), (re, im, gap) => {
    expect(parseComplex(`${re}${gap}${im < 0 ? '-' : '+'}${gap}${Math.abs(im)}j`)).toEqual([re, im]);
  });
  await fc.assert(holds, { seed: 1, numRuns: 300 });
});

test('any text made of the pieces of numbers is refused, or read without NaN', async () => {
  const piece = fc.constantFrom(' ', ...'0 1 25 . , e E d + - − i j J im * ( ) inf x'.split(' '));
  const holds = fc.property(fc.array(piece, { maxLength: 8 }), (pieces) => {
    expect(parseComplex(pieces.join(''))?.some(Number.isNaN) ?? false).toBe(false);
  });
  await fc.assert(holds, { seed: 1, numRuns: 5000 });
});
