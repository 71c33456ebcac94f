// The one way in which commands write files: name them all before the work starts, then write each.

import { excerpt, InputError } from '../../worker/entry/messages.ts';
import { inputIdentity } from './file-identity.ts';
import { OutputFile } from './output-file.ts';

export type { Write } from './output-file.ts';
export type { OutputFile };

/** The paths that a command reads, with `-` for standard input. */
type Inputs = readonly (string | undefined)[];

function refuseClashes(files: readonly OutputFile[], inputs: Inputs): void {
  const read = new Set(inputs.map((path) => path && inputIdentity(path)));
  const written = new Map<string, OutputFile>();
  for (const file of files) {
    const { identity, option } = file;
    if (identity === undefined) continue;
    const name = `"${excerpt(file.path, 200)}"`;
    if (read.has(identity)) throw new InputError(option, `${name} is an input. Give --${option} another name.`);
    const other = written.get(identity);
    if (other) {
      throw new InputError(option, `--${other.option} and --${option} name the same file, ${name}. Give each its own.`);
    }
    written.set(identity, file);
  }
}

/**
 * Takes each flag's value under the flag's name, and gives a file for each that is a path. Refuses a path that cannot
 * be written, or that is an input or another output under any name.
 */
export function planOutputs<Flag extends string>(
  paths: Readonly<Record<Flag, string | boolean | undefined>>,
  inputs: Inputs,
): Partial<Record<Flag, OutputFile>> {
  const files = Object.entries(paths).flatMap(([flag, path]) =>
    typeof path === 'string' ? new OutputFile(path, flag) : [],
  );
  refuseClashes(files, inputs);
  return Object.fromEntries(files.map((file) => [file.option, file])) as Partial<Record<Flag, OutputFile>>;
}

/** Plans and writes, in one step, the files that one flag stands for: their contents by path. */
export async function writeOutputs(
  flag: string,
  contents: Readonly<Record<string, string | Uint8Array>>,
  inputs: Inputs = [],
): Promise<void> {
  const files = Object.keys(contents).map((path) => new OutputFile(path, flag));
  refuseClashes(files, inputs);
  for (const file of files) await file.write(contents[file.path]);
}

/** For an output that may also be an input, because the command updates it. */
export function isSameFile(one: string | undefined, other: string | undefined): boolean {
  const identity = one && inputIdentity(one);
  return Boolean(identity) && identity === (other && inputIdentity(other));
}
