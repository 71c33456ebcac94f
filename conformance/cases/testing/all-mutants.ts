import { expect } from 'vitest';
import { runOn } from '../kit/testing/bench.ts';

/**
 * Beside what `runOn` takes, a mutant has the `mistake` that its run must be diagnosed with, if it has a known one,
 * and words that its diagnosis or location `says`. `insideFixed16` marks an error that 16 bits cannot show, and
 * `onlyRefuses` a mutant that gives no wrong answer.
 */
export const MUTANTS = Object.values(
  import.meta.glob(['../*/testing/mutants.ts', './unlisted-mutants.ts'], { eager: true }),
).flatMap((family) => family.MUTANTS);

export async function expectCaught(mutant, precision) {
  const { verdict, results, diagnosis } = await runOn(mutant, precision);
  if (precision === 'fixed16' && mutant.insideFixed16) return expect(verdict).toBe('conforms');
  expect(verdict).toBe('does-not-conform');
  // Refusals alone would say nothing about the grader.
  expect(results.some(({ status, field }) => status === 'failed' && field)).toBe(!mutant.onlyRefuses);
  if (!mutant.mistake) {
    expect(diagnosis.flatMap(({ mistakes }) => mistakes)).toEqual([]);
    if (mutant.says && precision === 'double')
      expect(diagnosis.map(({ summary }) => summary).join()).toContain(mutant.says);
    return;
  }
  expect(diagnosis).toHaveLength(1);
  expect(diagnosis[0].mistakes.map(({ mistake }) => mistake)).toContain(mutant.mistake);
  expect(diagnosis[0].summary).toContain(mutant.says ?? ' fit');
}
