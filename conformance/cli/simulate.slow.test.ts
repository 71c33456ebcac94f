import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { startWorker } from '../../scripts/testing/workerd.ts';
import { linePlot } from '../suite/plot/line-plot.ts';
import { Fleet } from '../suite/simulation/fleet.ts';
import { runJob } from '../suite/simulation/run-job.ts';
import { beamcheck } from '../testing/command.ts';

const cwd = mkdtempSync(join(tmpdir(), 'beamcheck-simulate-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const simulate = (line) => beamcheck(['simulate', ...line.split(' ')], { cwd });
const countsOf = ({ points }) =>
  points.map(({ symbols, symbolErrors, bitErrors }) => [symbols, symbolErrors, bitErrors]);

test('one thread, two threads and two Workers count the same errors, also when a Worker stops midway', async () => {
  const line = 'qegt --bits 3 --engine monte-carlo --snr-db 0,8 --count 800000 --json';
  const resultOf = async (options) => JSON.parse((await simulate(`${line} ${options}`)).stdout);
  const alone = await resultOf('--threads 1');
  expect(alone.points[1].symbolErrors).toBeGreaterThan(1000);
  expect(await resultOf('--threads 2')).toEqual(alone);

  const [steady, doomed] = [await startWorker(), await startWorker()];
  const fleet = new Fleet([new URL(steady.url), new URL(doomed.url)], {}, () => undefined);
  let stopped;
  try {
    expect(countsOf(await resultOf(`--url ${steady.url} --url ${doomed.url}`))).toEqual(countsOf(alone));
    const job = { scheme: 'qegt', request: { bits: 3, engine: 'monte-carlo', snrDb: [0, 8], count: 800_000 } };
    const onProgress = ({ count }) => {
      if (count > 100_000) stopped ??= doomed.stop();
    };
    expect(countsOf(await runJob(job, fleet, { onProgress }))).toEqual(countsOf(alone));
    expect(stopped).toBeDefined();
  } finally {
    await Promise.all([fleet.close(), steady.stop(), stopped ?? doomed.stop()]);
  }
  const { status, stderr } = await simulate(`${line} --url ${doomed.url}`);
  expect([status, stderr]).toEqual([2, expect.stringContaining('No Worker is left')]);
});

test('an accuracy stops at the same channel on any number of threads, or says that it was not reached', async () => {
  const [one, three] = [
    await simulate('sdt --accuracy 0.5% --threads 1'),
    await simulate('sdt --accuracy 0.005 --threads 3'),
  ];
  expect(one).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining('SNR dB') });
  expect(three).toEqual(one);
  const short = await simulate('sdt --accuracy 1% --count 100 --snr-db -30,20');
  expect(short).toMatchObject({ status: 3, stderr: expect.stringContaining('not reached at 20 dB') });
});

test('the table, CSV, JSON and SVG show one run, with a codebook from a file', async () => {
  writeFileSync(join(cwd, 'book.csv'), '1,1,1\n1,-1,1\n1,1i,-1\n1,1,-1\n');
  const { stdout } = await simulate(
    'codebook --codewords book.csv --combiner egc --nt 3 --snr-db -2:2:2 --csv a.csv --json a.json --svg a.svg',
  );
  const { points } = JSON.parse(readFileSync(join(cwd, 'a.json'), 'utf8'));
  expect(stdout).toContain(points[2].ser.toExponential(3));
  expect(readFileSync(join(cwd, 'a.csv'), 'utf8')).toContain(`\n-2,${points[0].ser},${points[0].serInterval},`);
  expect(readFileSync(join(cwd, 'a.svg'), 'utf8')).toContain('qpsk, combiner egc<');
  const label = '<b>"&\u0000';
  const series = [label, 'b'].map((each) => ({ label: each, points: [{ x: 0, y: 1 }] }));
  writeFileSync(
    join(cwd, 'b.svg'),
    await linePlot({ title: label, xLabel: label, yLabel: label, yScale: 'linear', series }),
  );
  const script = 'import sys, xml.etree.ElementTree as x; print([x.parse(f).getroot().tag for f in sys.argv[1:]])';
  expect(
    String(execFileSync('python3', ['-c', script, 'a.svg', 'b.svg'], { cwd })).match(/2000\/svg}svg/g),
  ).toHaveLength(2);
});

test.each([
  ['--nt 2', 'Give one scheme'],
  ['svd --streams 3 --count 1e6', 'streams need as many antennas'],
  ['sdt --csv --json', 'cannot both print'],
  ['sdt --accuracy 5', 'such as 0.05 or 5%'],
  ['sdt --header a:b', 'goes with --url'],
])('simulate %s is refused', async (line, message) => {
  expect(await simulate(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});
