import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** The path of a file in the folder of other people's data; see docs/maintainers/testing.md. */
export function outsidePath(...parts: string[]): string {
  const folder = process.env.BEAMCHECK_OUTSIDE_DATA;
  if (!folder || !existsSync(folder)) {
    throw new Error(
      'Set BEAMCHECK_OUTSIDE_DATA to the folder of outside data that docs/maintainers/testing.md describes.',
    );
  }
  return join(folder, ...parts);
}
