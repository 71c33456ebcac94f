import { readFileSync } from 'node:fs';
import { packagePath } from '../../system/package-root.ts';
import { type Case, caseSchema, type Manifest, manifestSchema } from './format.ts';

export function loadManifest(): Manifest {
  return manifestSchema.parse(JSON.parse(readFileSync(packagePath('vectors', 'manifest.json'), 'utf8')));
}

/** `path` is relative to the vectors folder. */
export function readCaseFile(path: string): Case[] {
  const lines = readFileSync(packagePath('vectors', path), 'utf8').split('\n');
  return lines.filter((line) => line.trim()).map((line) => caseSchema.parse(JSON.parse(line)));
}

/** Every case that has not been withdrawn. */
export function loadCases(manifest = loadManifest()): Case[] {
  const withdrawn = new Set(manifest.withdrawn.map(({ id }) => id));
  const paths = Object.keys(manifest.files).filter((path) => manifest.files[path].cases !== undefined);
  return paths.flatMap(readCaseFile).filter(({ id }) => !withdrawn.has(id));
}
