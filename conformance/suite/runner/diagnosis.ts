import {
  diagnoseRun,
  type Explanation,
  type Observation,
  type Precision,
  suspectOf,
} from '../../../worker/entry/grading.ts';
import { findScheme } from '../../../worker/entry/operations.ts';
import type { Report, Result } from '../reports/report.ts';
import { counted, groupBy } from '../reports/wording.ts';
import type { Case } from '../vectors/format.ts';
import { looserPrecisions } from './precision-hint.ts';
import type { Outcome } from './run-cases.ts';
import { isInvalidCase } from './select.ts';

export interface Diagnosed {
  readonly diagnosis: Report['diagnosis'];
  /** The result, with the mistakes that explain it. */
  annotate(result: Result): Result;
}

function observationOf({ testCase, reply, result: { status, lossDb, field } }: Outcome): Observation[] {
  if (isInvalidCase(testCase) || (status !== 'passed' && status !== 'failed')) return [];
  const { id, scheme, operation, request, flags, expected } = testCase;
  const response = reply?.kind === 'response' ? reply.response : undefined;
  const hasPassed = status === 'passed';
  return [{ id, scheme: findScheme(scheme), operation, request, response, hasPassed, lossDb, field, flags, expected }];
}

function listed(items: readonly string[], type: Intl.ListFormatType): string {
  return new Intl.ListFormat('en-GB', { type }).format(items);
}

/** The failures of the schemes, or of those of their operations, in which the mistake was found. */
function scopeOf({ failures }: Explanation, failed: readonly Case[]): { name: string; count: number } {
  const parts = [...groupBy(failures, ({ scheme }) => scheme.id)].map(([id, explained]) => {
    const operations = [...new Set(explained.map(({ operation }) => operation))];
    const all = failed.filter(({ scheme }) => scheme === id);
    const count = all.filter(({ operation }) => operations.includes(operation)).length;
    return { name: count === all.length ? id : `${id} (${operations.join(', ')})`, count };
  });
  const names = parts.map(({ name }) => name).sort();
  return { name: listed(names, 'conjunction'), count: parts.reduce((sum, { count }) => sum + count, 0) };
}

/** Failures that no mistake explains. */
function locationSummary(explanation: Explanation, failed: readonly Case[]): string {
  const { failures, location } = explanation;
  const routes = new Set(failures.map(({ scheme, operation }) => `${scheme.id} (${operation})`));
  const others =
    failed.filter(({ scheme, operation }) => routes.has(`${scheme} (${operation})`)).length - failures.length;
  const apart = others > 0 ? `, apart from the ${others.toLocaleString('en')} failures that a mistake explains` : '';
  return `${listed([...routes], 'conjunction')}${apart}: ${location.join(' ')}`;
}

function summaryOf(explanation: Explanation, failed: readonly Case[]): string {
  const { mistakes, failures, location } = explanation;
  if (failures.length === 0) return location.join(' ');
  if (mistakes.length === 0) return locationSummary(explanation, failed);
  const scope = scopeOf(explanation, failed);
  const [explained, all] = [failures.length, scope.count].map((count) => count.toLocaleString('en'));
  const where = scope.count === failed.length ? '' : ` of ${scope.name}`;
  const share = explained !== all ? `${explained} of the ${all} failures` : `All ${all} failures`;
  const subject = scope.count === 1 ? `The one failure${where} fits` : `${share}${where} fit`;
  const names = mistakes.map(({ name }) => name);
  const doubt = names.length > 1 ? ' These answers cannot tell them apart.' : '';
  return [`${subject} ${listed(names, 'disjunction')}.${doubt}`, ...location].join(' ');
}

/** Adds to what was located that its errors are small, where a looser precision would clear them all. */
function withPrecision(explanation: Explanation, failed: readonly Outcome[], precision: Precision): Explanation {
  if (explanation.mistakes.length > 0 || explanation.failures.length === 0) return explanation;
  const ids = new Set(explanation.failures.map(({ id }) => id));
  const own = failed.filter(({ testCase }) => ids.has(testCase.id));
  const looser = looserPrecisions(own, precision).find(({ cleared }) => cleared === own.length);
  if (!looser) return explanation;
  return { ...explanation, location: [...explanation.location, `None would fail at --precision ${looser.precision}.`] };
}

/** A reader who counts the run's failures must be told why the diagnosis has more. */
function followUpNote({ failures }: Explanation, outcomes: readonly Outcome[]): string {
  const isOfItsRoute = ({ testCase }: Outcome): boolean =>
    failures.some(({ scheme, operation }) => scheme.id === testCase.scheme && operation === testCase.operation);
  const count = outcomes.flatMap((outcome) =>
    outcome.followUps && isOfItsRoute(outcome) ? outcome.followUps : [],
  ).length;
  return count > 0 ? ` This includes ${counted(count, 'further case')}, asked only for the diagnosis.` : '';
}

/** Whether some of the failures can be named or located. */
export function isExplained(outcomes: readonly Outcome[], precision: Precision): boolean {
  return diagnoseRun(outcomes.flatMap(observationOf), precision).some(
    ({ failures, mistakes, location }) => failures.length > 0 && mistakes.length + location.length > 0,
  );
}

export function diagnoseOutcomes(judged: readonly Outcome[], precision: Precision): Diagnosed {
  const outcomes = judged.flatMap((outcome) => [outcome, ...(outcome.followUps ?? [])]);
  const judgedIds = new Set(judged.map(({ testCase }) => testCase.id));
  const failures = outcomes.filter(({ result }) => result.status === 'failed');
  const failed = failures.map(({ testCase }) => testCase).filter((testCase) => !isInvalidCase(testCase));
  const explanations = diagnoseRun(outcomes.flatMap(observationOf), precision)
    .map((explanation) => withPrecision(explanation, failures, precision))
    .filter(({ mistakes, location }) => mistakes.length + location.length > 0);
  const mistakesById = new Map<string, string[]>();
  for (const { mistakes, failures } of explanations.filter((each) => each.mistakes.length > 0)) {
    const ids = [...new Set(mistakes.map(({ id }) => id))];
    for (const { id } of failures) mistakesById.set(id, ids);
  }
  const diagnosis = explanations.map((explanation) => ({
    summary: summaryOf(explanation, failed) + followUpNote(explanation, judged),
    failures: explanation.failures.filter(({ id }) => judgedIds.has(id)).length,
    mistakes: explanation.mistakes.map(suspectOf),
  }));
  return {
    diagnosis,
    annotate: (result) => (mistakesById.has(result.id) ? { ...result, mistakes: mistakesById.get(result.id) } : result),
  };
}
