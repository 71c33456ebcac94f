import { spawn } from 'node:child_process';
import { packagePath } from '../system/package-root.ts';

/** Runs the `beamcheck` command from source, as a user would. */
export function beamcheck(args, { cwd, input, env } = {}) {
  const child = spawn(process.execPath, [packagePath('conformance', 'cli', 'main.ts'), ...args], {
    cwd,
    env: { ...process.env, ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  }
  child.stdin.end(input);
  return new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output })));
}
