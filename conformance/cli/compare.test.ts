import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { writeNpy } from '../../worker/formats/numpy/write-numpy.ts';
import { complexArray } from '../../worker/formats/testing/reading.ts';
import { SCHEMES } from '../../worker/schemes/registry.ts';
import { rayleigh } from '../../worker/testing/requests.ts';
import { runInProcess } from '../testing/in-process.ts';
import { addCompareCommand } from './compare.ts';

const folder = mkdtempSync(join(tmpdir(), 'beamcheck-compare-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, array) {
  writeFileSync(join(folder, name), writeNpy(array));
  return join(folder, name);
}

const run = (words) => runInProcess(addCompareCommand, ['compare', ...words]);

const compare = async (...words) => (await run(words)).stdout;
const compared = async (...words) => JSON.parse(await compare(...words, '--json'));
const near = (value) => expect.closeTo(value, 10);
const db = (ratio) => near(10 * Math.log10(ratio));

/** h = (3, 4j) and h = (1, 0). */
const TWO = saved('two.npy', complexArray([2, 1, 2], [3, 0, 1, 0], [0, 4, 0, 0]));
const WIDE = saved('wide.npy', { ...rayleigh(1, 2, 4, 40), shape: [2, 20, 2, 4] });

test('gives the closed forms, by rising bits, and marks the rows that nothing cheaper beats', async () => {
  const settings = ['egt', 'qegt --bits 2', 'qegt --bits 1', 'sdt'].flatMap((each) => ['--scheme', each]);
  const { count, results } = await compared(TWO, ...settings);
  expect(count).toBe(2);
  expect(results).toMatchObject([
    { scheme: 'sdt', feedbackBits: 1, lossDb: db(26 / 17), sgcs: near((16 / 25 + 1) / 2), isEfficient: true },
    { parameters: { bits: 1 }, lossDb: db(2), sgcs: near(1 / 2), isEfficient: false },
    { parameters: { bits: 2 }, lossDb: db(26 / 25), isEfficient: true },
    { scheme: 'egt', feedbackBits: null, lossDb: db(26 / 25), isEfficient: false },
  ]);
});

test('a scheme pays for its side bits too', async () => {
  // Four bits go to three phases in C(6, 4) = 15 ways, which take four more, on each of 20 subcarriers.
  const settings = ['--scheme', 'bit-allocation --bits 4', '--scheme', 'grassmannian --bits 7'];
  expect((await compared(WIDE, ...settings)).results).toMatchObject([
    { scheme: 'grassmannian', feedbackBits: 140, sideBits: 0, isEfficient: true },
    { scheme: 'bit-allocation', feedbackBits: 80, sideBits: 80, isEfficient: false },
  ]);
  expect(await compare(WIDE, ...settings)).toMatch(/bit-allocation --bits 4 +160 .*include its sideBits/s);
});

test('an SNR adds the sum rate, with the power shared between the streams', async () => {
  const diagonal = saved('diagonal.npy', complexArray([2, 2], [2, 0, 0, 1]));
  const { results } = await compared(diagonal, '--snr-db', '10', '--scheme', 'svd --streams 2', '--scheme', 'svd');
  expect(results).toMatchObject([
    { streams: 2, sgcs: near(1), rate: near(Math.log2(21 * 6)) },
    { streams: 1, rate: near(Math.log2(41)) },
  ]);
});

test('without --scheme, every scheme is a row or is left out with a reason', async () => {
  const { subcarriers, results, leftOut } = await compared(WIDE, '--count', '1');
  expect(subcarriers).toBe(20);
  const tried = new Set(results.map(({ scheme }) => scheme));
  expect([...tried, ...leftOut.map(({ scheme }) => scheme)].sort()).toEqual(SCHEMES.map(({ id }) => id).sort());
  expect([...tried]).toEqual(expect.arrayContaining(['qegt', 'ofdm-clustering', 'nr-type1', 'nr-etype2', 'wifi']));
  expect(results.find(({ scheme }) => scheme === 'sdt').feedbackBits).toBe(20 * 2);
});

test('a row of the table can be given back as --scheme', async () => {
  const [row] = (await compare(WIDE, '--only', 'nr-etype2')).split('\n').filter((line) => line.startsWith('* nr'));
  const setting = row.slice(2).split('  ')[0];
  expect(setting).toBe('nr-etype2 --param-combination 1 --subband-size 2');
  const again = await compare(WIDE, '--scheme', setting);
  expect(again.replace(/ +/g, ' ')).toContain(row.replace(/ +/g, ' '));
});

test('saves CSV and a plot beside the table', async () => {
  const [csv, svg] = [join(folder, 'out.csv'), join(folder, 'out.svg')];
  expect(await compare(TWO, '--only', 'sdt,mrt', '--csv', csv, '--svg', svg)).toMatch(/^\* sdt +1 +1\.85 +0\.820$/m);
  expect(readFileSync(csv, 'utf8')).toMatch(
    /^scheme,setting,feedbackBits,sideBits,streams,lossDb,sgcs,isEfficient\nsdt,sdt,1,0,1,1\.845.*\nmrt,mrt,,0,1,0,/,
  );
  expect(readFileSync(svg, 'utf8')).toContain('Loss against mrt (dB)');
});

test('on a model, one antenna of four loses 10·log₁₀(4/H₄) dB', async () => {
  const { results } = await compared('--model', 'rayleigh', '--nt', '4', '--count', '4000', '--scheme', 'sdt');
  expect(results[0].lossDb).toBeCloseTo(10 * Math.log10(4 / (25 / 12)), 1);
});

test.each([
  [[], 'Give one file of channels or --model'],
  [[TWO, '--model', 'cdl-c'], 'and a model'],
  [[TWO, '--scheme', 'qegt'], 'In --scheme "qegt": bits is missing'],
  [[TWO, '--scheme', 'sdt', '--bits', '4'], 'None of the schemes that are compared takes "--bits"'],
  [[TWO, '--stream', '2'], 'Did you mean'],
  [[TWO, '--seed', '2'], 'It goes with --model'],
  [[TWO, '--only', 'nr-type2'], 'nr-type2: Nt is 2'],
  [[TWO, '--measure', 'rate'], 'needs --snr-db'],
  [[TWO, '--csv', TWO], 'two.npy'],
])('refuses %j', async (words, message) => {
  expect(await run(words)).toMatchObject({ isRefused: true, told: expect.stringContaining(message) });
});

test('warns of an SNR on channels in absolute units', async () => {
  const faint = saved('faint.npy', complexArray([1, 2], [1e-6, 0], [0, 2e-6]));
  expect((await run([faint, '--scheme', 'sdt', '--snr-db', '10'])).told).toContain('--unit-power all');
});
