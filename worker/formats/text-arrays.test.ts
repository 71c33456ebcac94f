import { expect, test } from 'vitest';
import { read, refusalOf, show } from './testing/reading.ts';

test.each([
  ['writematrix', '1.5+2i,0-1i\r\n3+0i,-4+0.25i\r\n'],
  ['savetxt', ' (1.5e+00+2.0e+00j)  (0.0e+00-1.0e+00j)\n (3.0e+00+0.0e+00j)  (-4.0e+00+2.5e-01j)\n'],
  ['pandas', ',0,1\n0,(1.5+2j),-1j\n1,(3+0j),(-4+0.25j)\n'],
  ['pandas without its index', '0,1\n(1.5+2j),-1j\n(3+0j),(-4+0.25j)\n'],
  ['pandas with names', ',tx0,tx1\nrx0,(1.5+2j),-1j\nrx1,(3+0j),(-4+0.25j)\n'],
  ['pandas with a named index', 'rx,0,1\n0,(1.5+2j),-1j\n1,(3+0j),(-4+0.25j)\n'],
  ['pandas without its header', '0,(1.5+2j),-1j\n1,(3+0j),(-4+0.25j)\n'],
  ['pandas, read and saved again', ',Unnamed: 0,0,1\n0,0,(1.5+2j),-1j\n1,1,(3+0j),(-4+0.25j)\n'],
  ['pandas after reset_index', ',index,0,1\n0,0,(1.5+2j),-1j\n1,1,(3+0j),(-4+0.25j)\n'],
  ['pandas with an added column', ',0,1,rssi\n0,(1.5+2j),-1j,-40\n1,(3+0j),(-4+0.25j),-41\n'],
  ['pandas with two levels of columns', ',re,re,im,im\n,0,1,0,1\n0,1.5,0.0,2.0,-1.0\n1,3.0,-4.0,0.0,0.25\n'],
  ['a pandas print with names', '     tx0  tx1\nrx0  1.5+2.0j  0.0-1.00j\nrx1  3.0+0.0j -4.0+0.25j'],
  ['rows and columns numbered from 1', ',1,2\n1,1.5+2i,-1i\n2,3,-4+0.25i'],
  ['parts under merged cells', 'Real,,Imag,\nTx1,Tx2,Tx1,Tx2\n1.5,0,2,-1\n3,-4,0,0.25'],
  ['antennas beside another quantity', 'tx1,tx2,rssi\n1.5+2i,-1i,-40\n3,-4+0.25i,-41'],
  ['named antennas as keys', 'rx,tx,h\nB,ant9,3\nB,ant10,-4+0.25i\nA,ant9,1.5+2i\nA,ant10,-1i'],
  ['parts beside a scalar', '{"H_real":[[1.5,0],[3,-4]],"H_imag":[[2,-1],[0,0.25]],"fc":2.4e9,"note":"x"}'],
  ['an index that is not whole', ',0,1\n0.00,(1.5+2j),-1j\n1.00,(3+0j),(-4+0.25j)\n'],
  ['two levels and a trailing comma', ',re,re,im,im,\n,0,1,0,1,\n0,1.5,0.0,2.0,-1.0,\n1,3.0,-4.0,0.0,0.25,\n'],
  ['a title above a header in a comment', 'Bench 3\n# re0,im0,re1,im1\n1.5,2,0,-1\n# a,b,c,d\n3,0,-4,0.25'],
  ['Excel in German', '\uFEFFKanal;\n;\n1,5+2i;-i\n3;-4+0,25i\n'],
  ['decimal commas and spaces', '1,5 + 2,0i  0 - 1i\n3  -4 + 0,25i'],
  ['fprintf', '1.50 +2.00i 0.00 -1.00i\n3.00 +0.00i -4.00 +0.25i'],
  ['parts side by side', 'h1_re,h1_im,h2_re,h2_im\n1.5,2,0,-1\n3,0,-4,0.25'],
  ['parts in blocks', 'Im(h1)\tIm(h2)\tRe(h1)\tRe(h2)\n2\t-1\t1.5\t0\n0\t0.25\t3\t-4'],
  ['repeated names', 'real,imag,real,imag\n1.5,2,0,-1\n3,0,-4,0.25'],
  ['a row of units', 'h1_re,h1_im,h2_re,h2_im\n-,-,-,-\n1.5,2,0,-1\n3,0,-4,0.25'],
  ['columns sorted as text', 'tx10,tx9\n-1i,1.5+2i\n-4+0.25i,3'],
  ['a Markdown fence', '```csv\n1.5+2i,-1i\n3,-4+0.25i\n```'],
  ['I and Q', 'I0,Q0,I1,Q1\n1.5,2,0,-1\n3,0,-4,0.25'],
  ['an entry a row', 'tx,rx,re,im\n1,1,1.5,2\n1,2,3,0\n2,1,0,-1\n2,2,-4,0.25'],
  ['a MATLAB literal', 'H = [1.5 + 2i, -1i; 3 ...\n -4+0.25i];'],
  ['a MATLAB literal on lines', '[1.5+2i -1i % first\n 3 -4+0.25i]'],
  ['a NumPy print', '[[ 1.5+2.j    0. -1.j  ]\n [ 3. +0.j   -4. +0.25j]]'],
  ['a NumPy repr', 'array([[ 1.5+2.j  ,  0. -1.j  ],\n       [ 3. +0.j  , -4. +0.25j]], dtype=complex64)'],
  ['a Python list', '[[(1.5+2j), -1j], [(3+0j), np.complex128(-4+0.25j)]]'],
  [
    'the MATLAB prompt',
    '>> H\n\nH =\n\n   1.5000 + 2.0000i   0.0000 - 1.0000i\n   3.0000 + 0.0000i  -4.0000 + 0.2500i\n\n>> ',
  ],
  ['disp', '   1.5000 + 2.0000i   0.0000 - 1.0000i\n   3.0000 + 0.0000i  -4.0000 + 0.2500i'],
  [
    'a common factor and blocks of columns',
    'H =\n  2×2 single matrix\n   1.0e+03 *\n  Column 1\n   0.0015 + 0.0020i\n   0.0030 + 0.0000i\n  Column 2\n   0.0000 - 0.0010i\n  -0.0040 + 0.00025i\n',
  ],
  ['jsonencode', '{"re":[[1.5,0],[3,-4]],"im":[[2,-1],[0,0.25]]}'],
  ['JSON with real and imag', '{"H": {"real":[[1.5,0],[3,-4]],"imag":[[2,-1],[0,0.25]]}, "note": "x"}'],
  ['JSON strings', '[["(1.5+2j)","-1j"],["3","-4+0.25j"]]'],
  ['JSON objects', '[[{"re":1.5,"im":2},{"re":0,"im":-1}],[{"re":3},{"re":-4,"im":0.25}]]'],
])('reads %s', (_, text) => {
  expect(show(read(text).array)).toBe('2×2: 1.5+2i 0-1i 3 -4+0.25i');
});

