import { PRECISIONS, type Precision } from '../../../worker/scheme-kit/tolerance.ts';
import { judgeReply } from './judge.ts';
import type { Outcome } from './run-cases.ts';

/** A note if every failure is only a matter of precision, as when float32 code is run at the default. */
export function precisionHint(outcomes: readonly Outcome[], precision: Precision): string[] {
  const failures = outcomes.filter(({ result }) => result.status === 'failed');
  const explains = (lower: Precision): boolean => {
    const applicable = failures.filter(({ testCase }) => testCase.precisions.includes(lower));
    const passes = ({ testCase, reply }: Outcome): boolean =>
      reply !== undefined && judgeReply(testCase, reply, lower, true).status === 'passed';
    return applicable.length > 0 && applicable.every(passes);
  };
  const lower = PRECISIONS.slice(PRECISIONS.indexOf(precision) + 1).find(explains);
  return lower
    ? [`None of these answers fails at ${lower}. If that is your arithmetic, give --precision ${lower}.`]
    : [];
}
