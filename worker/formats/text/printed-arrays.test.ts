import { expect, test } from 'vitest';
import { read, refusalOf, show } from '../testing/reading.ts';

test.each([
  ['Eigen', '  (1.5,2)    (0,-1)\n    (3,0) (-4,0.25)\n'],
  ['Eigen with whole numbers first', 'H =\n(1.5,2) (0,-1)\n(3,0) (-4,2.5e-1)'],
  ['Eigen after a label', 'The channel H = (1.5,2) (0,-1)\n(3,0) (-4,0.25)'],
  ['a label without a space', 'Run 4\nH:1.5+2i,0-1i\n3,-4+0.25i'],
  ['Fortran', '  (  1.50000000 ,  2.00000000 )  (  0.0 , -1.0 )\n  ( 3.0, 0.0 )  ( -4.0E+00, 0.25 )'],
  ['std::complex in a CSV', '(1.5,2),(0,-1)\n(3,0),(-4,0.25)'],
  [
    "Armadillo's print",
    'H:\n    (+1.500e+00,+2.000e+00)    (0,-1.000e+00)\n    (+3.000e+00,0)    (-4.000e+00,+2.500e-01)',
  ],
  ["Armadillo's save", 'ARMA_MAT_TXT_FC016\n2 2\n (1.5,2) (0,-1)\n (3,0) (-4,0.25)\n'],
  [
    'C99',
    '#include <complex.h>\n/* bench {3} */\nconst float complex H[2][2] = {\n  {1.5f + 2.f * I, -I}, // rx 0\n  {3, -4.0f + I*0.25f},\n};',
  ],
  ["C99 from printf's %f + %f*I", '{{1.5 + 2.0*I, 0.0 + -1.0*I}, {3.0 + 0.0*_Complex_I, -4.0 + I*(0.25)}}'],
  [
    'C99 with a flat initialiser',
    'double complex H[2][2] = {CMPLX(1.5, 2), CMPLX(0, -1),\n CMPLX(3, 0), CMPLX(-4, .25)};',
  ],
  [
    'C++',
    'using namespace std::complex_literals;\nstd::complex<float> H[NR][2]{{1.5f + 2.0if, -1if}, {3.0f, -4.0f + 0.25if}};',
  ],
  [
    'C++ constructors',
    'auto H = {{std::complex<double>(1.5, 2), cd(0, -1)}, {std::complex<double>{3, 0}, cd(-4, 0.25)}};',
  ],
  ['Mathematica', '{{1.5 + 2. I, -I}, {3, -4 + 0.25 I}}'],
  ["Julia's prompt", 'julia> H\n2×2 Matrix{ComplexF64}: \n 1.5+2.0im   0.0-1.0im\n 3.0+0.0im  -4.0+0.25im\n\njulia> '],
  ["Julia's println", 'ComplexF32[1.5f0 + 2.0f0im 0.0f0 - 1.0f0im; 3.0f0 + 0.0f0im -4.0f0 + 2.5f-1im]\n'],
  ['R', '> H\n       [,1]        [,2]\n[1,] 1.5+2i  0- 1.00i\n[2,] 3.0+0i -4+ 0.25i\n'],
  ['R on a narrow screen', '       [,1]\n[1,] 1.5+2i\n[2,] 3.0+0i\n         [,2]\n[1,]  0-1.00i\n[2,] -4+0.25i'],
  ["R's write.table", '"V1" "V2"\n"1" 1.5+2i 0-1i\n"2" 3+0i -4+0.25i'],
  ["R's write.csv", '"","V1","V2"\n"1",1.5+2i,0-1i\n"2",3+0i,-4+0.25i'],
  [
    "TensorFlow's print",
    'tf.Tensor(\n[[ 1.5+2.j    0. -1.j  ]\n [ 3. +0.j   -4. +0.25j]], shape=(2, 2), dtype=complex64)',
  ],
  [
    "TensorFlow's repr",
    '<tf.Tensor: shape=(2, 2), dtype=complex64, numpy=\narray([[ 1.5+2.j  ,  0. -1.j  ],\n       [ 3. +0.j  , -4. +0.25j]], dtype=complex64)>',
  ],
  [
    'PyTorch',
    "tensor([[ 1.5000+2.0000j,  0.0000-1.0000j],\n        [ 3.0000+0.0000j, -4.0000+0.2500j]], device='cuda:0')",
  ],
])('reads %s', (_, text) => {
  const { array, warnings } = read(text);
  expect([show(array), warnings]).toEqual(['2×2: 1.5+2i 0-1i 3 -4+0.25i', []]);
});

