// Writes the vectors folder. A case or a target that is already there is never rewritten.

import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { z } from 'zod';
import { reportSchema } from '../suite/reports/report.ts';
import { caseSchema, type Manifest, manifestSchema } from '../suite/vectors/format.ts';
import { loadManifest, readCaseFile } from '../suite/vectors/load.ts';
import { serTargetSchema } from '../suite/vectors/ser-target.ts';
import { packagePath } from '../system/package-root.ts';
import { buildGroup } from './build-cases.ts';
import { buildTarget } from './build-target.ts';
import type { Group } from './kit/group.ts';
import { CASE_SETS, TARGET_DRAFTS } from './registry.ts';

function appendNewCases(path: string, groups: readonly Group[]): void {
  const file = packagePath('vectors', path);
  const present = new Set(existsSync(file) ? readCaseFile(path).map(({ id }) => id) : []);
  const added = groups.flatMap(buildGroup).filter(({ id }) => !present.has(id));
  if (added.length === 0) return;
  mkdirSync(dirname(file), { recursive: true });
  appendFileSync(file, added.map((each) => `${JSON.stringify(each)}\n`).join(''));
  console.log(`${path}: added ${added.length} cases`);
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

/** Adds the cases that the files lack, for the named schemes or else all, and brings the manifest up to date. */
export function writeVectors(schemes: readonly string[]): void {
  const groups = CASE_SETS.flatMap((set) => set.groups).filter(
    ({ scheme }) => !schemes.length || schemes.includes(scheme),
  );
  const fileOf = ({ scheme, operation }: Group): string => `${scheme}/${operation}.jsonl`;
  for (const path of new Set(groups.map(fileOf)))
    appendNewCases(
      path,
      groups.filter((group) => fileOf(group) === path),
    );

  writeJson('schemas/case.schema.json', z.toJSONSchema(caseSchema));
  writeJson('schemas/manifest.schema.json', z.toJSONSchema(manifestSchema));
  writeJson('schemas/report.schema.json', z.toJSONSchema(reportSchema));
  writeJson('schemas/target.schema.json', z.toJSONSchema(serTargetSchema));
  const flags = Object.fromEntries(CASE_SETS.flatMap((set) => Object.entries(set.flags ?? {})).sort());
  writeJson('manifest.json', { ...loadManifest(), flags, files: describeFiles() });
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
