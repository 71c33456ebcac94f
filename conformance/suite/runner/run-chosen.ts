// Asks the stored cases and then the drawn ones, which an operation that the implementation lacks is spared.

import type { Precision } from '../../../worker/entry/grading.ts';
import { groupBy } from '../reports/wording.ts';
import type { Chosen } from './drawing.ts';
import { followUp } from './follow-up.ts';
import { type Implementation, type OnResult, type Outcome, runCases } from './run-cases.ts';
import { isInvalidCase } from './select.ts';

export function routeOf({ testCase }: Outcome): string {
  return `${testCase.scheme}/${testCase.operation}`;
}

export async function runChosen(
  implementation: Implementation,
  { cases, draw }: Chosen,
  precision: Precision,
  onResult?: OnResult,
): Promise<{ outcomes: Outcome[]; invalidLeftOut: number }> {
  const stored = cases.filter((testCase) => implementation.capabilities.validatesInput || !isInvalidCase(testCase));
  const first = await runCases(implementation, stored, precision, onResult);
  const asked = first.filter(({ reply }) => reply);
  const byRoute = groupBy(asked, routeOf);
  const drawn = draw({
    isLacking: (route) => byRoute.get(route)?.every(({ result }) => result.status === 'unsupported') ?? false,
  });
  const second = await runCases(implementation, drawn, precision, (result, done, total) =>
    onResult?.(result, asked.length + done, asked.length + total),
  );
  const outcomes = [...first, ...second];
  const further = await followUp(implementation, groupBy(outcomes, routeOf), draw, precision);
  return {
    outcomes: outcomes.map((outcome) => ({ ...outcome, followUps: further.get(outcome) })),
    invalidLeftOut: cases.length - stored.length,
  };
}
