import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../conformance/system/package-root.ts';

test('builds may run at once, are skipped when nothing changed, and follow a file that comes and goes', async () => {
  const copy = mkdtempSync(join(tmpdir(), 'beamcheck-site-'));
  onTestFinished(() => rmSync(copy, { recursive: true }));
  for (const path of [
    'worker',
    'vectors',
    'scripts/build',
    'conformance/clients',
    'conformance/system/package-root.ts',
    'package.json',
    'tsconfig.json',
  ]) {
    cpSync(packagePath(path), join(copy, path), { recursive: true });
  }
  symlinkSync(packagePath('node_modules'), join(copy, 'node_modules'));
  const build = (): Promise<unknown> => promisify(execFile)(process.execPath, ['scripts/build/site.ts'], { cwd: copy });
  const built = (path: string): string => join(copy, 'dist', 'site', path);

  await Promise.all([build(), build(), build()]);
  expect(statSync(built('assets/page.js')).size).toBeGreaterThan(10_000);
  writeFileSync(built('index.html'), 'left alone');
  await build();
  expect(readFileSync(built('index.html'), 'utf8')).toBe('left alone');

  writeFileSync(join(copy, 'vectors', 'a<b.json'), '{}');
  await build();
  expect(readFileSync(built('vectors.html'), 'utf8')).toContain('>a&lt;b.json<');
  expect(readFileSync(built('vectors/a<b.json'), 'utf8')).toBe('{}');
  rmSync(join(copy, 'vectors', 'a<b.json'));
  await build();
  expect(existsSync(built('vectors/a<b.json'))).toBe(false);
});
