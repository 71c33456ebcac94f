import { expect, test } from 'vitest';
import { read, refusalOf, show } from '../testing/reading.ts';

const rounded = ({ shape, re, im }) =>
  show({ shape, re: re.map((x) => +x.toFixed(9)), im: im.map((x) => +x.toFixed(9)) });

test.each([
  ['dB and degrees', 'Frequency(Hz),S31(dB),S31(deg),S32(dB),S32(deg)\n1e9,-20,90,0,180'],
  [
    'a block with comments',
    '!CSV A.01.01\n!Date: Monday, May 4\n\nBEGIN CH1_DATA\nFreq(Hz),S32(DB),S32(DEG),S31(DB),S31(DEG)\n1e9,0,180,-20,90\nEND\n',
  ],
  ['named traces', 'freq[Hz];db:Trc1_S31;ang:Trc1_S31;db:Trc2_S32;ang:Trc2_S32;\n1e9;-20;90;0;180;'],
  ['named traces in parts', 'freq[Hz];re:Trc1_S31;im:Trc1_S31;re:Trc2_S32;im:Trc2_S32;\n1e9;0;0.1;-1;0;'],
  [
    'a field solver',
    '"Freq [GHz]","dB(S(3,1)) []","dB(S(3,2)) []","ang_deg(S(3,1)) [deg]","ang_deg(S(3,2)) [deg]"\n1,-20,0,90,180',
  ],
  ['words', 'Frequency,S31 Log Mag,S31 Phase (°),S32 Log Mag,S32 Phase (°)\n1,-20,90,0,180'],
  ['magnitude and radians', `freq,S31_mag,S31_rad,S32_mag,S32_rad\n1,0.1,${Math.PI / 2},1,${Math.PI}`],
  ['parts', 'Frequency,S31_Real,S31_Imag,S32_Real,S32_Imag\n1,0,0.1,-1,0'],
  ['numbered traces', 'freq,S31_1,S32_1\n1,0.1i,-1'],
  ['ports beyond 9', 'freq,S11_2,S11_1\n1,-1,0.1i'],
  ['whole numbers', 'f (GHz),S31,S32\n1,0.1i,-1'],
])('reads the S-parameters of %s', (_, text) => {
  const { array, columnsAre, warnings } = read(text);
  expect([rounded(array), columnsAre, warnings]).toEqual(['1×1×2: 0+0.1i -1', 'ports', []]);
});

test('reads magnitude and phase of any name, if their units are given', () => {
  expect(rounded(read('h1Mag,h1Deg,h2Mag,h2Deg\n2,90,1,180').array)).toBe('1×2: 0+2i -1');
  expect(rounded(read('rx,tx,magnitude (dB),phase (deg)\n0,0,20,-90\n0,1,0,0').array)).toBe('1×2: 0-10i 1');
});

const TWO_PORT = 'freq,S11,S21,S12,S22\n1,11i,21,12,22';

test('a whole network needs its ports', () => {
  expect(show(read(TWO_PORT, { rxPorts: [2], txPorts: [1] }).array)).toBe('1×1×1: 21');
});

test.each([
  [TWO_PORT, /S-parameters.*rxPorts=2&txPorts=1/],
  ['freq,S31,S42\n1,1i,2', /No column is the S-parameter S\(3,2\)/],
  ['freq,S21,S21\n1,-20,90', /Two columns are the S-parameter "S21"/],
  ['S21 mag,S21 deg\n-20,90', /units are unknown/],
  ['S21(dB),S21 phase\n-20,1.5', /units are unknown/],
  ['h1_re,h1_im,h2_re,h2_im\n1,2,3\n4,5,6', /header names "h2_im"/],
  ['h1_re,h1_im,h2_re,h2_im\n1,2,3,\n4,5,6,', /header names "h2_im"/],
  ['tx0 tx1 tx2 tx3\n1i 2i\n3i 4i', /header names "tx3"/],
])('%j is refused', (text, message) => {
  expect(refusalOf(() => read(text)).message).toMatch(message);
});
