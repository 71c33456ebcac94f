import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { buildSite } from '../../scripts/build/site.ts';
import { runSuite } from '../library/index.ts';
import { startServer } from '../testing/server.ts';

const PYTHON = process.env.BEAMCHECK_PYTHON ?? 'python3';
const TOKEN = 'a"$token\\';
const CHECKS = join(import.meta.dirname, 'testing');

/** Holds the clients as a user gets them: from the server. */
const cwd = mkdtempSync(join(tmpdir(), 'beamcheck-clients-'));
const run = (command, ...words) =>
  promisify(execFile)(command, words, { cwd, env: { ...process.env, PYTHONPATH: cwd } });

const arrivals = [];
const busy = createServer((request, response) => {
  arrivals.push(Date.now());
  const waits = ['1', new Date(Date.now() + 2000).toUTCString()];
  const wait = waits[(arrivals.length - 1) % 3];
  request.resume();
  response
    .writeHead(wait ? (wait === '1' ? 429 : 503) : 200, wait ? { 'Retry-After': wait } : {})
    .end('{"answered": true}');
});

let server;
beforeAll(async () => {
  await buildSite();
  const limits = { MAX_ELEMENTS: '1600', MAX_ANSWER_BYTES: '60000', API_TOKEN: TOKEN };
  server = await startServer(undefined, { env: { ...process.env, ...limits } });
  await new Promise((resolve) => busy.listen(0, '127.0.0.1', resolve));
  for (const name of ['beamcheck.py', 'beamcheck.m']) {
    writeFileSync(join(cwd, name), await (await fetch(`${server.url}/clients/${name}`)).text());
  }
});

afterAll(async () => {
  busy.close();
  await server.stop();
  rmSync(cwd, { recursive: true });
});

it.each([
  ['Python', (...given) => run(PYTHON, join(CHECKS, 'check_client.py'), ...given)],
  [
    'Octave',
    (...given) =>
      run('octave', '--quiet', '--norc', '--path', CHECKS, '--eval', `check_client('${given.join("', '")}')`),
  ],
])('the %s client passes its checks, and waits as long as it is told', async (_, check) => {
  arrivals.length = 0;
  await check(server.url, `http://127.0.0.1:${busy.address().port}`, TOKEN);
  expect(arrivals).toHaveLength(3);
  for (const k of [1, 2]) expect(arrivals[k] - arrivals[k - 1]).toBeGreaterThan(900);
});

const IN_PYTHON = `
import numpy as np
from beamcheck import implement

def select(H):
    print("debug text", end="")
    return {"feedback": {"index": np.argmax((abs(H) ** 2).sum(0)) + OFFSET}}

def strongest(H, streams, **others):
    return {"precoder": np.linalg.svd(H)[2].conj().swapaxes(-1, -2)[..., :streams]}

implement({"sdt": {"feedback": select, "precoder": lambda nt, feedback: {"precoder": np.eye(nt)[:, [feedback.index]]}},
           "svd": strongest}, name="mine", only={"sdt": {"combiner": ["mrc"]}})
`;

const IN_MATLAB = `
1;
function answer = choose(H, parameters)
  [~, best] = max(sum(abs(H) .^ 2, 1));
  answer.feedback.index = best - 1 + OFFSET;
end
function answer = strongest(H, parameters)
  [~, ~, V] = svd(H);
  answer.precoder = V(:, 1:parameters.streams);
end
sdt = struct('feedback', @choose, 'precoder', @(request) struct('precoder', double((0:request.nt - 1)' == request.feedback.index)));
beamcheck('implement', {'sdt', sdt, 'svd', @strongest}, 'name', 'mine', 'only', struct('sdt', struct('combiner', {{'mrc'}})));
`;

it('implement gives a Python function its parameters in snake_case too', async () => {
  const source = `
from beamcheck import implement

def report(H, snr_db=None):
    raise ValueError(f"snr_db is {snr_db}")

implement({"lte-downlink": report}, only={"*": {"snrDb": [7], "required": ["snrDb"]}})
`;
  writeFileSync(join(cwd, 'snake.py'), source);
  const filters = ['lte-downlink/feedback/top-up*/000'];
  const { results } = await runSuite({ exec: `cd ${cwd} && ${PYTHON} snake.py` }, { filters });
  expect(results.map(({ reason }) => reason)).toEqual([expect.stringContaining('snr_db is 7')]);
});

it.each([
  ['mine.py', IN_PYTHON, PYTHON],
  ['mine.m', IN_MATLAB, 'octave --quiet --norc'],
])('implement makes %s an implementation', async (name, source, interpreter) => {
  const runWith = (offset, filters) => {
    writeFileSync(join(cwd, name), source.replace('OFFSET', offset));
    return runSuite({ exec: `cd ${cwd} && ${interpreter} ${name}`, timeoutSeconds: 60 }, { filters });
  };
  const { verdict, results, notes } = await runWith('0', ['{sdt,svd}/{feedback,precoder}']);
  const passed = new Set(
    results.filter(({ status }) => status === 'passed').map(({ id }) => id.split('/', 2).join('/')),
  );
  expect([verdict, notes, [...passed].sort()]).toEqual([
    'conforms',
    [],
    ['sdt/feedback', 'sdt/precoder', 'svd/feedback'],
  ]);
  expect((await runWith('1', ['sdt/feedback/2x4*'])).verdict).toBe('does-not-conform');
  const [broken] = (await runWith('undefined_name', ['sdt/feedback/2x4*'])).results.filter(
    ({ status }) => status === 'failed',
  );
  expect(broken.reason).toMatch(/undefined_name.*, line \d\)/);
});
