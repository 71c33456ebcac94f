import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { selectionCsv } from '../suite/error-rates/testing/selection.ts';
import { scratchFolder } from '../suite/runner/testing/scratch.ts';
import { beamcheck } from '../testing/command.ts';

const scratch = scratchFolder();
const run = (...words) => beamcheck(words, { cwd: scratch.path });

it.for([
  [0, selectionCsv(0, 1e6), []],
  [0, selectionCsv(0, 1e6).replace(/.*\n/, ''), ['--columns', 'snr,errors,trials']],
  [1, selectionCsv(1, 1e6), []],
  [1, selectionCsv(0, 1e6), ['--nr', '2']],
  [2, selectionCsv(0, 1e6), ['--nr', '0']],
  [3, selectionCsv(0, 1e6), ['--symbols-per-channel', '1000']],
])('exits with %i', async ([status, text, words]) => {
  expect((await run('check-curve', scratch.write(text), '--target', 'sdt', ...words)).status).toBe(status);
});

it("passes the simulator's own files, with their shared fades, and plots them", async () => {
  const link = '--nr 1 --nt 4 --modulation bpsk --engine monte-carlo --symbols-per-channel 10 --count 3e5';
  await run('simulate', 'sdt', ...link.split(' '), '--snr-db', '1,3', '--csv', 'a.csv', '--json', 'a.json');
  const fromJson = await run('check-curve', 'a.json', '--json');
  const fromCsv = await run('check-curve', 'a.csv', '--target', 'sdt', '--svg', 'a.svg', '--json');
  expect(JSON.parse(fromJson.stdout)).toMatchObject({ verdict: 'pass', points: [{ trialsPerFade: 10 }, {}] });
  expect(fromCsv).toEqual(fromJson);
  expect(readFileSync(join(scratch.path, 'a.svg'), 'utf8')).toMatch(/^<svg.*sdt\/ser\/1x4-bpsk/s);
});
