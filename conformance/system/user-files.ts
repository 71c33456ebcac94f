import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../worker/input-error.ts';
import { excerpt } from '../../worker/wording.ts';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is a file',
  EEXIST: 'a part of the path is a file',
  EACCES: 'permission is denied',
};

function onFile<T>(verb: string, path: string, option: string | undefined, step: () => T): T {
  try {
    return step();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const origin = option ? ` (--${option})` : '';
    throw new InputError(
      option ?? 'file',
      `Cannot ${verb} "${excerpt(path, 200)}"${origin}: ${CAUSES[code] ?? message}.`,
    );
  }
}

/** `option` is the one that named the file, if one did. */
export function readUserFile(path: string, option?: string): Uint8Array {
  return onFile('read', path, option, () => readFileSync(path));
}

export function writeUserFile(path: string, option: string, content: string | Uint8Array): void {
  onFile('write', path, option, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  });
}
