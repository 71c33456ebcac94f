// Tells whoever ran a receiver under the reference's rule that it may only have a rule of its own.

import { SCHEMES } from '../../../worker/entry/operations.ts';
import { LOSS_MARK } from '../reports/loss.ts';
import { isFailure, type Result } from '../reports/report.ts';
import { schemeOf } from '../reports/wording.ts';

function isLegalChoice(result: Result): boolean {
  const { freeChoice } = SCHEMES.find(({ id }) => id === schemeOf(result)) ?? {};
  return freeChoice !== undefined && result.kind === 'suboptimal' && !result.id.includes(`${LOSS_MARK}/`);
}

/** A note if every failure is a legal report of a standard. `command` is the same run with a free choice. */
export function freeChoiceHint(results: readonly Result[], command: string | undefined): string[] {
  const failures = results.filter((result) => isFailure(result) && !result.known);
  if (failures.length === 0 || !failures.every(isLegalChoice)) return [];
  const next = command === undefined ? ', give the option choice: "free" (--choice free).' : `, run: ${command}`;
  return [
    `Every failure is a legal report that differs from the reference's choice, and the standard leaves the choice to the receiver. To judge it by its loss${next}`,
  ];
}
