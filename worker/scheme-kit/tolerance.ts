export const PRECISIONS = ['double', 'single', 'fixed16'] as const;
export type Precision = (typeof PRECISIONS)[number];

export interface Tolerance {
  /** The relative shortfall allowed in the score of a search or an optimiser. */
  readonly score: number;
  /** The error allowed in an entry, an angle or a gain, and the width of a tie in a procedure. */
  readonly entry: number;
}

export const TOLERANCES: Readonly<Record<Precision, Tolerance>> = {
  double: { score: 1e-9, entry: 1e-6 },
  single: { score: 1e-4, entry: 1e-3 },
  fixed16: { score: 1e-2, entry: 1e-2 },
};

/** The relative error that a short calculation at this precision may gather: 1e-11, 1e-5 or 1e-3. */
export function roundoff(tolerance: Tolerance): number {
  return 10 * tolerance.entry ** 2;
}

export function isGoodEnough(score: number, best: number, tolerance: Tolerance): boolean {
  return score >= best - tolerance.score * Math.abs(best);
}
