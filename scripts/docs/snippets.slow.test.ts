import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { packagePath } from '../../conformance/system/package-root.ts';
import { largestDifference } from '../../worker/testing/requests.ts';
import { writeOctaveWebFunctions } from '../testing/octave-web.ts';
import { startWorker } from '../testing/workerd.ts';
import { missingFrom } from './testing/excerpt.ts';
import { PAGES } from './testing/pages.ts';

/**
 * `console` is for the commands that install and start beamcheck, which CI and the package's tests run.
 * `output` is an excerpt of what the snippet before it prints.
 */
const NOT_RUN = ['text', 'json', 'console', 'output'];

/** A snippet may use what earlier ones in its language defined, so `source` gets those too. */
const RUNNERS = {
  sh: { file: 'snippet.sh', source: (code) => code, command: 'bash -eo pipefail snippet.sh' },
  python: { file: 'snippet.py', source: (code, earlier) => earlier + code, command: 'python3 snippet.py' },
  matlab: {
    file: 'snippet.m',
    source: (code, earlier) => earlier + code,
    command: 'octave --no-gui --norc --quiet snippet.m',
  },
  // In a folder of its own, so with Octave's own webwrite.
  octave: {
    file: 'snippet.m',
    source: (code) => code,
    command: 'mkdir -p plain && cd plain && octave --no-gui --norc --quiet ../snippet.m',
  },
  js: { file: 'snippet.mjs', source: (code) => code, command: 'node snippet.mjs' },
  verilog: {
    file: 'snippet.v',
    source: (code) => `module snippet;\n${code}endmodule\n`,
    command: 'iverilog -o snippet snippet.v && ! vvp snippet | grep -E "ERROR|WARNING"',
  },
};

const scratch = mkdtempSync(join(tmpdir(), 'beamcheck-docs-'));
const which = (name) => execFileSync('sh', ['-c', 'command -v "$0"', name], { encoding: 'utf8' }).trim();
let worker;

beforeAll(async () => {
  worker = await startWorker();
  const commands = {
    beamcheck: `"${process.execPath}" "${packagePath('conformance', 'cli', 'main.ts')}"`,
    python3: `"${which(process.env.BEAMCHECK_PYTHON ?? 'python3')}"`,
    // An error status from beamcheck's own server must fail the snippet.
    curl: `"${which('curl')}" $(case "$*" in *${new URL(worker.url).host}*) echo --fail-with-body;; esac)`,
  };
  mkdirSync(join(scratch, 'bin'));
  for (const [name, command] of Object.entries(commands)) {
    writeFileSync(join(scratch, 'bin', name), `#!/bin/sh\nexec ${command} "$@"\n`, { mode: 0o755 });
  }
  const library = join(scratch, 'node_modules', 'beamcheck');
  mkdirSync(library, { recursive: true });
  writeFileSync(join(library, 'package.json'), '{"type": "module", "exports": "./library.ts"}');
  symlinkSync(packagePath('conformance', 'library', 'index.ts'), join(library, 'library.ts'));
});

afterAll(async () => {
  await worker.stop();
  rmSync(scratch, { recursive: true, force: true });
});

it.each(PAGES.filter(({ blocks }) => blocks.length > 0))('runs every snippet of $path', async ({ blocks }) => {
  const cwd = mkdtempSync(join(scratch, 'page-'));
  const env = {
    ...process.env,
    PATH: `${join(scratch, 'bin')}:${process.env.PATH}`,
    PYTHONPATH: packagePath('conformance', 'clients'),
    PYTHONDONTWRITEBYTECODE: '1',
    no_proxy: '*',
  };
  writeOctaveWebFunctions(cwd);
  const earlier = {};
  let printed = '';
  for (const [position, { language, code: written }] of blocks.entries()) {
    if (language === 'output') expect.soft(missingFrom(printed, written), printed).toBeUndefined();
    if (NOT_RUN.includes(language)) continue;
    expect(Object.keys(RUNNERS)).toContain(language);
    const code = written.replaceAll('localhost:8787', new URL(worker.url).host);
    const { file, source, command } = RUNNERS[language];
    writeFileSync(join(cwd, file), source(code, earlier[language] ?? ''));
    earlier[language] = (earlier[language] ?? '') + code;
    const next = blocks[position + 1];
    // A reader sees warnings among the other lines.
    const line = next?.language === 'output' ? `exec 2>&1; ${command}` : command;
    const { stdout } = await promisify(execFile)('bash', ['-c', line], { cwd, env, maxBuffer: 2 ** 26 }).catch(
      (error) => {
        throw new Error(`${code}\n${error.stdout}\n${error.stderr}`);
      },
    );
    printed = stdout;
    // JSON straight after a curl call is its answer.
    const shown = code.startsWith('curl') && next?.language === 'json' && next.code;
    if (shown) expect(largestDifference(JSON.parse(shown), JSON.parse(stdout))).toBeLessThan(1e-12);
  }
});
