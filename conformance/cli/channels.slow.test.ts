import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { beamcheck } from '../testing/command.ts';

const cwd = mkdtempSync(join(tmpdir(), 'beamcheck-channels-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const run = (line) => beamcheck(line.split(' '), { cwd });
const python = (code) =>
  execFileSync(process.env.BEAMCHECK_PYTHON ?? 'python3', ['-c', code], { cwd, encoding: 'utf8' }).trim();

it('saves the same channels for NumPy and for MATLAB, each in its own order', async () => {
  const draw = 'channels tdlc300 --nt 8 --nr 2 --subcarriers 52 --slots 3 --doppler-hz 100 --count 60 --output';
  for (const name of ['h.npy', 'h.npz', 'h.mat'])
    expect(await run(`${draw} ${name}`)).toMatchObject({ status: 0, stderr: '' });
  const shown = python(`import numpy as np, scipy.io
H = np.load('h.npy')
print(H.shape, (H == np.load('h.npz')['H']).all(), (H.transpose(3, 4, 2, 1, 0) == scipy.io.loadmat('h.mat')['H']).all(), round(np.mean(abs(H) ** 2), 1))`);
  expect(shown).toBe('(60, 3, 52, 2, 8) True True 1.0');
});

it('a saved file simulates as its model does, on any number of threads', async () => {
  const channels = '--nt 8 --nr 2 --correlation high --count 70000';
  await run(`channels tdla30 ${channels} --output many.npy`);
  const points = async (flags) => JSON.parse((await run(`simulate sdt --snr-db 0,6 --json ${flags}`)).stdout).points;
  const expected = await points(`--model tdla30 ${channels}`);
  const [alone, together] = [
    await points('--channels many.npy --threads 1'),
    await points('--channels many.npy --threads 2'),
  ];
  expect(together).toEqual(alone);
  // The model's shards are smaller, so its sums are rounded in another order.
  expect(alone).toMatchObject(
    expected.map(({ ser, capacity }) => ({ ser: expect.closeTo(ser, 12), capacity: expect.closeTo(capacity, 12) })),
  );
});

it.each([
  ['channels tdla --output refused.npy', 'tdla30'],
  ['channels tdla30 --output refused.csv', '.npy, .npz or .mat'],
  ['channels tdla30', '--output'],
  ['simulate sdt --channels many.npy --csv many.npy', 'is an input'],
  ['simulate sdt --channels many.npy --model cdl-a', 'the channels are given'],
  ['pmi-test 7', 'from 1 to 6'],
])('refuses %s', async (line, words) => {
  expect(await run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
  expect(readdirSync(cwd).filter((name) => name.startsWith('refused'))).toEqual([]);
});

it('pmi-test writes the reports of a run, and both curves', async () => {
  const { status, stdout } = await run('pmi-test 1 --max-channels 200 --json r.json --html r.html --svg r.svg');
  expect([status, stdout]).toEqual([0, expect.stringContaining('certifies nothing')]);
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  expect(JSON.parse(read('r.json')).results).toMatchObject([
    { status: 'passed', pmi: { required: 1.3, channels: 200 } },
  ]);
  for (const name of ['r.html', 'r.svg']) expect(read(name)).toMatch(/reported precoders.*random precoders/s);
});
