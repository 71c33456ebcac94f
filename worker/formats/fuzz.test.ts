import * as fc from 'fast-check';
import { gzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { elementCount } from '../math/complex-array.ts';
import { InputError } from '../messages/input-error.ts';
import type { FileOptions } from './array-file.ts';
import { RAW_TYPES } from './core/file-options.ts';
import { writeMat } from './mat/write-mat.ts';
import { writeNpy } from './numpy/write-numpy.ts';
import { damagedCopies, FUZZ } from './testing/damage.ts';
import { compressedMat, MAT4, OCTAVE_TEXT } from './testing/files.ts';
import { complexArray, read } from './testing/reading.ts';

const H = complexArray([2, 2], [1, 2, 3, 4], [0, 1, 0, -1]);
const nested = writeMat({ c: [{ struct: [{ H }, { H }] }, { struct: { H, s: 'x' } }] });

const SAMPLES: Record<string, Uint8Array> = {
  npy: writeNpy(H),
  npz: zipSync({ 'H.npy': writeNpy(H) }, { mtime: '2000-01-01' }),
  mat4: MAT4,
  mat5: nested,
  mat7: compressedMat(nested),
  octave: Buffer.from(OCTAVE_TEXT),
  gzip: Buffer.concat([gzipSync(Buffer.from('1+2i,3\n'), { mtime: 0 }), gzipSync(Buffer.from('4,5\n'), { mtime: 0 })]),
};

const PIECES = [
  ...'0 1 2 -3.5 1,5 1e999 2i j + - ( ) [ [ ] ] { } , , ; " \' # % ... nan re im rx tx h11 h12 sep= : H= \\ \x1b'.split(
    ' ',
  ),
  ...[
    ' ',
    ' ',
    '\t',
    '\n',
    '\n',
    '\n',
    'H =\n',
    'H(:,:,1) =\n',
    'H(:,:,2,0) =\n',
    'Column 1\n',
    '1.0e+03 *\n',
    '"re":',
    '"H":',
  ],
];

/** A reader gives a whole, finite array or an `InputError` that is safe to print, and nothing else. */
function expectArrayOrRefusal(content: string | Uint8Array, options: FileOptions = {}): void {
  try {
    const { shape, re, im } = read(content, { maxElements: 1000, ...options }).array;
    expect(re.length).toBeGreaterThan(0);
    expect([re.length, im.length]).toEqual([elementCount(shape), elementCount(shape)]);
    expect([...re, ...im].every(Number.isFinite)).toBe(true);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).not.toMatch(/\p{Cc}|undefined/u);
  }
}

test.each(Object.entries(SAMPLES))('a damaged %s file', async (_, sample) => {
  const holds = fc.property(damagedCopies(sample), (bytes) => expectArrayOrRefusal(bytes));
  await fc.assert(holds, FUZZ);
});

test('text made of the pieces of every format', async () => {
  const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 24, size: 'max' }).map((pieces) => pieces.join(''));
  const holds = fc.property(text, fc.boolean(), (content, pairs) =>
    expectArrayOrRefusal(content, { complex: pairs ? 'pairs' : undefined }),
  );
  await fc.assert(holds, { ...FUZZ, numRuns: 4 * FUZZ.numRuns });
});

/** Texts of the formats that one piece in a thousand would never start, with the options that they need. */
const TEXTS: [string, string, FileOptions?][] = [
  [
    'Touchstone 1',
    '! a\n# GHz S DB R 50\n1 -1 0 -2 9 -3 0 -4 0\n2 -1 0 -2 9 -3 0 -4 0\n1 2 3 4 5',
    { rxPorts: [2], txPorts: [1] },
  ],
  [
    'Touchstone 2',
    '[Version] 2.0\n# S RI\n[Number of Ports] 2\n[Matrix Format] Lower\n[Network Data]\n1 1 2\n3 4 5 6\n[End]',
    { rxPorts: [1, 2], txPorts: [2] },
  ],
  ["an analyser's table", 'freq,S31(dB),S31(deg),S32(dB),S32(deg)\n1,-20,90,0,180\n2,-21,80,0,170'],
  ['C', 'float complex H[2][2] = { /* a */ {1.5f + 2*I, CMPLX(0, 1)},\n{3, -I}};'],
  ['Armadillo', 'ARMA_CUB_TXT_FC016\n1 2 2\n (1,1) (2,0)\n (3,0) (4,-1)\n'],
  ['Julia', '1×2×2 Array{ComplexF64, 3}:\n[:, :, 1] =\n 1+1im 2\n[:, :, 2] =\n 3 4-1im'],
  ["Julia's println", 'ComplexF32[1f0 + 1f0im 2;;; 3 4 - 1im]'],
  ['R', ', , 1\n     [,1] [,2]\n[1,] 1+1i 2+0i\n, , 2\n     [,1] [,2]\n[1,] 3+0i 4-1i\n'],
  ['OpenAirInterface', 'h = [1 + j*(-2)\n3 + j*(4)\n];'],
];

test.each(TEXTS)('edited text of %s', async (_, text, options) => {
  expect(read(text, options).array.im.some(Boolean)).toBe(true);
  const edit = fc.tuple(fc.noBias(fc.nat(text.length)), fc.nat(6), fc.constantFrom('', '', '9999999', ...PIECES));
  const holds = fc.property(fc.array(edit, { maxLength: 3 }), (edits) => {
    const edited = edits.reduce((all, [at, length, piece]) => all.slice(0, at) + piece + all.slice(at + length), text);
    expectArrayOrRefusal(edited, options);
  });
  await fc.assert(holds, { ...FUZZ, numRuns: FUZZ.numRuns / 2 });
});

test('any bytes, as raw samples or as they come', async () => {
  const dtype = fc.constantFrom(undefined, ...RAW_TYPES);
  const holds = fc.property(fc.uint8Array({ maxLength: 48, size: 'max' }), dtype, (bytes, type) =>
    expectArrayOrRefusal(bytes, { dtype: type }),
  );
  await fc.assert(holds, FUZZ);
});

test('any JSON', async () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(1, -2.5, '1+i', 'x', null, true),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom('re', 'im', 'real', 'imag', 'H', 'I', 'Q', '', 'a.b'), tie('value'), {
        maxKeys: 2,
      }),
    ),
  }));
  await fc.assert(
    fc.property(value, fc.boolean(), (json, pairs) =>
      expectArrayOrRefusal(JSON.stringify(json), { complex: pairs ? 'pairs' : undefined }),
    ),
    FUZZ,
  );
});

test('any path', async () => {
  const pieces = fc.array(fc.constantFrom(...'c .H .s {1} {2} (2) {:} [0] {1,1} {end:1} {9} { . \n'.split(' ')), {
    maxLength: 4,
  });
  await fc.assert(
    fc.property(pieces, (path) => expectArrayOrRefusal(nested, { variable: `c${path.join('')}` })),
    FUZZ,
  );
});
