// One output of a command. It is written as a draft, which takes the file's name only once it is whole.

import { randomBytes } from 'node:crypto';
import {
  accessSync,
  close,
  constants,
  existsSync,
  fchmod,
  fsync,
  mkdirSync,
  openSync,
  rmSync,
  writeFile,
} from 'node:fs';
import { copyFile, rename } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { promisify } from 'node:util';
import { atExit } from './at-exit.ts';
import { identityOf, type Place, placeOf } from './file-identity.ts';
import { fileFailure } from './user-files.ts';

export type Write = (data: string | Uint8Array) => Promise<void>;

interface Writer {
  readonly write: Write;
  commit?(): Promise<void>;
  /** Comes last, with or without a commit. */
  release?(): Promise<void>;
}

const append = promisify(writeFile);

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function requireWritable(name: string, { path, stats }: Place): void {
  if (name === '') throw new Error('the name is empty');
  if (stats?.isDirectory() || name.endsWith('/') || name.endsWith(sep)) throw new Error('it is a folder');
  let nearest = path;
  while (!existsSync(nearest)) nearest = dirname(nearest);
  accessSync(nearest, constants.W_OK);
}

function streamWriter(stream: NodeJS.WriteStream): Writer {
  return {
    write: (data) =>
      new Promise((resolve, reject) => stream.write(data, (error) => (error ? reject(error) : resolve()))),
  };
}

/** For pipes and devices. */
function inPlaceWriter(path: string): Writer {
  const file = openSync(path, 'a');
  return { write: (data) => append(file, data), release: () => promisify(close)(file) };
}

function draftWriter({ path, stats }: Place): Writer {
  mkdirSync(dirname(path), { recursive: true });
  const isBeside = isWritable(dirname(path));
  const draft = join(isBeside ? dirname(path) : tmpdir(), `beamcheck-${randomBytes(6).toString('hex')}.part`);
  const discard = (): void => rmSync(draft, { force: true });
  const file = openSync(draft, 'wx', stats ? 0o600 : 0o666);
  const forget = atExit(discard);
  return {
    write: (data) => append(file, data),
    async commit() {
      if (stats) await promisify(fchmod)(file, Number(stats.mode) & 0o777).catch(() => undefined);
      if (stats) await promisify(fsync)(file);
      // A file in a folder that is not ours, or one mounted into a container, can be written but not replaced.
      await rename(draft, path).catch((error: NodeJS.ErrnoException) => {
        if (isBeside && error.code !== 'EBUSY' && error.code !== 'EPERM') throw error;
        return copyFile(draft, path);
      });
    },
    async release() {
      await promisify(close)(file).finally(() => {
        discard();
        forget();
      });
    },
  };
}

function writerFor(place: Place): Writer {
  const { path, stats, descriptor } = place;
  if (descriptor === 1 || descriptor === 2) return streamWriter(descriptor === 1 ? process.stdout : process.stderr);
  return descriptor !== undefined || (stats && !stats.isFile()) ? inPlaceWriter(path) : draftWriter(place);
}

/** Commands get these from `planOutputs`, which has checked them against each other and against the inputs. */
export class OutputFile {
  readonly path: string;
  readonly option: string;
  readonly identity: string | undefined;

  constructor(path: string, option: string) {
    this.path = path;
    this.option = option;
    try {
      const place = placeOf(path);
      requireWritable(path, place);
      this.identity = identityOf(place);
    } catch (error) {
      this.fail(error);
    }
  }

  write(content: string | Uint8Array): Promise<void> {
    return this.stream((write) => write(content));
  }

  /** Writes what `produce` hands over, piece by piece. If it throws, an older file stays as it was. */
  async stream<T>(produce: (write: Write) => Promise<T>): Promise<T> {
    let writer: Writer | undefined;
    // The draft starts with the first piece, so that a long computation before it has nothing to clean up.
    const onWriter = async (step: (writer: Writer) => Promise<void> | undefined): Promise<void> => {
      try {
        writer ??= writerFor(placeOf(this.path));
        await step(writer);
      } catch (error) {
        this.fail(error);
      }
    };
    try {
      const result = await produce((data) => onWriter(({ write }) => write(data)));
      await onWriter(({ commit }) => commit?.());
      return result;
    } finally {
      if (writer) await onWriter(({ release }) => release?.());
    }
  }

  private fail(error: unknown): never {
    throw fileFailure('write', this.path, this.option, error);
  }
}
