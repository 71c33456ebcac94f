import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { outsidePath } from '../../scripts/testing/outside.ts';
import { read } from '../../worker/formats/testing/reading.ts';
import { permuteAxes } from '../../worker/math/complex-array.ts';
import { hintsIn, runInProcess } from '../testing/in-process.ts';
import { addFeedbackCommand } from './feedback.ts';
import { addInspectCommand } from './inspect.ts';

const folder = mkdtempSync(join(tmpdir(), 'beamcheck-inspect-'));
afterAll(() => rmSync(folder, { recursive: true }));

const labPath = (name: string) => outsidePath('..', 'lab-files', name);
const CASES = JSON.parse(readFileSync(labPath('cases.json'), 'utf8')).filter(({ route }) => !route);

async function inspect(path: string, flags: string[] = []) {
  const output = join(folder, 'read.npy');
  const run = await runInProcess(addInspectCommand, ['inspect', path, ...flags, '--output', output]);
  return { ...run, array: run.isRefused ? undefined : read(readFileSync(output)).array };
}

/** After reshaping to (-1, rx, tx), and relative to the largest entry. */
function agrees(array, truth, tolerance = 2e-6): boolean {
  if (array?.re.length !== truth.re.length || `${array.shape.slice(-2)}` !== `${truth.shape.slice(-2)}`) return false;
  const bound = tolerance * Math.max(...truth.re.map((re, at) => Math.hypot(re, truth.im[at])));
  return truth.re.every((re, at) => Math.hypot(re - array.re[at], truth.im[at] - array.im[at]) <= bound);
}

describe.each(CASES)('$name', ({ name, file, flags, bare, quiet, cause, note }) => {
  const truth = read(readFileSync(labPath(`${name}.truth.npy`))).array;
  const isTruth = (array) =>
    agrees(array, truth) || (truth.shape.length === 4 && agrees(array, permuteAxes(truth, [1, 0, 2, 3])));

  test('is read right without flags, or the user is told', async () => {
    const { array, told } = await inspect(labPath(file));
    if (bare === 'truth') expect(isTruth(array), told).toBe(true);
    else if (!isTruth(array)) expect(told).toMatch(new RegExp(cause, 'i'));
    if (quiet) expect(told).toBe('');
  });

  test.runIf(flags)('is read right with its flags, and without a warning', async () => {
    const { array, told } = await inspect(labPath(file), flags);
    expect([agrees(array, truth), told]).toEqual([true, '']);
  });

  // Only the user knows the ports, the size of a flat list, and which of several runs is wanted. Lost parts stay lost.
  test.skipIf(/^(touchstone|raw|oai|hdf5-groups|lost|amplitude|wifi)/.test(name))(
    'follows a hint to the truth',
    async () => {
      const leadsToTruth = async (given: string[], steps: number): Promise<boolean> => {
        const { array, told } = await inspect(labPath(file), given);
        if (told === '' || steps === 0) return told === '' && isTruth(array);
        for (const hint of hintsIn(told)) if (await leadsToTruth([...given, ...hint], steps - 1)) return true;
        return false;
      };
      expect(await leadsToTruth([], 2)).toBe(true);
    },
  );

  test.runIf(note)('gets its note', async () => {
    const words = note.command.map((word) => (word === 'FILE' ? labPath(file) : word));
    expect((await runInProcess(addFeedbackCommand, words)).told).toMatch(new RegExp(note.cause, 'i'));
  });
});

test.each(readdirSync(outsidePath('scikit-rf')).filter((name) => /\.s\dp$/.test(name)))(
  'scikit-rf reads %s alike',
  async (name) => {
    const truth = read(readFileSync(outsidePath('scikit-rf', name.replace(/s\dp$/, 'truth.npy')))).array;
    const ports = Array.from({ length: truth.shape[1] }, (_, index) => index + 1).join();
    const { array } = await inspect(outsidePath('scikit-rf', name), ['--rx-ports', ports, '--tx-ports', ports]);
    expect([array.shape, agrees(array, truth, 1e-13)]).toEqual([[1, ...truth.shape], true]);
  },
);

test('measured channels get no warning, and those of the Intel tool are known by their shape', async () => {
  for (const name of ['csiread/intel5300_3rx_2tx.npy', 'csiread/atheros_3rx_2tx.npy']) {
    expect((await inspect(outsidePath(name))).told).toBe('');
  }
  const { told } = await inspect(outsidePath('csikit/example.mat'), ['--variable', 'csi.csi']);
  expect(hintsIn(told)[0]).toEqual(['--layout', 'intel-csi']);
});
