import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import openapiTS from 'openapi-typescript';
import { expect, it, onTestFinished } from 'vitest';
import { packagePath } from '../../conformance/system/package-root.ts';
import { npyBody } from '../../scripts/load/bodies.ts';
import { startWorker } from '../../scripts/testing/workerd.ts';

it('has an OpenAPI document from which a generated client sends a file with parameters', async () => {
  const { url, stop } = await startWorker();
  const cwd = mkdtempSync(join(tmpdir(), 'beamcheck-client-'));
  onTestFinished(() => stop().then(() => rmSync(cwd, { recursive: true })));
  const types = await openapiTS(await (await fetch(`${url}/openapi.json`)).json(), {
    transform: ({ type, format }) => (type === 'string' && format === 'binary' ? 'Blob' : undefined),
  });
  writeFileSync(join(cwd, 'api.d.mts'), types);
  copyFileSync(new URL('testing/generated-client.ts', import.meta.url), join(cwd, 'client.mts'));
  symlinkSync(packagePath('node_modules'), join(cwd, 'node_modules'));
  const file = npyBody(3, 4, 2);
  writeFileSync(join(cwd, 'H.npy'), file);
  const node = (...words) => {
    const { stdout, stderr } = spawnSync(process.execPath, words, { cwd, encoding: 'utf8' });
    return stdout + stderr;
  };
  const flags = ['--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext', '--types', 'node'];
  expect(node(packagePath('node_modules', 'typescript', 'bin', 'tsc'), ...flags, 'client.mts')).toBe('');

  const byHand = async (route) => (await fetch(`${url}/v1/${route}`, { method: 'POST', body: file })).json();
  const [feedback, comparison] = JSON.parse(node('client.mts', url));
  expect(feedback).toMatchObject({ nr: 2, nt: 4, batchShape: [3] });
  expect(feedback).toEqual(await byHand('qegt/feedback?bits=5&axes=batch,tx,rx'));
  expect(comparison).toEqual(await byHand('compare?schemes=[{"scheme":"sdt"},{"scheme":"mrt"}]&axes=batch,tx,rx'));
  expect(comparison.results).toHaveLength(3);
});
