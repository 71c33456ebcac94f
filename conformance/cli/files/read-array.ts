import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { type ArrayFile, type FileOptions, readArrayFile, readOpenFile } from '../../../worker/formats/array-file.ts';
import { Budget } from '../../../worker/formats/core/budget.ts';
import { isMat73, matFile, type OpenFile } from '../../../worker/formats/open-file.ts';
import { InputError } from '../../../worker/input-error.ts';
import { excerpt } from '../../../worker/wording.ts';
import { withMat73 } from './mat73.ts';

export const STANDARD_INPUT = '-';

const FAULTS: Record<string, string> = {
  ENOENT: 'it, or its folder, does not exist',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  ENOSPC: 'the disk is full',
  ERR_FS_FILE_TOO_LARGE: 'it holds 2 GB or more',
};

/** A failure of the file system, in the user's terms. */
export function fileError(field: string, verb: string, path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError(field, `Cannot ${verb} ${excerpt(path, 200)}: ${FAULTS[code] ?? excerpt(message, 200)}.`);
}

export function readInput(path: string, field: string): Promise<Uint8Array> {
  return (path === STANDARD_INPUT ? buffer(process.stdin) : readFile(path)).catch((error: unknown) => {
    throw fileError(field, 'read', path, error);
  });
}

/** `readArrayFile`, with MATLAB's v7.3 files as well. */
export async function readAnyArray(bytes: Uint8Array, options: FileOptions = {}): Promise<ArrayFile> {
  if (!isMat73(bytes)) return readArrayFile(bytes, options);
  const budget = new Budget(options.maxElements);
  return usingMat73(bytes, budget, (file) => readOpenFile(file, options, budget));
}

export async function readArrayAt(path: string, options: FileOptions = {}): Promise<ArrayFile> {
  return readAnyArray(await readInput(path, 'channel'), options);
}

/** The HDF5 library needs a file that it can seek in, which a pipe is not. */
export async function usingMat73<T>(bytes: Uint8Array, budget: Budget, use: (file: OpenFile) => T): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'beamcheck-'));
  try {
    const copy = join(folder, 'channel.mat');
    await writeFile(copy, bytes);
    return await withMat73(copy, budget, (variables) => use(matFile(variables)));
  } finally {
    await rm(folder, { recursive: true });
  }
}
