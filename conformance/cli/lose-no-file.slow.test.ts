// The commands in a shell: among links, closed pipes and the limits of ulimit.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { npyBody } from '../../scripts/load/bodies.ts';
import { scratchFolder } from '../suite/runner/testing/scratch.ts';
import { packagePath } from '../system/package-root.ts';

const scratch = scratchFolder();
const FILES = {
  'w.csv': '1,1\n1,-1\n',
  'a.jsonl': '{"id": "hello", "response": {}}\n',
  'k.txt': '# none\n',
  'curve.csv': 'snrDb,errors,trials\n2,7351,1000000\n',
  'v.mat': 'older',
};
const CURVE = 'check-curve curve.csv --target sdt/ser/1x4-bpsk';
const SIMULATE = 'simulate sdt --count 100 --snr-db 0,5';

function shell(script) {
  const cwd = mkdtempSync(join(scratch.path, 'case-'));
  for (const [name, content] of Object.entries({ ...FILES, 'big.npy': npyBody(20_000, 2, 4) })) {
    writeFileSync(join(cwd, name), content);
  }
  const env = { ...process.env, NODE: process.execPath, MAIN: packagePath('conformance', 'cli', 'main.ts') };
  const full = `set -o pipefail; beamcheck() { "$NODE" "$MAIN" "$@"; }; ${script}`;
  const { status, stdout, stderr } = spawnSync('bash', ['-c', full], { cwd, env, encoding: 'utf8' });
  const text = (name) => readFileSync(join(cwd, name), 'utf8');
  for (const [name, content] of Object.entries(FILES)) expect(text(name)).toBe(content);
  const made = readdirSync(cwd).filter((name) => !(name in FILES) && name !== 'big.npy');
  return { status, stdout, stderr, text, made };
}

it.for([
  'beamcheck simulate codebook --nt 2 --codewords w.csv --csv w.csv',
  'beamcheck simulate mrt --csv x --json x',
  'ln -s a.jsonl r.json; beamcheck run --answers a.jsonl --json r.json',
  'ln a.jsonl r.json; beamcheck run --answers a.jsonl --html r.json',
  'beamcheck run --answers a.jsonl --known-failures k.txt --write-known-failures new.txt --json k.txt',
  `ln curve.csv c.svg; beamcheck ${CURVE} --svg c.svg`,
  'beamcheck feedback mrt - --output w.csv < w.csv',
])('refuses beforehand: %s', (script) => {
  const { status, stdout, stderr } = shell(script);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(/is an input|the same file/)]);
});

it.for(['export --filter qegt --output v.mat', `${SIMULATE} --svg v.mat`, 'feedback mrt big.npy --output v.mat'])(
  'keeps the older file if the new one is cut short: %s',
  (words) => {
    const { status, stderr, made } = shell(`ulimit -f 1; beamcheck ${words}`);
    expect([status, stderr, made]).toEqual([2, expect.stringContaining('limit on the size of a file'), []]);
  },
);

it.for([
  ['feedback qegt big.npy --bits 4 --output r.csv | head -1', 'r.csv', /\n19999,.*\n$/, 0],
  ['feedback qegt big.npy --bits 4 --json --output r.json 2>&1 | true', 'r.json', /\]\}\n$/, 0],
  [`${SIMULATE} --svg r.svg | true`, 'r.svg', /<\/svg>\s*$/, 0],
  [`${CURVE} --svg r.svg | true`, 'r.svg', /<\/svg>\s*$/, 1],
])('finishes its file after the reader has gone: %s', ([words, name, ending, wanted]) => {
  const { status, made, text } = shell(`beamcheck ${words}`);
  expect([status, made, text(name).slice(-1000)]).toEqual([wanted, [name], expect.stringMatching(ending)]);
});

it('exits with 2 if standard output is full', () => {
  const { status, stderr } = shell(`beamcheck ${SIMULATE} --csv > /dev/full`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^beamcheck: Cannot write to standard output.*\n$/)]);
});

it('writes to descriptors in place', () => {
  const { status, text } = shell(
    `echo earlier > log; beamcheck ${SIMULATE} --json /dev/stdout --csv >(cat > piped) >> log; wait $!`,
  );
  expect([status, text('log'), text('piped')]).toEqual([
    0,
    expect.stringMatching(/^earlier\n.*\n\{"scheme":"sdt".*\}\n$/s),
    expect.stringMatching(/snrDb/),
  ]);
});

it('gives the same answers where no WebAssembly can start, as under ulimit -v on Node 20', () => {
  const refusing = 'WebAssembly.Instance = function () { throw new RangeError(); };';
  const run = 'simulate qegt --bits 4 --count 500 --engine monte-carlo --snr-db 0 --json';
  // Node strips types with WebAssembly of its own, which it starts for the first module.
  const start = `await import("${new URL('shared/exit-status.ts', import.meta.url)}"); ${refusing}`;
  const { status, text } = shell(
    `echo '${start}' > no.mjs; beamcheck ${run} > with && "$NODE" --import ./no.mjs "$MAIN" ${run} > without`,
  );
  const [fast, plain] = ['with', 'without'].map((name) => JSON.parse(text(name)).points[0]);
  expect([status, plain.symbolErrors, plain.capacity]).toEqual([
    0,
    fast.symbolErrors,
    expect.closeTo(fast.capacity, 12),
  ]);
});
