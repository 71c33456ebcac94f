import { existsSync, readdirSync } from 'node:fs';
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

const linkedFrom = (pages) => pages.flatMap(linksOf).map(({ target }) => target);

it('lists every page in an index', () => {
  const listed = ['README.md', ...linkedFrom(PAGES.filter(({ path }) => path.endsWith('README.md')))];
  expect(PAGES.map(({ path }) => path).filter((path) => !listed.includes(path))).toEqual([]);
});

it.each(['README.md', 'docs/schemes/README.md'])('lists every scheme in %s', (index) => {
  const { text } = PAGES.find(({ path }) => path === index);
  expect(SCHEMES.map(({ id }) => id).filter((id) => !text.includes(`\`${id}\``))).toEqual([]);
});

it('shows every figure on some page', () => {
  const shown = linkedFrom(PAGES);
  const figures = readdirSync(packagePath('docs', 'figures')).map((file) => `docs/figures/${file}`);
  expect(figures.filter((path) => !shown.includes(path))).toEqual([]);
});
