// Writes the vectors folder. A released case, or a target that is already there, is never rewritten.

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { z } from 'zod';
import { reportSchema } from '../suite/reports/report.ts';
import { caseSchema, type Manifest, manifestSchema, versionOf } from '../suite/vectors/format.ts';
import { loadManifest, readCaseFile } from '../suite/vectors/load.ts';
import { serTargetSchema } from '../suite/vectors/ser-target.ts';
import { packagePath } from '../system/package-root.ts';
import { buildGroup } from './build-cases.ts';
import { buildTarget } from './build-target.ts';
import type { Group } from './kit/group.ts';
import { CASE_SETS, TARGET_DRAFTS } from './registry.ts';

/** The version that new cases join. Raise it once it has been released. */
const OPEN_VERSION = 2;

/** The lines of released versions stay as they are. Every other group is built anew, as part of the open version. */
function writeCases(path: string, groups: readonly Group[]): void {
  const file = packagePath('vectors', path);
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n').filter(Boolean) : [];
  const released = lines.filter((line) => versionOf(JSON.parse(line)) < OPEN_VERSION);
  const closed = new Set(released.map((line) => JSON.parse(line).id.split('/')[2]));
  const added = groups.filter(({ name }) => !closed.has(name)).flatMap(buildGroup);
  const written = [...released, ...added.map((each) => JSON.stringify({ ...each, since: OPEN_VERSION }))];
  if (written.length === 0 || written.join() === lines.join()) return;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `${written.join('\n')}\n`);
  console.log(`${path}: ${added.length} cases of version ${OPEN_VERSION}`);
}

function writeJson(path: string, value: unknown): void {
  mkdirSync(dirname(packagePath('vectors', path)), { recursive: true });
  writeFileSync(packagePath('vectors', path), `${JSON.stringify(value, null, 2)}\n`);
}

function describeFiles(): Manifest['files'] {
  const paths = readdirSync(packagePath('vectors'), { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll(sep, '/'))
    .filter((path) => /\.jsonl?$/.test(path) && path !== 'manifest.json');
  const describe = (path: string): Manifest['files'][string] => ({
    sha256: createHash('sha256')
      .update(readFileSync(packagePath('vectors', path)))
      .digest('hex'),
    cases: path.endsWith('.jsonl') ? readCaseFile(path).length : undefined,
  });
  return Object.fromEntries(paths.sort().map((path) => [path, describe(path)]));
}

/** Writes the open version's cases, for the named schemes or else all, and brings the manifest up to date. */
export function writeVectors(schemes: readonly string[]): void {
  const groups = CASE_SETS.flatMap((set) => set.groups).filter(
    ({ scheme }) => !schemes.length || schemes.includes(scheme),
  );
  const fileOf = ({ scheme, operation }: Group): string => `${scheme}/${operation}.jsonl`;
  for (const path of new Set(groups.map(fileOf)))
    writeCases(
      path,
      groups.filter((group) => fileOf(group) === path),
    );

  writeJson('schemas/case.schema.json', z.toJSONSchema(caseSchema));
  writeJson('schemas/manifest.schema.json', z.toJSONSchema(manifestSchema));
  writeJson('schemas/report.schema.json', z.toJSONSchema(reportSchema));
  writeJson('schemas/target.schema.json', z.toJSONSchema(serTargetSchema));
  const flags = Object.fromEntries(CASE_SETS.flatMap((set) => Object.entries(set.flags ?? {})).sort());
  writeJson('manifest.json', { ...loadManifest(), version: String(OPEN_VERSION), flags, files: describeFiles() });
}

/** Adds the error-rate targets that vectors/targets lacks. */
export function writeTargets(): void {
  for (const draft of TARGET_DRAFTS) {
    const path = `targets/${draft.id.replace('/ser/', '.')}.json`;
    if (existsSync(packagePath('vectors', path))) continue;
    writeJson(path, buildTarget(draft));
    console.log(`Added ${draft.id}`);
  }
}
