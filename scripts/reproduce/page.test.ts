import { readdirSync, readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../conformance/system/package-root.ts';
import { EXPERIMENTS, selectExperiments } from './catalogue.ts';
import { exact } from './kit/estimate.ts';
import { faultOf, near } from './kit/finding.ts';
import { rowsOf, rowsOnPage, withRows } from './page.ts';

const page = readFileSync(packagePath('docs', 'reference', 'results.md'), 'utf8');
const names = EXPERIMENTS.map(({ name }) => name);

test('a miss is a fault, and is marked in the table', () => {
  const finding = (value) => ({ what: 'gap', ours: exact(value), check: near(0.6, 0.03) });
  expect(faultOf(finding(0.62))).toBeUndefined();
  for (const value of [0.56, 0.64, Number.NaN]) {
    expect(faultOf(finding(value))).toMatch(/misses 0.600 ± 0.03/);
    expect(rowsOf('a', [finding(value)])[0]).toContain('**missed**');
  }
});

test("a figure that would not round to the paper's needs a remark", () => {
  const finding = { what: 'gap', ours: exact(2.13) };
  expect(faultOf({ ...finding, paper: '2' })).toBeUndefined();
  expect(faultOf({ ...finding, paper: 'above 0' })).toBeUndefined();
  expect(faultOf({ ...finding, paper: 'above 0', ours: exact(-0.1) })).toMatch(/needs a remark/);
  expect(faultOf({ ...finding, paper: '2.0' })).toMatch(/needs a remark/);
  expect(faultOf({ ...finding, paper: '2.0', remark: 'Why.' })).toBeUndefined();
});

test('redoing one experiment changes its rows and nothing else', () => {
  const rows = rowsOf('zhou-10', [{ what: "$& and $'", ours: exact(-1) }]);
  const changed = withRows(page, names, 'zhou-10', rows);
  expect(rowsOnPage(changed, 'zhou-10')).toEqual(rows);
  expect(withRows(changed, names, 'zhou-10', rowsOnPage(page, 'zhou-10'))).toBe(page);
});

test('a name selects an experiment or a paper', () => {
  const selected = (words) => selectExperiments(words).map(({ name }) => name);
  expect(selected(['yang', 'zhou-10'])).toEqual(['zhou-10', 'yang-2', 'yang-3', 'yang-4']);
  expect(selected([])).toEqual(names);
  expect(() => selected(['zhou-1'])).toThrow(/no experiment "zhou-1".*love-heath-1/);
});

test('the page has rows and a heading for every experiment, no miss, and small plots', () => {
  for (const name of names) {
    expect(rowsOnPage(page, name), name).not.toEqual([]);
    expect(page).toContain(`\n### ${name}\n`);
  }
  expect(page).not.toContain('**missed**');
  const files = readdirSync(packagePath('docs', 'figures')).filter((file) => file.endsWith('.svg'));
  for (const file of files) expect(statSync(packagePath('docs', 'figures', file)).size, file).toBeLessThan(40_000);
});
