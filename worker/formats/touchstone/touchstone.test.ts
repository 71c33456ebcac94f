import { expect, test } from 'vitest';
import { read, refusalOf, show } from '../testing/reading.ts';

/** S(i,j) is 10·i + j − f·i at the frequency f, in lines of at most `perLine` entries. */
function network(ports: number, isWritten = (_i: number, _j: number) => true, perLine = 4): string {
  const all = Array.from({ length: ports }, (_, index) => index + 1);
  const row = (f: number, i: number) =>
    all
      .filter((j) => isWritten(i, j))
      .map((j, at) => `${at > 0 && at % perLine === 0 ? '\n' : ''} ${10 * i + j} ${-f}`)
      .join('');
  return [1, 2].map((f) => `${f}${all.map((i) => row(f, i)).join(' ! a row\n')}\n`).join('');
}

const version2 = (keywords: string, data: string) =>
  `[Version] 2.0\n# GHz S RI R 50\n${keywords}\n[Network Data]\n${data}[End]\n`;
const between = (text: string, rxPorts: number[], txPorts: number[]) => show(read(text, { rxPorts, txPorts }).array);

test.each([3, 4, 5, 6, 9])('finds %i ports by the lines, and reads S(rx, tx)', (ports) => {
  const last = 10 * ports;
  expect(between(`! bench\n# MHz S RI R 50\n${network(ports)}`, [ports], [2, 1])).toBe(
    `2×1×2: ${last + 2}-1i ${last + 1}-1i ${last + 2}-2i ${last + 1}-2i`,
  );
});

test.each([
  ['# GHz S RI R 50\n1 11 0 21 0 12 0 22 0', '21'],
  ['# ghz s ri\n2 11 0 21 0 12 0 22 0\n! noise\n1 0.7 0.6 69 0.4\n2 2.7 0.5 -33 0.4', '21'],
  [version2('[Number of Ports] 2\n[Two-Port Data Order] 21_12', '1 11 0 21 0 12 0 22 0\n'), '21'],
  [
    version2('[Number of Ports] 2\n[Two-Port Data Order] 12_21', '1 11 0 12 0\n21\n0 22 0\n[Noise Data]\n1 1 1 1 1\n'),
    '21',
  ],
])('the two-port %j has S21 = %s', (text, expected) => {
  expect(between(text, [2], [1])).toBe(`1×1×1: ${expected}`);
});

test.each([
  ['# Hz S DB R 50', '-20 30', 0.1],
  ['# Hz S MA R 75', '0.5 30', 0.5],
  ['! the defaults\n#', '0,5 3.0e+001', 0.5],
])('%j has its magnitudes and degrees', (options, entry, magnitude) => {
  const { re, im } = read(`${options}\n1 0 0 ${entry} 0 0 0 0`, { rxPorts: [2], txPorts: [1] }).array;
  expect([re[0], im[0]]).toEqual([
    expect.closeTo((magnitude * Math.sqrt(3)) / 2, 14),
    expect.closeTo(magnitude / 2, 14),
  ]);
});

test('a triangle stands for the symmetric matrix', () => {
  const lower = version2(
    '[Number of Ports] 4\n[Reference] 50 50\n50 50\n[Matrix Format] Lower',
    network(4, (i, j) => j <= i),
  );
  const upper = version2(
    '[Number of Ports] 4\n[Matrix Format] Upper',
    network(4, (i, j) => j >= i),
  );
  expect(between(lower, [2, 4], [3])).toBe('2×2×1: 32-1i 43-1i 32-2i 43-2i');
  expect(between(upper, [2, 4], [3])).toBe('2×2×1: 23-1i 34-1i 23-2i 34-2i');
});

const FOUR = `# GHz S RI R 50\n${network(4)}`;

test('a reflection, and frequencies that fall, get a warning', () => {
  expect(read(FOUR + network(4), { rxPorts: [1], txPorts: [1] }).warnings).toEqual([
    expect.stringMatching(/Port 1 .* reflection/),
    expect.stringMatching(/line 10 does not rise/),
  ]);
});

test.each([
  [FOUR, {}, /Touchstone.*4 ports.*rxPorts=3,4&txPorts=1,2\./],
  [FOUR, { rxPorts: [1] }, /rxPorts=1&txPorts=2,3,4\./],
  [FOUR, { rxPorts: [5], txPorts: [1] }, /Port 5 is not there/],
  [FOUR, { rxPorts: [2, 2], txPorts: [1] }, /Port 2 is given twice/],
  [FOUR, { rxPorts: [2, 3], txPorts: [1], maxElements: 3 }, /at most 3 fit/],
  [FOUR.replace('S RI', 'Z RI'), {}, /Z-parameters/],
  [FOUR.replace(' 44 -1', ''), {}, /first matrix is not whole/],
  [FOUR.replace(' 44 -2', ''), { rxPorts: [2], txPorts: [1] }, /last matrix is not whole/],
  [FOUR.replace(/ 31 -2.*\n/, '') + network(4), { rxPorts: [2], txPorts: [1] }, /missing or left over at line 9/],
  [FOUR.replace('32 -2', '32 x'), { rxPorts: [2], txPorts: [1] }, /line 8 has "x"/],
  [
    version2('[Number of Ports] 4\n[Number of Frequencies] 3', network(4)),
    { rxPorts: [2], txPorts: [1] },
    /2 frequencies/,
  ],
  [version2('[Number of Ports] 4\n[Mixed-Mode Order] D1,2 C1,2 S3 S4', network(4)), {}, /mixed-mode/],
])('file %# is refused', (text, options, message) => {
  expect(refusalOf(() => read(text, options)).message).toMatch(message);
});

test("savetxt's header is no option line", () => {
  expect(show(read('# s\n1i 2\n3 4').array)).toBe('2×2: 0+1i 2 3 4');
});
