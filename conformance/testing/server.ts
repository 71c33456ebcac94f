import { type SpawnOptions, spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import type { RunningWorker } from '../../scripts/testing/workerd.ts';
import { packagePath } from '../system/package-root.ts';

const SERVE = [process.execPath, packagePath('conformance', 'cli', 'main.ts'), 'serve', '--port', '0'];

/** Starts a command that prints "Ready on URL": by default `beamcheck serve` from source, on a free port. */
export function startServer([command, ...words] = SERVE, options: SpawnOptions = {}): Promise<RunningWorker> {
  // In a process group of its own, so that stopping it also stops what it started.
  const child = spawn(command, words, { ...options, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const closed = once(child, 'close');
  const stop = async (): Promise<void> => {
    if (child.pid && child.exitCode === null && child.signalCode === null) process.kill(-child.pid);
    await closed;
  };
  let output = '';
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        output += text;
        const url = /Ready on (http\S+)\s/.exec(stripVTControlCharacters(output))?.[1];
        if (url) resolve({ url, stop });
      });
    }
    closed.then(() => reject(new Error(`The server ended before it was ready:\n${output}`)), reject);
  });
}
