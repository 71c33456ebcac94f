import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runSuite } from '../../suite/run-suite.ts';
import { scratchFolder } from '../../suite/runner/testing/scratch.ts';
import { beamcheck } from '../../testing/command.ts';

const cwd = scratchFolder().path;

it('conforms under Octave, from a file without answers', async () => {
  const filter = '{sdt,mrt,qegt,svd}';
  const words = [
    'export',
    '--no-answers',
    '--filter',
    filter,
    '--fresh',
    '20',
    '--seed',
    '1',
    '--output',
    'vectors.mat',
  ];
  expect((await beamcheck(words, { cwd })).status).toBe(0);
  const call = "answer_vectors('vectors.mat', 'answers.jsonl')";
  execFileSync('octave', ['--quiet', '--norc', '--path', import.meta.dirname, '--eval', call], { cwd, stdio: 'pipe' });
  const target = { kind: 'answers', value: join(cwd, 'answers.jsonl') };
  const report = await runSuite({ target, filters: [filter], precision: 'double', fresh: { count: 20, seed: 1 } });
  const isExcused = ({ status, reason }) => status === 'passed' || reason === 'combiner egc is not declared.';
  expect(report.results.filter((result) => !isExcused(result))).toEqual([]);
  expect(report).toMatchObject({ verdict: 'conforms', notes: [] });
});
