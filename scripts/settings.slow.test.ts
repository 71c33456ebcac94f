import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { unstable_readConfig } from 'wrangler';
import { packagePath } from '../conformance/system/package-root.ts';

it('keeps the bytes of a vector file in a checkout that wants CRLF', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'beamcheck-crlf-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const git = (...words) => execFileSync('git', ['-c', 'core.autocrlf=true', ...words], { cwd, stdio: 'pipe' });
  const vectors = packagePath('vectors', 'sdt', 'precoder.jsonl');
  copyFileSync(packagePath('.gitattributes'), join(cwd, '.gitattributes'));
  copyFileSync(vectors, join(cwd, 'a.jsonl'));
  git('init');
  git('add', '.');
  git('checkout-index', '--all', '--prefix=copy/');
  expect(readFileSync(join(cwd, 'copy', 'a.jsonl'), 'latin1')).toBe(readFileSync(vectors, 'latin1'));
});

it('deploys with logs, and with no address for older versions', () => {
  const config = unstable_readConfig({ config: packagePath('wrangler.toml') });
  expect(config).toMatchObject({ preview_urls: false, observability: { enabled: true } });
});
