import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { SCHEMES } from '../../worker/schemes/registry.ts';
import { ask, verdictOn } from '../../worker/testing/requests.ts';
import { onGrid } from '../suite/vectors/channels.ts';
import { loadCases, loadManifest } from '../suite/vectors/load.ts';
import { packagePath } from '../system/package-root.ts';
import { firstDifference } from './build-cases.ts';

const manifest = loadManifest();
const cases = loadCases();
const valid = cases.filter(({ expected }) => !expected.error);

describe('the manifest', () => {
  const files = Object.entries(manifest.files).map(([path, entry]) => ({
    path,
    entry,
    bytes: readFileSync(packagePath('vectors', path)),
  }));

  it('has the checksum of every file, and they stay under 16 MB', () => {
    const present = readdirSync(packagePath('vectors'), { recursive: true }).filter((path) => /\.jsonl?$/.test(path));
    expect(present.sort()).toEqual([...Object.keys(manifest.files), 'manifest.json'].sort());
    for (const { path, entry, bytes } of files)
      expect([path, createHash('sha256').update(bytes).digest('hex')]).toEqual([path, entry.sha256]);
    expect(files.reduce((total, { bytes }) => total + bytes.length, 0)).toBeLessThan(16e6);
  });

  it('explains exactly the flags in use', () => {
    expect([...new Set(cases.flatMap(({ flags }) => flags))].sort()).toEqual(Object.keys(manifest.flags).sort());
  });
});

it('gives each case its own id, and each scheme both sides', () => {
  expect(new Set(cases.map(({ id }) => id)).size).toBe(cases.length);
  const covered = new Set(valid.map(({ scheme, operation }) => `${scheme}/${operation}`));
  expect(
    SCHEMES.flatMap(({ id }) => [`${id}/feedback`, `${id}/precoder`]).filter((route) => !covered.has(route)),
  ).toEqual([]);
});

it('keeps channels exact in 16 bits, unless a case is about scale or is printed', () => {
  const plain = valid.filter(
    ({ request, origin, flags }) => request.channel && origin !== 'paper' && !flags.includes('scale'),
  );
  const offGrid = plain.filter(({ request: { channel } }) =>
    [channel.re, channel.im].flat(4).some((x) => onGrid(x) !== x),
  );
  expect(offGrid.map(({ id }) => id)).toEqual([]);
});

// Stored indices must keep their meaning, so passing the grader is not enough.
it('still gets its stored answer from the reference, and that answer passes', () => {
  const faults = valid.flatMap(({ id, scheme, operation, request, expected }) => {
    const { acceptable, acceptableAt, margin, ...answer } = expected;
    const { verdict, reason } = verdictOn(scheme, operation, request, answer);
    const fault =
      firstDifference(answer, ask(scheme, operation, request), 1e-8) ?? (verdict === 'pass' ? undefined : reason);
    return fault ? `${id}: ${fault}` : [];
  });
  expect(faults).toEqual([]);
});
