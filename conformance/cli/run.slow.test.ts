import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { reportSchema } from '../suite/reports/report.ts';
import { scratchFolder } from '../suite/runner/testing/scratch.ts';
import { isAlive } from '../suite/transports/testing/questions.ts';
import { packagePath } from '../system/package-root.ts';
import { beamcheck } from '../testing/command.ts';

const scratch = scratchFolder();
const run = (...words) => beamcheck(['run', ...words], { cwd: scratch.path });
const read = (name) => readFileSync(join(scratch.path, name), 'utf8');

/** Always chooses antenna 0. */
function lazy(flush) {
  const script = `import json, sys
for line in sys.stdin:
    response = {"schemes": ["sdt"], "operations": ["feedback"], "feedback": {"index": 0}}
    print(json.dumps({"id": json.loads(line)["id"], "response": response}), flush=${flush})`;
  return `env -u PYTHONUNBUFFERED /usr/bin/python3 ${scratch.write(script)}`;
}

describe('beamcheck run', () => {
  it('exits with 1 on failures, writes its reports, and exits with 0 once the failures are known', async () => {
    const exec = ['--exec', lazy('True')];
    scratch.write('qegt/feedback\nsdt/gone\n', 'known.txt');
    const files = [
      '--json',
      'out/r.json',
      '--junit',
      'r.xml',
      '--html',
      'r.html',
      '--write-known-failures',
      'known.txt',
    ];
    const first = await run(...exec, '--filter', 'sdt', ...files);
    expect([first.status, first.stderr]).toEqual([1, '']);
    const { summary } = reportSchema.parse(JSON.parse(read('out/r.json')));
    expect(read('r.xml')).toContain(`failures="${summary.failed}"`);
    expect(read('r.html')).toContain(`${summary.failed} failed`);
    expect(read('known.txt')).toContain('qegt/feedback\n');
    const second = await run(...exec, '--filter', 'sdt', '--known-failures', 'known.txt');
    expect([second.status, second.stdout]).toEqual([0, expect.stringContaining(`${summary.failed} known failures`)]);
  });

  it('tells Python code to flush', async () => {
    const { status, stderr } = await run('--exec', lazy('False'), '--timeout', '2');
    expect([status, stderr]).toEqual([2, expect.stringContaining('flush=True')]);
  });

  it.for([
    [[], /exactly one of/],
    [['--exec', 'a', '--answers', 'b'], /exactly one of/],
    [['--answers', 'missing.csv'], /no such file/],
    [['--answers', 'a', '--json', './a'], /is an input/],
    [['--answers', 'a', '--fresh', '3'], /--seed/],
    [['--exec', 'a', '--precision', 'half'], /double, single, fixed16/],
  ])('exits with 2 on %j', async ([words, message]) => {
    const { status, stderr } = await run(...words);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });

  it.for([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('leaves no process behind on %s', async ([signal, status]) => {
    const pidFile = scratch.write('');
    const exec = `trap '' INT TERM; sleep 600 & echo $! > ${pidFile}; wait`;
    const runner = spawn(process.execPath, [packagePath('conformance', 'cli', 'main.ts'), 'run', '--exec', exec]);
    await vi.waitFor(() => expect(readFileSync(pidFile, 'utf8')).toMatch(/\n/), 60_000);
    const pid = Number(readFileSync(pidFile, 'utf8'));
    expect(isAlive(pid)).toBe(true);
    runner.kill(signal);
    expect((await once(runner, 'exit'))[0]).toBe(status);
    await vi.waitFor(() => expect(isAlive(pid)).toBe(false), 10_000);
  });
});
