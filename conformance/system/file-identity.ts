// Which file a path means. Links and redirections give one file many names.

import { type BigIntStats, fstatSync, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';

const DESCRIPTOR = /^\/(?:dev|proc\/\d+)\/fd\/(\d+)$/;
const IGNORES_CASE = process.platform === 'darwin' || process.platform === 'win32';

export interface Place {
  /** With its links followed, also to a file that does not exist yet. */
  readonly path: string;
  readonly stats?: BigIntStats;
  /** For a name such as /dev/stdout, which means a descriptor and not the file behind it. */
  readonly descriptor?: number;
}

function statsOf(path: string): BigIntStats | undefined {
  return statSync(path, { bigint: true, throwIfNoEntry: false });
}

function realFolder(folder: string): string {
  return statsOf(folder) || dirname(folder) === folder ? realpathSync.native(folder) : placeOf(folder).path;
}

export function placeOf(name: string): Place {
  // This throws on a loop of links, so the recursion ends.
  const stats = statsOf(name);
  const path = join(realFolder(dirname(name)), basename(name));
  const descriptor = DESCRIPTOR.exec(path)?.[1];
  if (descriptor) return { path, stats, descriptor: Number(descriptor) };
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return { path, stats: stats ?? statsOf(path) };
  const link = readlinkSync(path);
  return placeOf(isAbsolute(link) ? link : dirname(path) + sep + link);
}

/** Equal for all names of one file. A pipe or a device has none, since writing to it overwrites nothing. */
export function identityOf({ path, stats }: Place): string | undefined {
  if (!stats) return IGNORES_CASE ? path.toLowerCase() : path;
  return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
}

/** `-` is standard input. A path that cannot be followed has none; its reader will say why. */
export function inputIdentity(path: string): string | undefined {
  try {
    return identityOf(path === '-' ? { path, stats: fstatSync(0, { bigint: true }) } : placeOf(path));
  } catch {
    return undefined;
  }
}
