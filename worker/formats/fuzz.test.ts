import * as fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { InputError } from '../input-error.ts';
import { elementCount } from '../math/complex-array.ts';
import type { FileOptions } from './array-file.ts';
import { writeMat } from './mat/write-mat.ts';
import { writeNpy } from './numpy/write-numpy.ts';
import { compressedMat, MAT4, OCTAVE_TEXT } from './testing/files.ts';
import { complexArray, read } from './testing/reading.ts';

const settings = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 400) };
const H = complexArray([2, 2], [1, 2, 3, 4], [0, 1, 0, -1]);
const nested = writeMat({ c: [{ struct: [{ H }, { H }] }, { struct: { H, s: 'x' } }] });

const SAMPLES: Record<string, Uint8Array> = {
  npy: writeNpy(H),
  npz: zipSync({ 'H.npy': writeNpy(H) }, { mtime: '2000-01-01' }),
  mat4: MAT4,
  mat5: nested,
  mat7: compressedMat(nested),
  octave: Buffer.from(OCTAVE_TEXT),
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
  const byte = fc.oneof(fc.nat(255), fc.nat(18), fc.constantFrom(0, 0x7f, 0xff, 0x39, 0x0a));
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(sample.length - 1)), byte), { maxLength: 4 });
  const holds = fc.property(edits, fc.option(fc.noBias(fc.nat(sample.length)), { freq: 2 }), (changes, length) => {
    const bytes = Uint8Array.from(sample);
    for (const [offset, value] of changes) bytes[offset] = value;
    expectArrayOrRefusal(bytes.subarray(0, length ?? undefined));
  });
  await fc.assert(holds, settings);
});

test('text made of the pieces of every format', async () => {
  const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 24, size: 'max' }).map((pieces) => pieces.join(''));
  const holds = fc.property(text, fc.boolean(), (content, pairs) =>
    expectArrayOrRefusal(content, { complex: pairs ? 'pairs' : undefined }),
  );
  await fc.assert(holds, { ...settings, numRuns: 4 * settings.numRuns });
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
    settings,
  );
});

test('any path', async () => {
  const pieces = fc.array(fc.constantFrom(...'c .H .s {1} {2} (2) {:} [0] {1,1} {end:1} {9} { . \n'.split(' ')), {
    maxLength: 4,
  });
  await fc.assert(
    fc.property(pieces, (path) => expectArrayOrRefusal(nested, { variable: `c${path.join('')}` })),
    settings,
  );
});
