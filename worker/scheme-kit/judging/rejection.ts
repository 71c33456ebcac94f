/** A `suboptimal` answer is one that a receiver may send, but not the one due. Any other fault is `illegal`. */
export const FAILURE_KINDS = ['illegal', 'suboptimal'] as const;
export type FailureKind = (typeof FAILURE_KINDS)[number];

export interface Evidence {
  /** Set by the grader; by default `illegal`. */
  readonly kind?: FailureKind;
  readonly expected?: unknown;
  readonly actual?: unknown;
  /** What the answer costs against a right one, where the judge can tell. */
  readonly lossDb?: number;
}

/** A judge's finding that an answer is wrong. It is a verdict, not a fault, so it carries no stack trace. */
export class Rejection {
  readonly field: string;
  readonly reason: string;
  readonly evidence: Evidence;

  constructor(field: string, reason: string, evidence: Evidence = {}) {
    this.field = field;
    this.reason = reason;
    this.evidence = evidence;
  }
}

/** The check's rejection, or undefined if it passes. */
export function rejectionOf(check: () => unknown): Rejection | undefined {
  try {
    check();
    return undefined;
  } catch (thrown) {
    if (thrown instanceof Rejection) return thrown;
    throw thrown;
  }
}

/** A number short enough for a sentence, yet long enough to show a miss at double precision. */
export function brief(value: number, digits = 10): string {
  return Number.isFinite(value) ? String(Number(value.toPrecision(digits))) : 'an amount too large to compute';
}
