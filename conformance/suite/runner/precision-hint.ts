// Failures that are only a matter of precision, as when float32 code is run at the default.

import { PRECISIONS, type Precision } from '../../../worker/entry/grading.ts';
import { judgeReply } from './judge.ts';
import type { Outcome } from './run-cases.ts';

interface Looser {
  readonly precision: Precision;
  /** Of the failures, those that pass there or do not apply there. */
  readonly cleared: number;
}

const HOPELESS_LEAD = 12;

/** Those that clear more than half of the failures. */
export function looserPrecisions(failures: readonly Outcome[], precision: Precision): Looser[] {
  return PRECISIONS.slice(PRECISIONS.indexOf(precision) + 1).flatMap((lower) => {
    let [passing, failing] = [0, 0];
    for (const { testCase, reply, choice } of failures.filter(({ testCase }) => testCase.precisions.includes(lower))) {
      if (reply && judgeReply(testCase, reply, lower, true, choice).status === 'passed') passing++;
      // Wrong answers are slow to grade, and these are no matter of precision.
      else if (++failing >= failures.length / 2 || failing > passing + HOPELESS_LEAD) return [];
    }
    return passing > 0 ? [{ precision: lower, cleared: failures.length - failing }] : [];
  });
}

/** A note if a looser precision would clear all of the run's failures, or most. */
export function precisionHint(outcomes: readonly Outcome[], precision: Precision): string[] {
  const failures = outcomes.filter(({ result }) => result.status === 'failed');
  const looser = looserPrecisions(failures, precision);
  const all = looser.find(({ cleared }) => cleared === failures.length)?.precision;
  if (all) return [`None of these answers fails at ${all}. If that is your arithmetic, give --precision ${all}.`];
  const [most] = looser;
  if (!most) return [];
  const [cleared, total] = [most.cleared, failures.length].map((count) => count.toLocaleString('en'));
  return [`${cleared} of the ${total} failures would not fail at --precision ${most.precision}. The others would.`];
}
