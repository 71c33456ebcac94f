import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { runSuite } from '../../suite/run-suite.ts';
import { scratchFolder } from '../../suite/runner/testing/scratch.ts';

const program = join(scratchFolder().path, 'fixed16');
const SCHEMES = ['sdt', 'qegt', 'bit-allocation'];
const STRICT = ['-std=c99', '-pedantic', '-O2', '-Wall', '-Wextra', '-Werror'];
const DSP = ['allocator.c', 'codebooks.c', 'fixed.c'];
const gcc = (...words) => execFileSync('gcc', [...STRICT, ...words], { cwd: import.meta.dirname });
const run = (precision, fresh) =>
  runSuite({ target: { kind: 'exec', value: program, timeoutSeconds: 60 }, filters: SCHEMES, precision, fresh });

beforeAll(() => void gcc('-fsanitize=undefined', '-fno-sanitize-recover', 'main.c', ...DSP, '-o', program));

it('conforms at fixed16, on every vector of its schemes and on fresh cases', async () => {
  const report = await run('fixed16', { count: 100, seed: 1 });
  expect(report.results.filter(({ status }) => status !== 'passed')).toEqual([]);
  expect(report.verdict).toBe('conforms');
});

it('does not conform at double, by its rounding alone', async () => {
  const { verdict, notes } = await run('double');
  expect([verdict, notes]).toEqual(['does-not-conform', [expect.stringContaining('--precision fixed16')]]);
});

it('does its signal processing without floating-point registers', () => {
  const compile = (file) => () => gcc('-mgeneral-regs-only', '-S', file, '-o', `${program}.s`);
  for (const file of DSP) expect(compile(file)).not.toThrow();
});
