import { expect, it } from 'vitest';
import { meanBounds, studentQuantile } from './mean-bounds.ts';

// From scipy.stats.t.isf.
it.each([
  [0.025, 9, 2.2622],
  [0.025, 99, 1.9842],
  [2e-5, 24, 5.0152],
  [1e-7, 99, 5.5911],
])("has Student's quantile for a risk of %d at %i degrees of freedom", (risk, freedom, quantile) => {
  expect(studentQuantile(risk, freedom) / quantile).toBeCloseTo(1, 2);
});

it('reaches further on the side of the long tail', () => {
  const [low, high] = meanBounds([...Array(95).fill(0), 1, 1, 1, 1, 1], 0.025);
  expect(high - 0.05).toBeGreaterThan(1.3 * (0.05 - low));
});

it('is not fooled by neighbours that repeat', () => {
  const distinct = Array.from({ length: 25 }, (_, k) => Math.sin(k));
  const [low, high] = meanBounds(
    distinct.flatMap((value) => Array(40).fill(value)),
    0.025,
    25,
  );
  expect(low).toBeCloseTo(meanBounds(distinct, 0.025)[0], 12);
  expect(high).toBeCloseTo(meanBounds(distinct, 0.025)[1], 12);
});