test.each([
  ['[1 -1i]', '2: 1 0-1i'],
  ['[0.5 -0.5j]', '2: 0.5 0-0.5i'],
  ['1,i,-1', '1×3: 1 0+1i -1'],
  ['i,-i\n1,j', '2×2: 0+1i 0-1i 1 0+1i'],
  ['1+2i\n3', '2: 1+2i 3'],
  ['re,im\n1,2\n3,4', '2: 1+2i 3+4i'],
  ['h21,h11,h22,h12\n3,1,4,2', '1×2×2: 1 2 3 4'],
  ['packet,tx0,tx1,tx2\n7,1,2,3\n8,4,5,6', '2×1×3: 1 2 3 4 5 6'],
  ['subcarrier,rx,tx0,tx1\n5,0,1,2\n5,1,3,4', '1×2×2: 1 2 3 4'],
  ['H(:,:,1) =\n 1.0e+03 *\n 1 2\nH(:,:,2) =\n 3 4', '1×2×2: 1000 3 2000 4'],
  ['packet,rx,0,1\n7,0,1,2\n7,1,3,4', '1×2×2: 1 2 3 4'],
  ['time,h11,h12,h21,h22,snr\n0.1,1,2,3,4,20', '1×2×2: 1 2 3 4'],
  ['time,tx0,tx1\n2024-01-01 10:00:00.25,1,2\n2024-01-01 10:00:00.5,3,4', '2×1×2: 1 2 3 4'],
  ['ref,ant1,ant2\n1i,2,3', '1×3: 0+1i 2 3'],
  ['re,re,im,im\n0,1,0,1\n2,3,4,5', '2×2: 0 1+1i 2+4i 3+5i'],
  ['0,1j\n1,2j', '2×2: 0 0+1i 1 0+2i'],
  ['h = 3 - 4i', '1×1: 3-4i'],
  ['[[[1 2 3]]\n\n [[4 5 6]]]', '2×1×3: 1 2 3 4 5 6'],
])('%j is %s', (text, expected) => {
  expect(show(read(text).array)).toBe(expected);
});

