import { expect, it } from 'vitest';
import { gatherChannels } from '../export/export.ts';
import { runSuite } from '../run-suite.ts';
import { scratchFolder } from '../runner/testing/scratch.ts';

const scratch = scratchFolder();
const choice = { filters: ['sdt/ser', 'qegt/ser/1x3+bits=4'], precision: 'double' };
const cases = await gatherChannels(choice, { seed: 7, count: 100 });

/** The file is a table, and the run is told neither the seed nor the settings. */
async function statuses(indexOf, options = { minChannels: 100 }) {
  const rows = cases.flatMap((each, k) => (indexOf(each, k) === undefined ? [] : `${each.id},${indexOf(each, k)}`));
  const target = { kind: 'answers', value: scratch.write(['id,index', ...rows].join('\n')) };
  const { results, seed } = await runSuite({ ...choice, ...options, filters: ['{sdt,qegt}/ser'], target });
  expect(seed).toBe(7);
  return Object.fromEntries(results.map(({ id, status }) => [id, status]));
}

const right = ({ expected }) => expected.feedback.index;

it('grades a file of answers to exported channels', async () => {
  const stuckQegt = (each) => (each.scheme === 'qegt' ? 0 : right(each));
  expect(await statuses(stuckQegt)).toEqual({ 'sdt/ser/1x4-bpsk': 'passed', 'qegt/ser/1x3+bits=4': 'failed' });
});

it('passes neither too few channels nor a file with a gap', async () => {
  expect(await statuses(right, {})).toMatchObject({ 'sdt/ser/1x4-bpsk': 'inconclusive' });
  expect(await statuses((each, k) => (k === 50 ? undefined : right(each)))).toMatchObject({
    'sdt/ser/1x4-bpsk': 'error',
  });
});
