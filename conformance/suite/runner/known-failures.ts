import { decodeText } from '../../../worker/entry/formats.ts';
import { excerpt, shortList } from '../../../worker/entry/messages.ts';
import { isFailure, type Result, type Stale } from '../reports/report.ts';
import { FRESH_MARK, isDrawnId } from '../vectors/drawn-ids.ts';
import { globMatcher, matchesAnyId } from './glob.ts';

const HEADING =
  '# beamcheck known failures, format 1: one id or pattern a line. A listed case that passes fails the run.';

export function parseKnownFailures(bytes: Uint8Array): string[] {
  const lines = decodeText(bytes).split(/\r\n?|\n/);
  return [...new Set(lines.map((line) => line.replace(/#.*/, '').trim()))].filter(Boolean);
}

/** `kept` are the entries of an earlier list that this run did not put to the test. */
export function writeKnownFailures(results: readonly Result[], kept: readonly string[]): string {
  const entries = results
    .filter(isFailure)
    .map(({ id, kind, reason = '' }) => `${id}  # ${kind ? `${kind}: ` : ''}${excerpt(reason, 100)}`);
  return `${[HEADING, ...[...kept, ...entries].sort()].join('\n')}\n`;
}

export interface KnownFailuresCheck {
  /** With the listed failures marked as known. */
  readonly results: Result[];
  readonly stale: Stale[];
  /** Entries whose cases were all outside this run. */
  readonly untested: string[];
  /** On the entries that hide an illegal answer, which no choice of rule excuses. */
  readonly notes: string[];
}

/** An entry must match something, and all that it matches in this run must still fail. */
export function checkKnownFailures(
  patterns: readonly string[],
  results: readonly Result[],
  allIds: readonly string[],
): KnownFailuresCheck {
  const known = new Set<Result>();
  const stale: Stale[] = [];
  const untested: string[] = [];
  const hiding: string[] = [];
  for (const pattern of patterns) {
    const matches = globMatcher(pattern);
    const matched = results.filter(({ id }) => matches(id));
    const passed = matched.filter(({ status }) => status === 'passed');
    for (const result of matched.filter(isFailure)) known.add(result);
    if (matched.some(({ kind }) => kind === 'illegal')) hiding.push(pattern);
    if (passed.length > 0) {
      const others = passed.length > 1 ? ` and ${passed.length - 1} more` : '';
      stale.push({ pattern, reason: `Unexpected pass: ${passed[0].id}${others}.` });
    } else if (matched.length > 0) {
      if (matched.every(({ status }) => status === 'unsupported')) {
        stale.push({ pattern, reason: 'It matches only unsupported cases.' });
      }
    } else if (pattern.includes(FRESH_MARK) || isDrawnId(pattern) || matchesAnyId(pattern, allIds))
      untested.push(pattern);
    else stale.push({ pattern, reason: 'It matches no case.' });
  }
  return {
    results: results.map((result) => (known.has(result) ? { ...result, known: true } : result)),
    stale,
    untested,
    notes: hiding.length > 0 ? [`Known failures that hide an illegal answer: ${shortList(hiding)}.`] : [],
  };
}
