// What beamcheck is measured against: NumPy and C. Each times itself, after it has read its channels.
import { execFileSync, spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { packagePath } from '../../conformance/system/package-root.ts';
import { bytesOf, concatenate } from '../../worker/formats/core/numeric-array.ts';
import { writeNpy } from '../../worker/formats/numpy/write-numpy.ts';
import { asArray, type Stack } from '../../worker/math/matrix.ts';
import type { Run } from './rounds.ts';

export interface Numpy {
  /** `name` is that of a workload in peer.py. */
  prepare(name: string, channels: Stack, count?: number): Run;
  stop(): void;
}

/** Without this, glibc may return each of NumPy's temporaries to the system, and page faults slow the peer sixfold. */
const KEEP_FREED_MEMORY = { MALLOC_MMAP_THRESHOLD_: String(2 ** 25), MALLOC_TRIM_THRESHOLD_: String(2 ** 30) };

export function startNumpy(folder: string): Numpy {
  // A forced core type would keep OpenBLAS from choosing its best kernel.
  const { OPENBLAS_CORETYPE: _, OPENBLAS_L2_SIZE: __, ...environment } = process.env;
  const python = spawn(process.env.BEAMCHECK_PYTHON ?? 'python3', ['-B', packagePath('scripts', 'bench', 'peer.py')], {
    env: { ...environment, OPENBLAS_NUM_THREADS: '1', ...KEEP_FREED_MEMORY },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const replies = createInterface(python.stdout)[Symbol.asyncIterator]();
  return {
    prepare(name, channels, count) {
      const file = join(folder, `${name}.npy`);
      writeFileSync(file, writeNpy(asArray(channels)));
      return async () => {
        python.stdin.write(`${JSON.stringify({ id: name, file, count })}\n`);
        const reply = await replies.next();
        if (reply.done) throw new Error('The peer stopped. Set BEAMCHECK_PYTHON to a Python that has NumPy and SciPy.');
        return JSON.parse(reply.value);
      };
    },
    stop: () => void python.stdin.end(),
  };
}

/** `source` is a file of this folder, and then its own flags. The program gets a file for each of `inputs`. */
export function inC(folder: string, [source, ...flags]: readonly string[], inputs: readonly Stack[]): Run {
  const program = join(folder, 'program');
  const optimised = ['-O3', '-march=native', '-fno-math-errno', '-Wall', '-Wextra', '-Werror', ...flags];
  execFileSync('cc', [...optimised, '-o', program, packagePath('scripts', 'bench', source), '-lm']);
  const files = inputs.map(({ re, im }, k) => {
    const file = join(folder, `input-${k}.bin`);
    writeFileSync(file, concatenate([bytesOf(re), bytesOf(im)]));
    return file;
  });
  return async () => JSON.parse(execFileSync(program, files, { encoding: 'utf8' }));
}
