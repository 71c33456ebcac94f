import { execFileSync, spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { packagePath } from '../../conformance/system/package-root.ts';
import { bytesOf, concatenate } from '../../worker/formats/core/numeric-array.ts';
import { writeNpy } from '../../worker/formats/numpy/write-numpy.ts';
import { asArray, pageRange, type Stack } from '../../worker/math/matrix.ts';
import { storedCodebook } from '../../worker/scheme-kit/stored-codebooks.ts';
import { startBareWorker } from './bare-worker.ts';
import type { Workload } from './workloads.ts';

export interface Timing {
  readonly seconds: number;
  /** The first of them. */
  readonly results: readonly number[];
}

export interface Contender {
  /** Returns a function that runs the workload once. */
  prepare(workload: Workload, channels: Stack): () => Promise<Timing>;
  stop(): Promise<void> | void;
}

async function timed(run: () => Promise<number[]> | number[]): Promise<Timing> {
  const start = performance.now();
  const results = await run();
  return { seconds: (performance.now() - start) / 1000, results };
}

export const inNode: Contender = {
  prepare: (workload, channels) => () => timed(() => Array.from(workload.run(channels).subarray(0, 64))),
  stop() {},
};

export async function inWorkerd(folder: string): Promise<Contender> {
  const worker = await startBareWorker(packagePath('scripts', 'bench', 'worker.ts'), folder);
  const run = async (id: string): Promise<number[]> => (await fetch(new URL(id, worker.url))).json();
  return {
    prepare:
      ({ id }) =>
      () =>
        timed(() => run(id)),
    stop: worker.stop,
  };
}

/** Without this, glibc may return each of NumPy's temporaries to the system, and page faults slow the peer sixfold. */
const KEEP_FREED_MEMORY = { MALLOC_MMAP_THRESHOLD_: String(2 ** 25), MALLOC_TRIM_THRESHOLD_: String(2 ** 30) };

export function inNumpy(folder: string): Contender {
  // A forced core type would keep OpenBLAS from choosing its best kernel.
  const { OPENBLAS_CORETYPE: _, OPENBLAS_L2_SIZE: __, ...environment } = process.env;
  const python = spawn(process.env.BEAMCHECK_PYTHON ?? 'python3', [packagePath('scripts', 'bench', 'peer.py')], {
    env: { ...environment, OPENBLAS_NUM_THREADS: '1', ...KEEP_FREED_MEMORY },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const replies = createInterface(python.stdout)[Symbol.asyncIterator]();
  return {
    prepare({ id, count, peerCount }, channels) {
      const file = join(folder, 'channels.npy');
      writeFileSync(file, writeNpy(asArray(pageRange(channels, 0, Math.ceil((channels.pages * peerCount) / count)))));
      return async () => {
        python.stdin.write(`${JSON.stringify({ id, file, count: peerCount })}\n`);
        const reply = await replies.next();
        if (reply.done) throw new Error('The peer stopped. Set BEAMCHECK_PYTHON to a Python that has NumPy and SciPy.');
        return JSON.parse(reply.value);
      };
    },
    stop: () => void python.stdin.end(),
  };
}

/** For the search only. */
export function inC(folder: string): Contender {
  const program = join(folder, 'search');
  execFileSync('cc', [
    '-O3',
    '-march=native',
    '-Wall',
    '-Wextra',
    '-Werror',
    '-o',
    program,
    packagePath('scripts', 'bench', 'search.c'),
  ]);
  const save = (name: string, { re, im }: Stack): string => {
    writeFileSync(join(folder, name), concatenate([bytesOf(re), bytesOf(im)]));
    return join(folder, name);
  };
  return {
    prepare(_, channels) {
      const files = [save('channels.bin', channels), save('codewords.bin', storedCodebook('grassmannian', 4, 1, 6))];
      return async () => JSON.parse(execFileSync(program, files, { encoding: 'utf8' }));
    },
    stop() {},
  };
}
