import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { app } from '../../worker/api/app.ts';
import { writeMat } from '../../worker/formats/mat/write-mat.ts';
import { writeNpz } from '../../worker/formats/numpy/write-numpy.ts';
import { complexArray, read, show } from '../../worker/formats/testing/reading.ts';
import { hintsIn, runInProcess } from '../testing/in-process.ts';
import { addInspectCommand } from './inspect.ts';

const folder = mkdtempSync(join(tmpdir(), 'beamcheck-inspect-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function inspect(content: string | Uint8Array, ...flags: string[]) {
  const [input, output] = ['input', 'read.npy'].map((name) => join(folder, name));
  writeFileSync(input, content);
  const run = await runInProcess(addInspectCommand, ['inspect', input, ...flags, '--output', output]);
  return { ...run, saved: run.isRefused ? undefined : show(read(readFileSync(output)).array) };
}

/** Two pages of 1 × 2, whose entries have the powers 25, 1, 4 and 10. */
const H = complexArray([1, 2, 2], [3, 1, 0, 3], [4, 0, -2, 1]);
const LAB = writeMat({ H, note: 'bench 3' });

test('shows the variables, the axes, the power and the first matrix, and saves the batch first', async () => {
  const { stdout, told, saved } = await inspect(LAB, '--axes', 'rx,tx,batch');
  expect(stdout).toMatch(
    /^variables +H \(1 × 2 × 2\)\n +note \(text\)\naxes +1 rx × 2 tx × 2 batch\nmean power +10 \(10\.0 dB\)$/m,
  );
  expect(stdout).toMatch(/^rx 0 +3\+4i +0-2i$/m);
  expect([told, saved]).toEqual(['', '2×1×2: 3+4i 0-2i 1 3+1i']);
  expect((await inspect(LAB, '--layout', 'quadriga')).saved).toBe('1×2×1×2: 3+4i 0-2i 1 3+1i');
});

test.each([
  ['ports', '# GHz S RI R 50\n1 0 0 1 2 3 4 0 0', '1×1×1×1: 1+2i'],
  ['several flags', '2.4,1,2,3,-1\n2.5,2,-2,0,1\n2.6,1,0,1,0', '1×3×1×2: 1+2i 3-1i 2-2i 0+1i 1 1'],
])('a hint of %s can be pasted', async (_, content, expected) => {
  const { told } = await inspect(content);
  expect(await inspect(content, ...hintsIn(told)[0])).toMatchObject({ told: '', saved: expected });
});

test("a variable's name is quoted for the shell", async () => {
  const { told } = await inspect(writeNpz({ "run 'a' &2.": H, time: { shape: [3], re: Float64Array.of(1, 2, 3) } }));
  expect(told).toContain(String.raw`--variable 'run '\''a'\'' &2.' or`);
});

test('a switch is offered without a value', async () => {
  const { told } = await inspect('CSI_DATA,AP,[1 2 3 4]');
  expect(await inspect('1 2 3 -4', ...hintsIn(told)[0])).toMatchObject({ told: '', saved: '1×2×1×1: 2+1i -4+3i' });
});

test('the route answers what --json prints, and the channels on request', async () => {
  const post = (query: string) =>
    app.request(`/v1/inspect?axes=rx,tx,batch${query}`, { method: 'POST', body: LAB }, {});
  const printed = JSON.parse((await inspect(LAB, '--axes', 'rx,tx,batch', '--json')).stdout);
  expect(printed).toMatchObject({ fileFormat: 'mat', variable: 'H', count: 2, nr: 1, nt: 2, meanPowerDb: 10 });
  expect(await (await post('')).json()).toEqual(printed);
  expect((await (await post('&from=1&show=5')).json()).channel).toEqual({ re: [[[1, 3]]], im: [[[0, 1]]] });
  const archive = new Uint8Array(await (await post('&format=npz')).arrayBuffer());
  expect(show(read(archive).array)).toBe('2×1×2: 3+4i 0-2i 1 3+1i');
  expect((await post('&from=2&show=1')).status).toBe(400);
});

test('over HTTP a hint is a query string', async () => {
  const post = async (query: string) =>
    (await app.request(`/v1/mrt/feedback?${query}`, { method: 'POST', body: '# S RI\n1 0 0 3 4 1 1 0 0' }, {})).json();
  const { detail } = await post('');
  expect(await post(/ (rxPorts=\S+)\.$/.exec(detail)[1])).toMatchObject({
    results: [{ gain: expect.closeTo(25, 12) }],
  });
});

test('absolute units get a note, which is no warning', async () => {
  const { stdout, told } = await inspect('1e-5i,-1e-5');
  expect([stdout, told]).toEqual([expect.stringMatching(/-100\.0 dB\)\n.*--unit-power all/), '']);
});
