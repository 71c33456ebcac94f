import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { ask } from '../../worker/testing/requests.ts';
import { reportSchema } from '../suite/reports/report.ts';
import { scratchFolder } from '../suite/runner/testing/scratch.ts';
import { beamcheck } from '../testing/command.ts';

const scratch = scratchFolder();
const run = (line, input?) => beamcheck(line.split(' '), { cwd: scratch.path, input });
const saved = (name) => JSON.parse(readFileSync(join(scratch.path, name), 'utf8'));
const FREE = '--snr-db 5 --choice free';
let reports;

function table(rows, name) {
  const lines = rows.map(({ streams, i11, i13, i2 }) => [streams, i11, i13, i2].join());
  scratch.write(['rank,i11,i13,i2', ...lines].join('\n'), name);
  return name;
}

beforeAll(async () => {
  await run('channels rayleigh --nt 8 --nr 2 --count 80 --output H.npy');
  // The device takes the noise for 6 dB weaker than it is.
  await run('feedback nr-type1 H.npy --snr-db 11 --output device.json');
  reports = saved('device.json').results.map(({ feedback }) => feedback);
});

it('fails another rule by default, and offers the command under which it passes', async () => {
  const strict = await run(`verify nr-type1 H.npy ${table(reports, 'log.csv')} --snr-db 5`);
  expect(strict.status).toBe(1);
  const [, next] = /run: beamcheck (.*)/.exec(strict.stdout);
  expect((await run(`${next} --json report.json`)).status).toBe(0);
  const { results } = reportSchema.parse(saved('report.json'));
  expect(results.find(({ id }) => id === 'nr-type1/loss/log').lossDb).toBeGreaterThan(0.01);
  expect((await run(`${next} --max-loss-db 0.001`)).status).not.toBe(0);
});

it.each(['csv', 'npz', 'mat'])('passes its own .%s of subband reports', async (extension) => {
  const options = '--subcarriers 6 --subband-size 4 --snr-db 0';
  await run('channels tdlc300 --nt 4 --nr 2 --subcarriers 6 --count 6 --output band.npy');
  await run(`feedback nr-type1 band.npy ${options} --output own.${extension}`);
  expect(await run(`verify nr-type1 band.npy own.${extension} ${options}`)).toMatchObject({ status: 0, stderr: '' });
});

it("reads MATLAB's array of structs, with an SNR in each", async () => {
  const code =
    "r = jsondecode(fileread('device.json')); log = [r.results.feedback]; [log.snrDb] = deal(11); save -v7 log.mat log";
  execFileSync('octave', ['--no-gui', '--norc', '--quiet', '--eval', code], { cwd: scratch.path });
  expect(await run('verify nr-type1 H.npy log.mat')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('80 passed'),
  });
});

it('names the row of an illegal report', async () => {
  const { status, stdout } = await run(
    `verify nr-type1 H.npy ${table(reports.with(7, { ...reports[7], i11: 16 }), 'bad.csv')} ${FREE}`,
  );
  expect(status).toBe(1);
  expect(stdout).toMatch(/FAILED nr-type1\/log\/7\n.*outside the standard.*\n {2}kind +illegal/);
});

it('refuses a log that lacks a column, and does not blame the device', async () => {
  const { status, stderr } = await run(`verify nr-type1 H.npy - ${FREE}`, `i11,i2\n${'1,0\n'.repeat(80)}`);
  expect(status).toBe(2);
  expect(stderr).toContain('In every row of the log, feedback.streams is missing');
});

it('refuses logs of different lengths with both counts', async () => {
  const { status, stderr } = await run(`verify nr-type1 H.npy ${table(reports.slice(1), 'short.csv')} ${FREE}`);
  expect(status).toBe(2);
  expect(stderr).toContain('80 channels, but the log has 79 reports');
});

it.each([
  ['earlier', () => [reports[0], ...reports.slice(0, -1)]],
  ['later', () => [...reports.slice(1), reports[0]]],
])('says that the reports fit a row %s', async (side, rows) => {
  const { status, stdout } = await run(`verify nr-type1 H.npy ${table(rows(), `${side}.csv`)} ${FREE}`);
  expect(status).toBe(1);
  expect(stdout).toContain(`fit far better to the channels one row ${side}`);
});

it('finds the row at which one file lost a line', async () => {
  const rows = [...reports.toSpliced(50, 1), reports[0]];
  const { stdout } = await run(`verify nr-type1 H.npy ${table(rows, 'lost.csv')} ${FREE}`);
  expect(stdout).toContain('From about row 50 on, the reports fit far better to the channels one row later');
});

it('says that a log seems to count from 1', async () => {
  const rows = reports.map(({ streams, i11, i13, i2 }) => ({ streams, i11: i11 + 1, i13: i13 + 1, i2: i2 + 1 }));
  expect((await run(`verify nr-type1 H.npy ${table(rows, 'one.csv')} ${FREE}`)).stdout).toContain('counts from 1');
});

it.each(['pucch', 'pusch'])('takes the bits of a %s, and calls a wrong length illegal', async (uplink) => {
  const lines = reports.map((feedback) => {
    const { part1, part2 } = ask('nr-type1', 'pack', { nt: 8, uplink, feedback, cqi: [9] });
    return `${part1} ${part2 ?? ''}`;
  });
  const command = `verify nr-type1 H.npy - --snr-db 11 --uplink ${uplink}`;
  expect(await run(command, lines.join('\n'))).toMatchObject({ status: 0, stderr: '' });
  const { stdout } = await run(command, lines.with(3, `0${lines[3]}`).join('\n'));
  expect(stdout).toMatch(/FAILED nr-type1\/log\/3\n.*\n {2}kind +illegal/);
});
