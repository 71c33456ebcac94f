// Adds the cases that the vector files lack, for all schemes or those named, and brings the manifest up to date.
// A case that is already there is never rewritten.
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { z } from 'zod';
import { serTargetSchema } from '../../conformance/error-rates/target.ts';
import { packagePath } from '../../conformance/package-root.ts';
import { reportSchema } from '../../conformance/reports/report.ts';
import { caseSchema, type Manifest, manifestSchema } from '../../conformance/vectors/format.ts';
import { loadManifest, readCaseFile } from '../../conformance/vectors/load.ts';
import { buildGroup, loadCaseSets } from './build.ts';
import type { Group } from './group.ts';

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

const schemes = process.argv.slice(2);
const caseSets = await loadCaseSets();
const groups = caseSets
  .flatMap((set) => set.groups)
  .filter(({ scheme }) => !schemes.length || schemes.includes(scheme));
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
const flags = Object.fromEntries(caseSets.flatMap((set) => Object.entries(set.flags ?? {})).sort());
writeJson('manifest.json', { ...loadManifest(), flags, files: describeFiles() });
