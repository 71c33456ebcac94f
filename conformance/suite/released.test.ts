// What release 0.1.0 wrote must still open, and mean what it meant. That release itself made the files read here.

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findScheme } from '../../worker/schemes/registry.ts';
import { ask, verdictOn } from '../../worker/testing/requests.ts';
import { packagePath } from '../system/package-root.ts';
import { readLog } from './logs/read-log.ts';
import { htmlReport } from './reports/html.ts';
import { reportSchema } from './reports/report.ts';
import { runSuite } from './run-suite.ts';
import { parseKnownFailures } from './runner/known-failures.ts';
import { selectCases, storedCases } from './runner/select.ts';
import { digestOf } from './testing/digest.ts';
import { caseSchema } from './vectors/format.ts';
import { loadManifest } from './vectors/load.ts';

const path = (name) => join(import.meta.dirname, 'testing', 'release-0.1.0', name);
const text = (name) => readFileSync(path(name), 'utf8');
const lines = (name) => text(name).trim().split('\n');
const run = (name, filters, options) =>
  runSuite({ target: { kind: 'answers', value: path(name) }, filters, precision: 'double', ...options });

describe('its vectors', () => {
  it('are the first lines of the files, byte for byte', () => {
    for (const [sha256, count, file] of lines('checksums.txt').map((line) => line.split(' '))) {
      const now = readFileSync(packagePath('vectors', file), 'utf8');
      const kept = count === 'all' ? now : `${now.split('\n').slice(0, Number(count)).join('\n')}\n`;
      expect([file, createHash('sha256').update(kept).digest('hex')]).toEqual([file, sha256]);
    }
  });

  it('are all that version 1 has, but for those withdrawn', () => {
    const released = lines('checksums.txt').reduce((sum, line) => sum + (Number(line.split(' ')[1]) || 0), 0);
    const withdrawn = new Set(loadManifest().withdrawn.map(({ id }) => id));
    expect(storedCases(1)).toHaveLength(released - withdrawn.size);
    const stored = new Map(storedCases(1).map((each) => [each.id, each]));
    const sample = lines('vectors.jsonl').map((line) => caseSchema.parse(JSON.parse(line)));
    for (const each of sample.filter(({ id }) => !withdrawn.has(id))) expect(stored.get(each.id)).toEqual(each);
  });
});

describe('its fresh ids', () => {
  const choice = { filters: ['*/fresh-7'], precision: 'double', fresh: { count: 18, seed: 7 } };

  it('stand for the same requests', () => {
    const { cases } = selectCases({ ...choice, vectorVersion: 1 });
    const digests = [...Map.groupBy(cases, ({ scheme }) => scheme)].map(([id, group]) => `${digestOf(group)} ${id}`);
    expect(digests).toEqual(lines('fresh-digests.txt'));
  });

  it('are run by the repeat commands that it printed, and by no plain run', () => {
    const id = 'qegt/feedback/fresh-7/012';
    expect(selectCases({ ...choice, filters: [id] }).cases.map((each) => each.id)).toEqual([id]);
    expect(selectCases({ ...choice, filters: ['qegt'] }).cases.filter((each) => each.id.includes('fresh'))).toEqual([]);
  });
});

describe('its files of answers', () => {
  it.for([
    ['answers.jsonl', 272, []],
    ['answers.csv', 80, ['sdt/feedback']],
    ['answers-fresh.jsonl', 110, ['*/feedback/fresh-7', 'qegt/precoder'], { fresh: { count: 3, seed: 7 } }],
  ])('%s conforms, on the version that it answers', async ([name, passed, filters, options]) => {
    expect(await run(name, filters, options)).toMatchObject({
      verdict: 'conforms',
      vectorVersion: '1',
      summary: { passed },
    });
  });

  it('fall short of a later version that is asked for', async () => {
    expect((await run('answers.csv', ['sdt/feedback'], { vectorVersion: 2 })).verdict).toBe('does-not-conform');
  });

  it('fail as its report says, and are excused by its known failures', async () => {
    const stored = reportSchema.parse(JSON.parse(text('report.json')));
    const statuses = ({ results }) => results.map(({ id, status }) => [id, status]).sort();
    const knownFailures = parseKnownFailures(readFileSync(path('known-failures.txt')));
    const report = await run('answers-wrong.csv', ['sdt/feedback'], { knownFailures });
    expect([report.verdict, statuses(report)]).toEqual(['conforms', statuses(stored)]);
    expect(htmlReport(stored, new Map())).toContain(knownFailures[0]);
  });
});

it.for(['json', 'csv', 'npz', 'mat'])('its results in %s hold reports that still pass', (extension) => {
  const channels = JSON.parse(text('channels.json'));
  const { reports } = readLog(readFileSync(path(`results.${extension}`)), findScheme('qegt'), [3]);
  expect(reports).toHaveLength(3);
  for (const [k, report] of reports.entries()) {
    const request = { bits: 4, channel: { re: channels.re[k], im: channels.im[k] } };
    expect(report.feedback).toEqual(ask('qegt', 'feedback', request).feedback);
    expect(verdictOn('qegt', 'feedback', request, report).verdict).toBe('pass');
  }
});
