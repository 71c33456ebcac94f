import { linkSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { writeMat } from '../../worker/formats/mat/write-mat.ts';
import { writeNpy } from '../../worker/formats/numpy/write-numpy.ts';
import { complexArray, read, show } from '../../worker/formats/testing/reading.ts';
import { answerFeedback } from '../../worker/operations/feedback.ts';
import { DEFAULT_LIMITS } from '../../worker/operations/limits.ts';
import { findScheme } from '../../worker/schemes/registry.ts';
import { beamcheck } from '../testing/command.ts';
import { addFeedbackCommand } from './feedback.ts';

const folder = mkdtempSync(join(tmpdir(), 'beamcheck-feedback-'));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.restoreAllMocks());

function file(name: string, content?: string | Uint8Array): string {
  if (content !== undefined) writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** Runs the command in this process, which costs far less than starting one, and gives its standard output. */
async function feedback(...words: string[]): Promise<string> {
  let printed = '';
  const collect = (text: unknown): boolean => {
    printed += text;
    return true;
  };
  vi.spyOn(process.stdout, 'write').mockImplementation(collect);
  vi.spyOn(console, 'log').mockImplementation((line) => collect(`${line}\n`));
  vi.spyOn(console, 'error').mockImplementation(() => undefined);
  const program = new Command().exitOverride();
  addFeedbackCommand(program);
  await program.parseAsync(['feedback', ...words], { from: 'user' });
  return printed;
}

/** Three channels of one receive antenna, whose strongest entries are 3, 4i and 5, at antennas 1, 0 and 1. */
const BATCH = file('batch.npy', writeNpy(complexArray([3, 1, 2], [1, 3, 0, 1, 2, 5], [0, 0, 4, 0, 0, 0])));

test('reads standard input, and keeps standard output for the JSON', async () => {
  const { status, stdout, stderr } = await beamcheck(['feedback', 'qegt', '-', '--bits', '2', '--json'], {
    input: '1,-1i\n',
  });
  expect([status, stderr]).toEqual([0, 'Read standard input, 1 × 2, as rx,tx: 1 channel, Nr = 1, Nt = 2\n']);
  expect(JSON.parse(stdout)).toMatchObject({ feedback: { index: 2 }, gain: expect.closeTo(2, 12) });
});

test('--json over several chunks is the route’s answer', async () => {
  const entries = Array.from({ length: 4000 }, (_, index) => Math.sin(index));
  const bytes = writeNpy(complexArray([50, 20, 1, 4], entries, entries.toReversed()));
  const answer = answerFeedback(findScheme('mrt'), {}, { limits: DEFAULT_LIMITS, file: read(bytes) });
  expect(await feedback('mrt', file('many.npy', bytes), '--json')).toBe(`${JSON.stringify(answer)}\n`);
});

test('the table says how the axes were read, and averages gains before taking dB', async () => {
  const table = await feedback('sdt', BATCH);
  expect(table).toContain('3 × 1 × 2, as batch,rx,tx: 3 channels, Nr = 1, Nt = 2');
  expect(table).toMatch(/^1 +index 0 +1 +16 +12\.04$/m);
  expect(table).toContain('least 9.54 dB, mean 12.22 dB, most 13.98 dB');
  expect(await feedback('sdt', BATCH, '--axes', 'tx,rx,batch')).toContain('2 channels, Nr = 1, Nt = 3');
});

test('--output saves by extension', async () => {
  for (const name of ['out.csv', 'out.npz', 'out.mat', 'out.json'])
    await feedback('sdt', BATCH, '--output', file(name));
  const saved = (name: string, variable: string): string => show(read(readFileSync(file(name)), { variable }).array);
  expect(readFileSync(file('out.csv'), 'utf8')).toMatch(
    /^channel,feedback_index,feedbackBits,gain,.*\n0,1,1,9,.*\n1,0,1,16,.*\n2,1,1,25,.*\n$/,
  );
  expect(saved('out.npz', 'precoder')).toBe('3×2×1: 0 1 1 0 0 1');
  expect(saved('out.mat', 'precoder')).toBe('2×1×3: 0 1 0 1 0 1');
  expect(saved('out.json', 'results.gain')).toBe('3: 9 16 25');
});

test('--fields keeps only what it names, in a file, in JSON and in the table', async () => {
  const table = await feedback('sdt', BATCH, '--fields', 'feedback', '--output', file('few.csv'));
  expect(readFileSync(file('few.csv'), 'utf8')).toBe('channel,feedback_index\n0,1\n1,0\n2,1\n');
  expect(table).toMatch(/^1 +index 0 +- +- +-\n.*\nSaved/m);
  const one = file('one.txt', '1 2i');
  expect(await feedback('sdt', one, '--fields', 'gain')).toMatch(/\n\ngain +4 \(6.02 dB\)\n$/);
  expect(await feedback('sdt', one, '--fields', 'gain', '--json')).toBe('{"scheme":"sdt","nr":1,"nt":2,"gain":4}\n');
  expect(JSON.parse(await feedback('mrt', one, '--fields', 'certified', '--json'))).toEqual({
    scheme: 'mrt',
    nr: 1,
    nt: 2,
  });
});

test('codewords come from a file, pages last in a .mat, or from the command line', async () => {
  const W = complexArray([2, 1, 3], [1, 1, 1, 1, 0, -1], [0, 0, 0, 0, 1, 0]);
  const book = file('book.mat', writeMat({ W, other: W }));
  const channel = file('h.txt', '1 -1i');
  for (const codewords of [`${book}:W`, '[1 1; 1 1i; 1 -1]']) {
    const answer = JSON.parse(await feedback('codebook', channel, '--codewords', codewords, '--json'));
    expect(answer.feedback).toEqual({ index: 1 });
  }
  await expect(feedback('codebook', channel, '--codewords', book)).rejects.toThrow('with --codewords FILE:NAME');
  await expect(feedback('codebook', channel, '--codewords', `${book}:W`, '--output', book)).rejects.toThrow(
    'is an input',
  );
});

test('a saved request brings its parameters, and flags override them', async () => {
  const request = file('request.json', '{"bits": 2, "channel": ["1", "-1i"]}');
  expect(JSON.parse(await feedback('qegt', request, '--json')).feedbackBits).toBe(2);
  expect(JSON.parse(await feedback('qegt', request, '--json', '--bits=3')).feedbackBits).toBe(3);
});

test('never overwrites the input under any name, and leaves nothing behind', async () => {
  const input = file('precious.csv', '1,2,3\n');
  linkSync(input, file('alias.csv'));
  const before = readdirSync(folder);
  await expect(feedback('mrt', input, '--output', file('alias.csv'))).rejects.toThrow('is an input');
  await expect(feedback('mrt', input, '--output', file('out.xlsx'))).rejects.toThrow('must end in .csv, .npz');
  expect([readFileSync(input, 'utf8'), readdirSync(folder)]).toEqual(['1,2,3\n', before]);
});

test('refusals name the flag that settles them', async () => {
  const two = file('two.json', '{"A": [1, 2, 3], "B": [[[1, 2]]]}');
  await expect(feedback('mrt', two)).rejects.toThrow('Choose one with --variable');
  await expect(feedback('mrt', two, '--variable', 'B')).rejects.toThrow('--complex pairs');
  await expect(feedback('qegt', BATCH, '--bitz', '2')).rejects.toThrow(/"bitz" is unknown.*bits/);
  await expect(feedback('mrt')).rejects.toThrow('Give a scheme and one file');
});
