import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import type { OutputFile } from 'esbuild';
import { packagePath } from '../../conformance/system/package-root.ts';

/** Each file's content, by its path inside a folder. */
export type Files = Map<string, string | Uint8Array>;

/** Every file under a folder, as sorted relative paths with forward slashes. */
export function filesUnder(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relativePath(folder, join(entry.parentPath, entry.name)))
    .sort();
}

function relativePath(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/');
}

export function bundledFiles(folder: string, outputs: readonly OutputFile[]): Files {
  return new Map(outputs.map(({ path, contents }) => [relativePath(folder, path), contents]));
}

/** By renaming, so that a reader, or another build that runs at the same time, never sees half a file. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  if (existsSync(path) && readFileSync(path).equals(Buffer.from(content))) return;
  mkdirSync(dirname(path), { recursive: true });
  const draft = packagePath('dist', `.${randomUUID()}`);
  writeFileSync(draft, content);
  renameSync(draft, path);
}

/** Makes the folder hold exactly these files, and touches none that is already right. */
export function writeFolder(folder: string, files: Files): void {
  for (const [path, content] of files) writeWhole(join(folder, path), content);
  for (const path of filesUnder(folder)) if (!files.has(path)) rmSync(join(folder, path), { force: true });
}
