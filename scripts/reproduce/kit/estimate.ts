/** Every run is cut into this many batches of channels. Runs of one seed and count share their batches. */
export const BATCHES = 20;

/** Student's two-sided 95 % quantile for BATCHES − 1 degrees of freedom. */
const STUDENT_QUANTILE = 2.093024;

/**
 * A figure, and its jackknife replicates: the same figure with each batch left out in turn. Two estimates combine
 * replicate by replicate, so the scatter that they owe to the same channels cancels in their gap.
 */
export interface Estimate {
  readonly value: number;
  readonly replicates: readonly number[];
}

export function exact(value: number): Estimate {
  return { value, replicates: Array.from({ length: BATCHES }, () => value) };
}

/** `pools` holds what all batches give together, and then what they give without each in turn. */
export function estimateFrom<Pool>(pools: readonly Pool[], statistic: (pool: Pool) => number): Estimate {
  const [value, ...replicates] = pools.map(statistic);
  return { value, replicates };
}

export function poolsOf<Batch, Pool>(batches: readonly Batch[], pool: (batches: readonly Batch[]) => Pool): Pool[] {
  return [pool(batches), ...batches.map((_, left) => pool(batches.toSpliced(left, 1)))];
}

export function combine(a: Estimate, b: Estimate, operation: (a: number, b: number) => number): Estimate {
  return { value: operation(a.value, b.value), replicates: a.replicates.map((x, k) => operation(x, b.replicates[k])) };
}

export function difference(a: Estimate, b: Estimate): Estimate {
  return combine(a, b, (x, y) => x - y);
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Half the width of the 95 % interval. */
export function margin({ replicates }: Estimate): number {
  const offsets = replicates.map((x) => x - replicates[0]);
  const centre = mean(offsets);
  return STUDENT_QUANTILE * Math.sqrt((BATCHES - 1) * mean(offsets.map((x) => (x - centre) ** 2)));
}
