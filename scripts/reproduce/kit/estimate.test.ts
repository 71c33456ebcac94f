import { expect, test } from 'vitest';
import { BATCHES, difference, estimateFrom, exact, margin, mean, poolsOf } from './estimate.ts';
import { range } from './experiment.ts';
import { Lab } from './lab.ts';

const meanOf = (batches) => estimateFrom(poolsOf(batches, mean), (value) => value);

test("the jackknife of a mean is Student's interval", () => {
  // 1 … 20 has the sample variance 35.
  expect(margin(meanOf(range(1, BATCHES)))).toBeCloseTo(2.093024 * Math.sqrt(35 / 20), 9);
  expect(margin(exact(0.1))).toBe(0);
});

test('what two estimates have in common cancels in their gap', () => {
  const gap = difference(meanOf(range(4, BATCHES + 3)), meanOf(range(1, BATCHES)));
  expect(gap.value).toBeCloseTo(3, 12);
  expect(margin(gap)).toBeLessThan(1e-12);
});

test('the interval of a paired gap covers the truth 19 times in 20', () => {
  // With two antennas the one-bit DFT codebook is antenna selection, turned: the true gap is 0.
  const covered = range(1, 100).filter((seed) => {
    const request = { nt: 2, nr: 1, modulation: 'bpsk', snrDb: [6, 9], seed };
    const [sdt, qegt] = [
      new Lab().simulate('sdt', request, 400),
      new Lab().simulate('qegt', { ...request, bits: 1 }, 400),
    ];
    const gap = qegt.gainOver(sdt, { rate: 1e-2 });
    return Math.abs(gap.value) <= margin(gap);
  });
  expect(covered.length).toBeGreaterThanOrEqual(88);
  expect(covered.length).toBeLessThan(100);
});
