import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { zeroArray } from '../math/complex-array.ts';
import { writeMat } from './mat/write-mat.ts';
import { writeNpy, writeNpz } from './numpy/write-numpy.ts';
import { compressedMat, MAT4, npyFile, OCTAVE_TEXT } from './testing/files.ts';
import { complexArray, read, refusalOf, show } from './testing/reading.ts';

const row = (first: number) => complexArray([1, 2], [first, first + 1], [1, 0]);
const H = complexArray([2, 3], [1, 2, 3, 4, 5, 6], [0, 1, 0, 0, 0, -1]);

test.each([
  ['npy', writeNpy(H), false],
  ['npz', writeNpz({ H, note: 'text' }), false],
  ['npz', zipSync({ 'H.npy': writeNpy(H) }), false],
  ['npz', writeNpz({ H_real: { shape: H.shape, re: H.re }, H_imag: { shape: H.shape, re: H.im } }), false],
  ['mat', writeMat({ H, snrDb: 10 }), true],
  ['mat', compressedMat(writeMat({ data: { struct: { H, name: 'x' } } })), true],
])('tells %s by its content', (format, bytes, pagesLast) => {
  expect(read(bytes)).toMatchObject({ array: H, format, pagesLast });
});

test("reads level 4, and Octave's text", () => {
  expect(show(read(MAT4).array)).toBe('1×2: 1+3i 2+4i');
  expect(show(read(OCTAVE_TEXT).array)).toBe('1×2×2: 1+2i 5 3-4i 6');
});

test('reads big-endian integers in Fortran order', () => {
  const bytes = npyFile("'>i2'", '2, 2', Uint8Array.of(0, 1, 0, 2, 1, 0, 255, 255), 'True');
  expect(show(read(bytes).array)).toBe('2×2: 1 256 2 -1');
});

describe('variable', () => {
  const packets = [row(1), row(3), H].map((csi) => ({ struct: { rssi: 40, csi } }));
  const file = writeMat({ log: packets, runs: { struct: [{ H: row(5) }, { H: row(7) }] }, title: 'x' });

  test.each([
    ['log{2}.csi', '1×2: 3+1i 4'],
    ['log[1]', '1×2: 3+1i 4'],
    ['log{1:2}.csi', '1×2×2: 1+1i 3+1i 2 4'],
    ['log{2,1}.csi', '1×2: 3+1i 4'],
    ['runs', '1×2×2: 5+1i 7+1i 6 8'],
    ['runs(end).H', '1×2: 7+1i 8'],
  ])('%s is %s', (variable, expected) => {
    expect(show(read(file, { variable }).array)).toBe(expected);
  });

  test.each([
    [undefined, /several arrays: log.csi .*runs.H.*variable=log.csi/],
    ['log.csi', /\{1:2\} 1 × 2, \{3\} 2 × 3.*"variable"/],
    ['Log', /no "Log". It holds log \(3 cells\), runs \(2 structs\), title \(text\)/],
    ['log{0}', /\{1\} to \{3\}/],
    ['log{1}.csi(1)', /only cells and structs/],
    ['log{', /not a variable's path/],
  ])('%s is refused', (variable, message) => {
    expect(refusalOf(() => read(file, { variable }))).toMatchObject({
      field: 'variable',
      message: expect.stringMatching(message),
    });
  });
});

test.each([
  [npyFile("'|O'", '2,', Uint8Array.of(0x80, 4)), /pickle.*numpy.stack/],
  [npyFile("[('re', '<f4')]", '1,', new Uint8Array(4)), /structured/],
  [npyFile("'<f8'", '0, 4', new Uint8Array(0)), /empty/],
  [Buffer.concat([writeNpy(H), writeNpy(H)]), /more follows/],
  [writeNpy(complexArray([2, 2], [1, 2, Number.NaN, 4])), /channel\[1, 0\] is NaN/],
  [writeMat({ H: complexArray([2, 2], [1, 2, 3, 4], [0, 0, 1 / 0, 0]) }), /H\(2,1\) is Infinity/],
  [writeMat({ H }).subarray(0, 200), /cut short/],
  [writeMat({ H }).with(125, 2), /v7\.3.*'-v7'/],
  [writeNpz({ H }).with(200, 7), /checksum/],
  [compressedMat(writeMat({ H })).map((byte, index, all) => (index === all.length - 1 ? ~byte : byte)), /checksum/],
  [zipSync({ 'xl/workbook.xml': new Uint8Array(1) }), /as CSV/],
  [Uint8Array.of(0x80, 4, 0x95, 1), /pickle/],
])('file %# is refused with its cause', (bytes, message) => {
  expect(refusalOf(() => read(bytes)).message).toMatch(message);
});

describe('bounds', () => {
  const big = zeroArray([1000, 600]);
  const limit = { maxElements: 1000 };

  test('a shape that the bytes do not back is refused', () => {
    expect(refusalOf(() => read(npyFile("'<c16'", '1000000, 1000000', new Uint8Array(16)))).message).toMatch(
      /needs more/,
    );
    const mat = Buffer.from(writeMat({ H }));
    mat.writeInt32LE(2 ** 30, 160);
    expect(refusalOf(() => read(mat)).message).toMatch(/has only/);
  });

  test.each([
    ['.npz', () => zipSync({ 'H.npy': writeNpy(big) }, { level: 1 })],
    ['.mat', () => compressedMat(writeMat({ H: big }))],
    ['a cell array', () => compressedMat(writeMat({ H: [big] }))],
    ['text', () => '1\n'.repeat(100_000)],
    ["Octave's diagonal", () => '# name: H\n# type: diagonal matrix\n# rows: 1\n# columns: 999999999\n1\n'],
  ])('a bomb in %s is too large', (_, make) => {
    expect(refusalOf(() => read(make(), limit)).kind).toBe('too-large');
  });

  test('a large variable beside the chosen one is never unpacked', () => {
    const bytes = Buffer.concat([compressedMat(writeMat({ big })), writeMat({ H }).subarray(128)]);
    expect(read(bytes, { ...limit, variable: 'H' }).array).toEqual(H);
  });
});
