// TS 38.214 numbers the subsets s₀ < … < sₖ₋₁ of 0 … n − 1 by Σ C(n − 1 − sᵢ, k − i), for beams and for taps.

/** C(n, k), which is 0 if n < k. */
export function binomial(n: number, k: number): number {
  if (n < k) return 0;
  let value = 1;
  for (let i = 1; i <= k; i++) value = (value * (n - k + i)) / i;
  return value;
}

export function subsetAt(index: number, n: number, k: number): number[] {
  const members: number[] = [];
  for (let rest = index, above = n - 1; members.length < k; above--) {
    const term = binomial(above, k - members.length);
    if (term > rest) continue;
    members.push(n - 1 - above);
    rest -= term;
  }
  return members;
}

/** `members` must rise. */
export function subsetIndex(members: readonly number[], n: number): number {
  return members.reduce((index, member, i) => index + binomial(n - 1 - member, members.length - i), 0);
}
