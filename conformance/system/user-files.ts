// Reading the files that a user names, and the file system's failures in the user's terms.

import { readFileSync } from 'node:fs';
import { excerpt, InputError } from '../../worker/entry/messages.ts';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is a file',
  EEXIST: 'a part of the path is a file',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would pass the limit on the size of a file',
  ELOOP: 'its links form a loop',
  EPIPE: 'its reader has closed it',
};

/** `option` is the one that named the file, if one did. */
export function fileFailure(verb: string, path: string, option: string | undefined, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const origin = option ? ` (--${option})` : '';
  return new InputError(
    option ?? 'file',
    `Cannot ${verb} "${excerpt(path, 200)}"${origin}: ${CAUSES[code] ?? message}.`,
  );
}

export function readUserFile(path: string, option?: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw fileFailure('read', path, option, error);
  }
}