test.each([
  ['Armadillo', 'ARMA_CUB_TXT_FC016\n1 2 2\n (1,1) (2,0)\n (3,0) (4,-1)\n'],
  ["Armadillo's print", 'H:\n[cube slice: 0]\n (+1,+1) (+2,0)\n\n[cube slice: 1]\n (+3,0) (+4,-1)\n'],
  [
    "Julia's prompt",
    '1×2×2 Array{ComplexF64, 3}:\n[:, :, 1] =\n 1.0+1.0im  2.0+0.0im\n\n[:, :, 2] =\n 3.0+0.0im  4.0-1.0im',
  ],
  ["Julia's println", 'ComplexF64[1.0 + 1.0im 2.0 + 0.0im;;; 3.0 + 0.0im 4.0 - 1.0im]'],
  ['R', ', , 1\n\n     [,1] [,2]\n[1,] 1+1i 2+0i\n\n, , 2\n\n     [,1] [,2]\n[1,] 3+0i 4-1i\n'],
])('reads the pages of %s as the last axis', (_, text) => {
  const { array, pagesLast } = read(text);
  expect([show(array), pagesLast]).toEqual(['1×2×2: 1+1i 3 2 4-1i', true]);
});

test.each([
  ['chest = [-247 + j*(-281)\n-49 + j*(109)\n0 + j*(0)\n];\n', '3: -247-281i -49+109i 0'],
  ['[1] 1+2i 3-4i\n[3] 5+0i', '3: 1+2i 3-4i 5'],
  ['2-element Vector{ComplexF64}:\n 1.0 + 2.0im\n 3.0 - 4.0im', '2: 1+2i 3-4i'],
  ['struct c16 h[1][2] = {{{1, 2}, {3, -4}}};', '1×2×2: 1 2 3 -4'],
  ['(1,2) (3,4)\n(5,6) (7,8)', '2×2: 1+2i 3+4i 5+6i 7+8i'],
])('%j is %s', (text, expected) => {
  expect(show(read(text).array)).toBe(expected);
});

test.each([
  ['ARMA_MAT_TXT_FC016\n3 2\n (1,2) (3,4)\n (5,6) (7,8)\n', /declares 3 × 2, but holds 2 × 2/],
  ['float complex H[3][2] = {{1, I}, {2, I}};', /declares 3 × 2/],
  ['4×2 Matrix{ComplexF64}:\n 1.0+0.0im 2.0+0.0im\n ⋮\n 1.0+0.0im 2.0+0.0im', /leaves entries out/],
  ['ComplexF64[1 2;;; 3 4;;;; 5 6;;; 7 8]', /more than three axes/],
  ['     [,1] [,2]\n[1,] 1+1i 2+0i\n [ reached getOption("max.print") -- omitted 1 row ]', /not a number/],
  ['float complex H[2] = {M_SQRT1_2, I};', /M_SQRT1_2.*must be a finite number/],
  ['1,5;(4,5);2,0\n1,0;2,0;3,0', /not a number/],
  ['  (0, 0)\t(1+2j)\n  (0, 1)\t(3-4j)', /not a number|length|no numbers/],
])('%j is refused', (text, message) => {
  expect(refusalOf(() => read(text)).message).toMatch(message);
});

test.each([`{1${'/**/'.repeat(100_000)}}`, `[${'1+j*(2)'.repeat(100_000)}]`])(
  'the marks of text %# are bounded',
  (text) => {
    expect(refusalOf(() => read(text, { maxElements: 10 })).kind).toBe('too-large');
  },
);

test.each([
  ['Eigen', (rows: string[]) => rows.map((k) => `(${k},-1) (0.5,${k})`).join('\n')],
  ['C', (rows: string[]) => `{${rows.map((k) => `{${k}.f - I, std::complex<float>{0.5,\n ${k}}}`).join(',\n')}};`],
])('a text of %s that is respelled in pieces loses nothing', (_, write) => {
  const rows = [...Array(2000).keys()];
  const { shape, re, im } = read(write(rows.map(String))).array;
  expect([shape, [...re], [...im]]).toEqual([[2000, 2], rows.flatMap((k) => [k, 0.5]), rows.flatMap((k) => [-1, k])]);
});

test('a line of real numbers after a label may be data, and is not skipped in silence', () => {
  expect(read('H = 1.5 2\n3 -4\n5 6').warnings).toEqual(['Line 1, "H = 1.5 2", was skipped.']);
});
