import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** A folder that goes when the test file is done. */
export function scratchFolder() {
  const path = mkdtempSync(join(tmpdir(), 'beamcheck-'));
  afterAll(() => rmSync(path, { recursive: true, force: true }));
  let files = 0;
  return {
    path,
    /** Returns the file's path. */
    write(content, name = `file-${files++}`) {
      writeFileSync(join(path, name), content);
      return join(path, name);
    },
  };
}

export function jsonLines(values) {
  return values.map((value) => `${JSON.stringify(value)}\n`).join('');
}
