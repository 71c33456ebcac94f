import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { afterAll, afterEach, beforeEach, expect, it, vi } from 'vitest';
import { readArrayFile } from '../../worker/formats/array-file.ts';
import { frame, pcap, radiotap, vhtBody } from '../../worker/formats/capture/testing/frames.ts';
import { writeNpy } from '../../worker/formats/numpy/write-numpy.ts';
import { Random } from '../../worker/link/random.ts';
import { zeroStack } from '../../worker/math/matrix.ts';
import { SCHEMES } from '../../worker/schemes/registry.ts';
import { addFeedbackCommand } from './feedback.ts';
import { addPrecoderCommand } from './precoder.ts';

const folder = mkdtempSync(join(tmpdir(), 'beamcheck-precoder-'));
afterAll(() => rmSync(folder, { recursive: true }));

let warnings;
beforeEach(() => {
  warnings = [];
  vi.spyOn(console, 'log').mockImplementation(() => {});
  vi.spyOn(console, 'error').mockImplementation((line) => warnings.push(line));
  vi.spyOn(process.stdout, 'write').mockImplementation((_, done) => done?.() ?? true);
});
afterEach(() => vi.restoreAllMocks());

function file(name, content) {
  if (content !== undefined) writeFileSync(join(folder, name), content);
  return join(folder, name);
}

function beamcheck(...words) {
  const program = new Command();
  addFeedbackCommand(program);
  addPrecoderCommand(program);
  return program.parseAsync(words, { from: 'user' });
}

const saved = (name, variable) => readArrayFile(readFileSync(file(name)), { variable }).array;
const flagsOf = (fields) =>
  Object.entries(fields).flatMap(([name, value]) => [
    `--${name}`,
    typeof value === 'string' ? value : JSON.stringify(value),
  ]);

const settings = SCHEMES.flatMap(({ id, samples }) =>
  [...new Set([samples[0], samples.at(-1)])].map((sample) => [id, sample]),
);

// With one cluster, the list of rotations is empty.
settings.push(['ofdm-interpolation', { nr: 2, nt: 4, subcarriers: 4, parameters: { bits: 3, snrDb: 5 } }]);

it.each(settings)('rebuilds the precoders of %s from every file that feedback saves', async (id, sample) => {
  const { nr, nt, subcarriers, parameters } = sample;
  const { re, im } = new Random(1).fillComplexNormal(zeroStack(3 * (subcarriers ?? 1), nr, nt));
  const channels = file('h.npy', writeNpy({ shape: [3, ...(subcarriers ? [subcarriers] : []), nr, nt], re, im }));
  const save = (name) =>
    beamcheck(
      'feedback',
      id,
      channels,
      ...flagsOf({ ...parameters, axes: subcarriers ? 'batch,subcarrier,rx,tx' : 'batch,rx,tx' }),
      '--output',
      file(name),
    );
  await save('r.npz');
  const expected = saved('r.npz', 'precoder');
  for (const name of ['r.npz', 'r.mat', 'r.json', 'r.csv']) {
    await save(name);
    warnings.length = 0;
    await beamcheck(
      'precoder',
      id,
      file(name),
      ...flagsOf({ ...parameters, ...(name === 'r.csv' && { nr }) }),
      '--output',
      file('f.npz'),
    );
    const { shape, re, im } = saved('f.npz', 'precoder');
    const worst = re.reduce((most, x, k) => Math.max(most, Math.hypot(x - expected.re[k], im[k] - expected.im[k])), 0);
    expect({ name, shape, warnings, worst }).toEqual({
      name,
      shape: expected.shape,
      warnings: [],
      worst: expect.closeTo(0, 9),
    });
  }
});

it('says when the parameters are not those of the file, when nt is missing, and which report is wrong', async () => {
  await beamcheck(
    'feedback',
    'grassmannian',
    file('h.csv', '1, -1i, 2i, -1\n'),
    '--bits',
    '4',
    '--output',
    file('r.json'),
  );
  await beamcheck('precoder', 'grassmannian', file('r.json'), '--bits', '5');
  expect(warnings.at(-1)).toMatch(/^Warning: .*other precoders/);
  const table = file('t.csv', 'index\n1\n4\n');
  await expect(beamcheck('precoder', 'qegt', table, '--bits', '2')).rejects.toThrow('Give --nt');
  await expect(beamcheck('precoder', 'qegt', table, '--bits', '2', '--nt', '2')).rejects.toThrow(/^Report 1: /);
});

it.each([
  ['pusch', '0011100 0101111\n'],
  ['pucch', 'bits\n0010001011111100\n'],
])('takes a report as the bits that %s carries', async (uplink, bits) => {
  const fields = file('fields.csv', 'rank,i11,i13,i2\n2,5,3,1\n');
  await beamcheck('precoder', 'nr-type1', fields, '--nt', '8', '--output', file('f.npz'));
  const flags = flagsOf({ nt: 8, uplink, output: file('u.npz') });
  await beamcheck('precoder', 'nr-type1', file('uci.txt', bits), ...flags);
  expect(saved('u.npz', 'precoder')).toEqual({ ...saved('f.npz', 'precoder'), shape: [1, 8, 2] });
});

it('lists a capture of mixed sizes, and each line of flags saves its kind', async () => {
  const bodies = [
    vhtBody({}, Buffer.alloc(66)),
    vhtBody({ nt: 3, group: 2 }, Buffer.alloc(41)),
    vhtBody({ codebook: 0 }, Buffer.alloc(40)),
  ];
  const capture = file('mixed.pcap', pcap(bodies.map((body) => radiotap(frame(body)))));
  const { message } = await beamcheck('precoder', 'wifi', capture, '--output', file('v.npz')).catch((error) => error);
  const shapes = [];
  for (const [flags] of message.matchAll(/--nt .*--bandwidth-mhz \d+/g)) {
    await beamcheck('precoder', 'wifi', capture, ...flags.split(' '), '--output', file('v.npz'));
    shapes.push([saved('v.npz', 'precoder').shape, [...saved('v.npz', 'frame').re]]);
  }
  expect(shapes).toEqual([
    [
      [2, 52, 2, 1],
      [0, 2],
    ],
    [[1, 16, 3, 1], [1]],
  ]);
});
