import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'vectors', 'codebooks'))) return folder;
  if (dirname(folder) === folder) throw new Error('The vectors folder is missing. Install beamcheck again.');
  return findRoot(dirname(folder));
}

/** A path inside the package, whether this code runs from a checkout or from the bundle. */
export function packagePath(...parts: string[]): string {
  return join(findRoot(dirname(fileURLToPath(import.meta.url))), ...parts);
}
