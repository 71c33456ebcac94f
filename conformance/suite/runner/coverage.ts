import { shortList } from '../../../worker/entry/messages.ts';
import { FEATURES } from '../../../worker/entry/operations.ts';
import type { Result } from '../reports/report.ts';
import { counted, groupBy, schemeOf } from '../reports/wording.ts';
import type { Case } from '../vectors/format.ts';
import type { Capabilities } from './capabilities.ts';
import { undeclaredFeatures } from './features.ts';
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

/** The features that the declared schemes have, and the capabilities do not list. */
export function describeUndeclared(capabilities: Capabilities, cases: readonly Case[]): string[] {
  const missing = cases
    .filter(({ scheme }) => capabilities.schemes?.includes(scheme) ?? true)
    .map((testCase) => undeclaredFeatures(capabilities, testCase))
    .filter((features) => features.length > 0);
  if (missing.length === 0) return [];
  const names = FEATURES.filter((feature) => missing.flat().includes(feature)).join(', ');
  return [`${counted(missing.length, 'case')} left out, as the capabilities do not list these features: ${names}.`];
}

/** Sentences on all that the run leaves untested. */
export function describeGaps(
  { filters, precision }: Choice,
  { leftOut, vectorVersion }: Selection,
  results: readonly Result[],
  invalidCasesLeftOut: number,
): string[] {
  const gaps: [count: number, noun: string, rest: string][] = [
    [leftOut.byFilter, 'case', `outside the filter ${shortList(filters)}`],
    [leftOut.byPrecision, 'case', `for other precisions than ${precision}`],
    [leftOut.byVersion, 'case', `from later versions of the vectors than ${vectorVersion}`],
    [invalidCasesLeftOut, 'invalid request', 'left out, as the capabilities do not say validatesInput'],
  ];
  return [
    ...unsupportedParts(results),
    ...gaps.filter(([count]) => count > 0).map(([count, noun, rest]) => `${counted(count, noun)} ${rest}.`),
  ];
}
