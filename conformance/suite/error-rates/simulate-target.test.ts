import { expect, it } from 'vitest';
import { checkCurve } from '../curves/curve-check.ts';
import { uncertaintyDb } from './curve.ts';
import { DEFAULT_RULES } from './rules.ts';
import { linkWith } from './setting.ts';
import { simulateTarget } from './simulate-target.ts';

/** BPSK from the best of three antennas: Σ (−1)^(k+1)·C(3, k)·½(1 − √(γ/(k + γ))). */
function bestOfThree(snrDb) {
  const snr = 10 ** (snrDb / 10);
  return [3, -3, 1].reduce((sum, weight, k) => sum + (weight * (1 - Math.sqrt(snr / (k + 1 + snr)))) / 2, 0);
}

const link = linkWith('sdt', { nt: 3 });
const verdictOn = (target, lossDb, trials) => {
  const points = [0, 5].map((snrDb) => ({
    snrDb,
    errors: trials * bestOfThree(snrDb - lossDb),
    trials,
    trialsPerFade: 1,
  }));
  return checkCurve(target, points, DEFAULT_RULES).verdict;
};

it('simulates a target to the accuracy asked, and tells of its progress', async () => {
  const shares = [];
  const effort = { accuracyDb: 0.02, mostWork: 1e10, threads: 1 };
  const target = await simulateTarget(link, effort, (_, done, count) => shares.push(done / count));
  expect(uncertaintyDb(target)).toBeLessThanOrEqual(0.02);
  for (const { snrDb, ser, serInterval } of target.points) {
    expect(Math.abs(ser - bestOfThree(snrDb))).toBeLessThan(serInterval[1] - serInterval[0]);
  }
  expect([shares[0], shares.at(-1)]).toEqual([0, 1]);
  expect([verdictOn(target, 0, 1e7), verdictOn(target, 0.25, 1e7)]).toEqual(['pass', 'fail']);
});

it('lets no number of trials decide what a rough target cannot', async () => {
  const target = await simulateTarget(link, { accuracyDb: 0.02, mostWork: 1, threads: 1 });
  expect(uncertaintyDb(target)).toBeGreaterThan(0.1);
  expect([0, 0.1].map((lossDb) => verdictOn(target, lossDb, 1e12))).toEqual(['inconclusive', 'inconclusive']);
});
