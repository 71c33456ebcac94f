import { expect } from 'vitest';
import { runOn } from './bench.ts';
import { OPTIMISER_MUTANTS } from './optimisers.ts';
import { PAPER_MUTANTS } from './papers.ts';
import { SEARCH_MUTANTS } from './searches.ts';
import { STANDARD_MUTANTS } from './standards.ts';
import { WIFI_MUTANTS } from './wifi.ts';

/**
 * Beside what `runOn` takes, a mutant has the `mistake` that its run must be diagnosed with, if it has a known one,
 * and words that the diagnosis `says`. `insideFixed16` marks an error that 16 bits cannot show.
 */
export const MUTANTS = [
  ...SEARCH_MUTANTS,
  ...OPTIMISER_MUTANTS,
  ...PAPER_MUTANTS,
  ...STANDARD_MUTANTS,
  ...WIFI_MUTANTS,
];

export async function expectCaught(mutant, precision) {
  const { verdict, results, diagnosis } = await runOn(mutant, precision);
  if (precision === 'fixed16' && mutant.insideFixed16) return expect(verdict).toBe('conforms');
  expect(verdict).toBe('does-not-conform');
  // Refusals alone would say nothing about the grader.
  expect(results.some(({ status, field }) => status === 'failed' && field)).toBe(true);
  if (!mutant.mistake) return expect(diagnosis).toEqual([]);
  expect(diagnosis).toHaveLength(1);
  expect(diagnosis[0].mistakes.map(({ mistake }) => mistake)).toContain(mutant.mistake);
  expect(diagnosis[0].summary).toContain(mutant.says ?? ' fit');
}
