// A few failures are too few to tell a pattern from chance, so their operation is asked more cases.

import type { Precision } from '../../../worker/entry/grading.ts';
import { isExplained } from './diagnosis.ts';
import type { Chosen } from './drawing.ts';
import { type Implementation, type Outcome, runCases } from './run-cases.ts';

const FEW_FAILURES = 20;
/** Failures in more operations than this are located across them. */
const MOST_OPERATIONS = 3;

/** More cases help only with a fault that the space shows. An implementation that crashes or hangs is spared them. */
function isWorthFollowing(outcomes: readonly Outcome[]): boolean {
  const failed = outcomes.filter(({ result }) => result.status === 'failed');
  return (
    failed.length < FEW_FAILURES &&
    failed.some(({ testCase }) => testCase.flags.includes('space')) &&
    outcomes.every(({ result }) => result.status !== 'error')
  );
}

/** The further outcomes of each operation whose failures have no diagnosis, under its first failure. */
export async function followUp(
  implementation: Implementation,
  byRoute: ReadonlyMap<string, readonly Outcome[]>,
  draw: Chosen['draw'],
  precision: Precision,
): Promise<Map<Outcome, Outcome[]>> {
  const routes = [...byRoute].filter(([, outcomes]) => isWorthFollowing(outcomes));
  const further = new Map<Outcome, Outcome[]>();
  for (const [route, outcomes] of routes.length > MOST_OPERATIONS ? [] : routes) {
    const failure = outcomes.find(({ result }) => result.status === 'failed');
    if (!failure || isExplained(outcomes, precision)) continue;
    const cases = draw({ isLacking: (other) => other !== route, isFollowUp: true });
    further.set(failure, await runCases(implementation, cases, precision));
  }
  return further;
}
