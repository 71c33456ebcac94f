import { expect, it } from 'vitest';
import { PMI_CASES } from './cases.ts';
import { REFERENCE, runPmiTest } from './run-pmi-test.ts';

// A separate estimate of the Type I cases by the same method, from 600 to 2,000 channels a case, and good to 10 %.
const KNOWN = { 2: [1.8, 2.2, 3.3, 5.8], 4: [1.9, 2.4, 4.1, 8.9] };

it.each([2, 4])('the reference meets every requirement with %d receive antennas', async (nr) => {
  const options = { target: REFERENCE, nr, seed: 1, precision: 'double' };
  const { results } = await runPmiTest({ ...options, cases: PMI_CASES });
  expect(results.map(({ status }) => status)).toEqual(Array(6).fill('passed'));
  // Case 4's own interval is ±8 % on the usual 1,000 channels, which is too wide for a comparison to 10 %.
  [results[3]] = (await runPmiTest({ ...options, cases: [PMI_CASES[3]], minChannels: 4000 })).results;
  for (const [k, known] of KNOWN[nr].entries()) expect(Math.abs(results[k].pmi.gamma / known - 1)).toBeLessThan(0.1);
});
