import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { planOutputs, writeOutputs } from './outputs.ts';

let folder: string;
const at = (name) => `${folder}/${name}`;
const text = (name) => fs.readFileSync(at(name), 'utf8');
const output = (name) => planOutputs({ output: at(name) }, []).output;

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'beamcheck-outputs-'));
  fs.writeFileSync(at('old'), 'old', { mode: 0o640 });
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

it('refuses an input under any of its names', () => {
  fs.linkSync(at('old'), at('hard'));
  fs.symlinkSync('old', at('soft'));
  fs.mkdirSync(at('a/b'), { recursive: true });
  fs.symlinkSync('a/b', at('deep'));
  for (const name of ['old', './old', 'hard', 'soft', 'deep/../../old', 'missing/../old']) {
    expect(() => planOutputs({ json: at(name) }, [at('old')]), name).toThrow(/is an input. Give --json another/);
  }
});

it('refuses two outputs that would be one file, though it does not exist yet', () => {
  fs.symlinkSync('new/x', at('dangling'));
  fs.symlinkSync('.', at('here'));
  for (const name of ['new/x', 'dangling', 'here/new/x']) {
    expect(() => planOutputs({ csv: at('new/x'), json: at(name) }, []), name).toThrow(/--csv and --json name the same/);
  }
  expect(Object.keys(planOutputs({ csv: '/dev/null', json: '/dev/null', svg: true }, []))).toEqual(['csv', 'json']);
});

it('refuses beforehand what could not be written', () => {
  fs.symlinkSync('loop', at('loop'));
  expect(() => output('.')).toThrow(/it is a folder/);
  expect(() => output('new/')).toThrow(/it is a folder/);
  expect(() => output('old/x')).toThrow(/a part of the path is a file/);
  expect(() => output('loop')).toThrow(/loop\.$/);
  expect(() => planOutputs({ json: '' }, [])).toThrow(/empty/);
});

it('writes none of several files if one is refused', async () => {
  await expect(writeOutputs('output', { [at('new')]: '', [at('old')]: '' }, [at('old')])).rejects.toThrow(/input/);
  expect(fs.readdirSync(folder)).toEqual(['old']);
});

it('replaces the file behind a link only once the new one is whole, and keeps its permissions', async () => {
  fs.symlinkSync('old', at('link'));
  await output('link').stream(async (write) => {
    await write('one ');
    expect(text('old')).toBe('old');
    await write(Buffer.from('two'));
  });
  expect([text('old'), fs.statSync(at('old')).mode & 0o777]).toEqual(['one two', 0o640]);
  expect([fs.readlinkSync(at('link')), fs.readdirSync(folder)]).toEqual(['old', ['link', 'old']]);
});

it('keeps the older file, and no draft, if the work fails', async () => {
  const failing = output('old').stream((write) => write('half').then(() => Promise.reject(new Error('No more.'))));
  await expect(failing).rejects.toThrow(/^No more/);
  expect([text('old'), fs.readdirSync(folder)]).toEqual(['old', ['old']]);
});

it('makes folders, and takes an empty file and the longest name', async () => {
  const name = `a/b/${'x'.repeat(255)}`;
  await output(name).stream(async () => undefined);
  expect(text(name)).toBe('');
});

it('writes into a named pipe, and leaves it a pipe', async () => {
  execFileSync('mkfifo', [at('pipe')]);
  const read = fs.promises.readFile(at('pipe'), 'utf8');
  await output('pipe').write('through');
  expect([await read, fs.statSync(at('pipe')).isFIFO()]).toEqual(['through', true]);
});

it.for([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('leaves no draft after %s', async ([signal, status]) => {
  const script = `
    const { planOutputs } = await import(${JSON.stringify(new URL('outputs.ts', import.meta.url))});
    await planOutputs({ output: 'old' }, []).output.stream(async (write) => {
      await write('half');
      console.log('begun');
      await new Promise((resolve) => setTimeout(resolve, 60_000));
    });`;
  const child = spawn(process.execPath, ['--input-type=module', '--eval', script], { cwd: folder });
  await once(child.stdout, 'data');
  expect(fs.readdirSync(folder)).toHaveLength(2);
  child.kill(signal);
  expect([(await once(child, 'close'))[0], text('old'), fs.readdirSync(folder)]).toEqual([status, 'old', ['old']]);
});
