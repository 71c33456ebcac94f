import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { packagePath } from '../../conformance/system/package-root.ts';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

function noticeOf(folder: string): { title: string; text: string } {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  const title = `${name} ${version}`;
  if (texts.length > 0) return { title, text: texts.join('\n\n') };
  const inReadme = readdirSync(folder)
    .filter((file) => /^readme/i.test(file))
    .map((file) => /^#+ licen[cs]e\b(.*copyright.*)/ims.exec(readFileSync(join(folder, file), 'utf8'))?.[1]);
  if (!license) throw new Error(`${title} is bundled, but states no licence.`);
  return {
    title,
    text: inReadme[0]?.trim() ?? `${license} licence. Author: ${author?.name ?? author ?? 'not stated'}.`,
  };
}

/** The licence of every package that one of the bundled files comes from. Packages share an identical text. */
export function licenceNotices(bundled: readonly string[]): string {
  const folders = new Set(bundled.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []));
  const titlesByText = new Map<string, string>();
  for (const folder of [...folders].sort()) {
    const { title, text } = noticeOf(resolve(packagePath(), folder));
    titlesByText.set(text, `${titlesByText.get(text) ?? ''}${title}\n`);
  }
  const sections = [...titlesByText].map(([text, titles]) => `${titles}\n${text}\n`);
  return ['The files beside this one include the following packages.\n', ...sections].join(`\n${'='.repeat(80)}\n\n`);
}
