import { readdirSync, readFileSync } from 'node:fs';
import { packagePath } from '../../../conformance/system/package-root.ts';

const inDocs = readdirSync(packagePath('docs'), { recursive: true }).filter((name) => name.endsWith('.md'));

/** Every page of the manual, with its fenced blocks. */
export const PAGES = ['README.md', 'CONTRIBUTING.md', ...inDocs.map((name) => `docs/${name}`)].map((path) => {
  const text = readFileSync(packagePath(path), 'utf8');
  const blocks = [...text.matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(([, language, code]) => ({ language, code }));
  return { path, text, blocks };
});
