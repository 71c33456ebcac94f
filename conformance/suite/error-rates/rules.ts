export const VERDICTS = ['pass', 'fail', 'inconclusive'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** What both kinds of check decide by. */
export interface Rules {
  readonly maxLossDb: number;
  /** The most often that a check may fail an implementation which is within the limit. */
  readonly failRisk: number;
  /** The most often that a confidence bound may pass one which is beyond it. */
  readonly passRisk: number;
}

/** A run fails wrongly less than once in 1,000. The checks of a free choice have 3e-4, and simulated targets the rest. */
export const RUN_FAIL_RISK = 6e-4;

export const DEFAULT_RULES: Rules = { maxLossDb: 0.1, failRisk: 2e-5, passRisk: 0.05 };

/** Beyond this many times the sample, the loss lies too near the limit to say what would decide. */
const MOST_GROWTH = 1e9;

/** The least multiple of a sample that `decides`, to within a tenth; undefined if none does. */
export function growthToDecide(decides: (growth: number) => boolean): number | undefined {
  for (let growth = 1.1; growth < MOST_GROWTH; growth *= 1.1) if (decides(growth)) return growth;
  return undefined;
}

/** Up to two significant digits. */
export function roundedUp(count: number): number {
  const unit = 10 ** Math.max(0, Math.floor(Math.log10(count)) - 1);
  return Math.ceil(count / unit) * unit;
}

export function decibels(value: number): string {
  return `${Number(value.toFixed(3))} dB`;
}

/** Rounded up, since it is a bound. */
export function percent(share: number): string {
  return `${roundedUp(1e6 * share) / 1e4} %`;
}
