// Standard output, whose reader may leave early, as `head` does.

import { once } from 'node:events';

let isClosed = false;

/** Whether printing has become pointless. A command that has no file to write may then stop. */
export function isOutputClosed(): boolean {
  return isClosed;
}

/** A closed pipe is no fault and ends nothing, so files still get written. Any other failure goes to `onFailure`. */
export function guardStandardStreams(onFailure: (error: Error) => void): void {
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (!isClosed && error.code !== 'EPIPE') onFailure(error);
    isClosed = true;
  });
}

/** Waits for a slow reader, so that long output does not pile up in memory. */
export async function print(data: string | Uint8Array): Promise<void> {
  if (!isClosed && !process.stdout.write(data)) await once(process.stdout, 'drain').catch(() => undefined);
}