test.each([
  ['0,1,2\n3,4,5', /read as data.*header=False/],
  ['0,1,2\n3.5,4.0,5.0', /column numbers/],
  ['1,2,3\n1.5,2.5,3.5', /read as data.*numbers the columns/],
  ['tx0,tx1,rssi\n1,2,3', /Not read.*rssi/],
  [',0,1\n0,1j,2j\n1,3j,4j\n0,5j,6j\n1,7j,8j', /row numbers repeat/],
  ['re,im,rssi\n1,2,3', /Not read.*rssi/],
  ['1 2 3\n4 5 6\n\n1 2 3\n4 5 6', /2 blocks of 2 rows/],
  ['1.o\n2\n3', /Line 1.*skipped/],
  ['0,5\n1,25', /mark decimals/],
  ['x,y,3\n1,2,3', /Line 1.*skipped/],
  ['1,2,3\nend', /Line 2.*skipped/],
  ['{"bits": 2, "channel": [1, 2]}', /not bits/],
])('%j is read with a warning', (text, warning) => {
  expect(read(text).warnings.join('\n')).toMatch(warning);
});

test.each([
  ['', /no numbers/],
  ['re,im\n', /no numbers/],
  ['1,2,3\n4,5\n6,7,8', /Line 2 has a length of 2/],
  ['1,2\n3,4,5\n6,7,8', /Line 1 has a length of 2/],
  ['x,2,3\n4,5,6', /Line 1, column 1/],
  ['1,2,3\n4,oops,6', /Line 2, column 2/],
  ['a,b,c\nN/A,N/A,N/A\n1,2,3', /Line 2, column a/],
  ['1,(4.5),2', /column 2.*not a number/],
  ['// note\n{"re": [1, 2]}', /JSON/],
  ['mag,phase\n1,90', /magnitude and phase/],
  ['Magnitude,,Phase,\ntx1,tx2,tx1,tx2\n1,2,90,45', /magnitude and phase/],
  [',1,2\n3,4,5', /Line 1, column 1 is empty/],
  [',,0,1\n0,0,1j,2j\n0,1,3j,4j\n1,0,5j,6j\n1,1,7j,8j', /first two columns have no names/],
  [',re,re,im,im\n,4,7,7,4\n0,1,2,3,4', /Line 2 looks like more of the header/],
  ['a_re,a_im,b_re\n1,2,3', /b_re.*no partner/],
  ['rx,tx,h\n0,0,1\n0,1,2\n1,0,3', /each entry once/],
  ['[[1 2 ... 9]\n [1 2 ... 9]]', /leaves entries out/],
  ['[[1, 2], [3, 4]', /does not close/],
  ['[[1, NaN]]', /channel\[0\]\[1\].*finite/],
  ['[1,,2]', /stray/],
  ["[1 2; 3 4]'", /follows the array/],
  ['H =\n Columns 1 through 2\n 1 2\n Columns 5 through 6\n 5 6', /do not continue/],
  ['H(:,:,1) =\n 1 2\nH(:,:,3) =\n 3 4', /pages are missing/],
  ['A =\n 1 2\nB =\n 3 4', /several arrays: A \(1 × 2\), B/],
  ['\x1f\x02\x03', /not text/],
])('%j is refused', (text, message) => {
  expect(refusalOf(() => read(text)).message).toMatch(message);
});

test('two columns are (re, im) on request', () => {
  expect(show(read('1,2\n3,4', { complex: 'pairs' }).array)).toBe('2: 1+2i 3+4i');
  expect(show(read('[[[1,2],[3,4]]]', { complex: 'pairs' }).array)).toBe('1×2: 1+2i 3+4i');
});
