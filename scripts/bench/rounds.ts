// How every row is timed, and how its answers are held against the peer's.

export interface Timing {
  readonly seconds: number;
  /** The first of them. */
  readonly results: readonly number[];
}

/** Does a workload once. */
export type Run = () => Promise<Timing>;

export const MOST_ROUNDS = 25;
/** A contender that has taken this long on a row sits out its remaining rounds. */
const MOST_SECONDS = 1.5;
/** The first round builds tables and compiles code, so this much of it does not count. */
const WARM_UP_SECONDS = 3;

/** `read` is not timed. */
export function timed<T>(work: () => Promise<T> | T, read: (answer: T) => ArrayLike<number>): Run {
  return async () => {
    const start = performance.now();
    const answer = await work();
    const seconds = (performance.now() - start) / 1000;
    return { seconds, results: Array.prototype.slice.call(read(answer), 0, 64) };
  };
}

/** The contenders take turns, and each keeps its fastest round, so that a busy moment hurts none of them alone. */
export async function fastestRounds(runs: readonly Run[], rounds: number): Promise<Timing[]> {
  const fastest: Timing[] = [];
  const spent = runs.map(() => 0);
  for (let round = 0; round < rounds; round++) {
    for (const [k, run] of runs.entries()) {
      if (spent[k] > MOST_SECONDS) continue;
      const timing = await run();
      spent[k] += round > 0 ? timing.seconds : Math.max(0, timing.seconds - WARM_UP_SECONDS);
      if (round === 0 || timing.seconds < fastest[k].seconds) fastest[k] = timing;
    }
  }
  return fastest;
}

/** By the median, since a peer with a fixed number of steps has not converged on every channel. */
export function requireAgreement(title: string, agreement: number, peer: Timing, other: Timing): void {
  const differences = peer.results.map((value, k) => Math.abs(other.results[k] / value - 1)).sort((a, b) => a - b);
  const median = differences[differences.length >> 1];
  if (!(median <= agreement)) throw new Error(`${title}: the answers differ by a relative ${median}.`);
}
