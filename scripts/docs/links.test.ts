import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '../../conformance/system/package-root.ts';
import { SCHEMES } from '../../worker/schemes/registry.ts';
import { PAGES } from './testing/pages.ts';

const prose = (text) => text.replace(/^```.*?^```$/gms, '');
const linksOf = ({ path, text }) =>
  [
    ...prose(text)
      .replace(/`[^`\n]*`/g, '``')
      .matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)/g),
  ].map(([, file, anchor]) => ({
    target: file ? join(dirname(path), file) : path,
    anchor,
  }));

function anchorsOf(path) {
  const headings = prose(PAGES.find((page) => page.path === path)?.text ?? '').matchAll(/^#+ (.*)$/gm);
  return [...headings].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

it('has no broken link', () => {
  const isBroken = ({ target, anchor }) =>
    !existsSync(packagePath(target)) || (anchor && !anchorsOf(target).includes(anchor));
  expect(
    PAGES.flatMap((page) =>
      linksOf(page)
        .filter(isBroken)
        .map((link) => ({ page: page.path, ...link })),
    ),
  ).toEqual([]);
});

it('lists every page in the README or with the schemes, and every scheme there', () => {
  const indexes = PAGES.filter(({ path }) => path.endsWith('README.md'));
  const listed = ['README.md', ...indexes.flatMap(linksOf).map(({ target }) => target)];
  expect(PAGES.map(({ path }) => path).filter((path) => !listed.includes(path))).toEqual([]);
  for (const { text } of indexes)
    expect(SCHEMES.map(({ id }) => id).filter((id) => !text.includes(`\`${id}\``))).toEqual([]);
});
