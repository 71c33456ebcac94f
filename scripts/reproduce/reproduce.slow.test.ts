import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../conformance/system/package-root.ts';
import { selectExperiments } from './catalogue.ts';
import { faultOf } from './kit/finding.ts';
import { Lab } from './kit/lab.ts';
import { rowsOf, rowsOnPage } from './page.ts';

/** Something of every paper, at the full counts and tolerances. */
const QUICK = ['love-heath', 'chao-2', 'chao-7', 'zhou-3', 'zhou-5', 'zhou-10', 'dutta-2', 'yang-3'];

const page = readFileSync(packagePath('docs', 'reference', 'results.md'), 'utf8');

test.each(selectExperiments(QUICK))('$name meets its checks, and gives the published rows', ({ name, run }) => {
  const { findings } = run(new Lab());
  expect(findings.flatMap((finding) => faultOf(finding) ?? [])).toEqual([]);
  expect(rowsOf(name, findings)).toEqual(rowsOnPage(page, name));
});
