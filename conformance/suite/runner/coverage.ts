import { shortList } from '../../../worker/wording.ts';
import type { Result } from '../reports/report.ts';
import { counted, groupBy, schemeOf } from '../reports/wording.ts';
import type { Choice, Selection } from './select.ts';

const MOST_REASONS = 3;

function reasonsOf(unsupported: readonly Result[]): string {
  const reasons = [...new Set(unsupported.map(({ reason }) => reason))];
  return [...reasons.slice(0, MOST_REASONS), ...(reasons.length > MOST_REASONS ? ['…'] : [])].join(' ');
}

/** Schemes that are unsupported for the same reasons share a line. */
function unsupportedParts(results: readonly Result[]): string[] {
  const unsupported = results.filter(({ status }) => status === 'unsupported');
  return [...groupBy([...groupBy(unsupported, schemeOf).values()], reasonsOf)].map(([reasons, bySchemes]) => {
    const schemes = bySchemes.map(([first]) => schemeOf(first)).join(', ');
    return `${counted(bySchemes.flat().length, 'unsupported case')} of ${schemes}: ${reasons}`;
  });
}

/** Sentences on all that the run leaves untested. */
export function describeGaps(
  { filters, precision }: Choice,
  { leftOut }: Selection,
  results: readonly Result[],
  invalidCasesLeftOut: number,
): string[] {
  const gaps: [count: number, noun: string, rest: string][] = [
    [leftOut.byFilter, 'case', `outside the filter ${shortList(filters)}`],
    [leftOut.byPrecision, 'case', `for other precisions than ${precision}`],
    [invalidCasesLeftOut, 'invalid request', 'left out, as the capabilities do not say validatesInput'],
  ];
  return [
    ...unsupportedParts(results),
    ...gaps.filter(([count]) => count > 0).map(([count, noun, rest]) => `${counted(count, noun)} ${rest}.`),
  ];
}
