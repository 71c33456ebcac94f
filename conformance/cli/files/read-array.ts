// Reads an array from a path or from standard input: the formats of the server, and HDF5 and .xlsx as well.

import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import {
  type ArrayFile,
  Budget,
  type FileOptions,
  gunzip,
  isGzip,
  readArrayFile,
  readOpenFile,
} from '../../../worker/entry/formats.ts';
import { excerpt, InputError } from '../../../worker/entry/messages.ts';
import { isHdf5, usingHdf5 } from './hdf5.ts';
import { chooseSheet, isWorkbook, readSheets, sheetAsText } from './xlsx.ts';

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

/** The content without gzip around it. A workbook's sheet becomes text, and `sheet` tells which. */
export async function unpack(
  packed: Uint8Array,
  { variable, maxElements }: FileOptions = {},
): Promise<{ bytes: Uint8Array; sheet?: Pick<ArrayFile, 'variable' | 'variables'> }> {
  const budget = new Budget(maxElements);
  const bytes = isGzip(packed) ? gunzip(packed, budget) : packed;
  if (!isWorkbook(bytes, budget)) return { bytes };
  const sheets = await readSheets(bytes, budget);
  const chosen = chooseSheet(sheets, variable);
  const variables = sheets.map(({ name, rows }) => ({ name: excerpt(name), holds: `a sheet of ${rows.length} rows` }));
  return { bytes: sheetAsText(chosen), sheet: { variable: chosen.name, variables } };
}

export async function readAnyArray(packed: Uint8Array, options: FileOptions = {}): Promise<ArrayFile> {
  if (options.dtype) return readArrayFile(packed, options);
  const { bytes, sheet } = await unpack(packed, options);
  if (sheet) return { ...readArrayFile(bytes, { ...options, variable: undefined }), format: 'xlsx', ...sheet };
  const budget = new Budget(options.maxElements);
  return isHdf5(bytes)
    ? usingHdf5(bytes, budget, (file) => readOpenFile(file, options, budget))
    : readArrayFile(bytes, options);
}

export async function readArrayAt(path: string, options: FileOptions = {}): Promise<ArrayFile> {
  return readAnyArray(await readInput(path, 'channel'), options);
}
