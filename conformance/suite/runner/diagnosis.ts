import { suspectOf } from '../../../worker/grading/diagnosis/catalogue.ts';
import { diagnoseRun, type Explanation, type Observation } from '../../../worker/grading/diagnosis/diagnose-run.ts';
import type { Precision } from '../../../worker/scheme-kit/tolerance.ts';
import { findScheme } from '../../../worker/schemes/registry.ts';
import type { Report, Result } from '../reports/report.ts';
import { groupBy } from '../reports/wording.ts';
import type { Case } from '../vectors/format.ts';
import type { Outcome } from './run-cases.ts';
import { isInvalidCase } from './select.ts';

export interface Diagnosed {
  readonly diagnosis: Report['diagnosis'];
  /** The result, with the mistakes that explain it. */
  annotate(result: Result): Result;
}

function observationOf({ testCase, reply, result: { status } }: Outcome): Observation[] {
  if (isInvalidCase(testCase) || (status !== 'passed' && status !== 'failed')) return [];
  const { id, scheme, operation, request } = testCase;
  const response = reply?.kind === 'response' ? reply.response : undefined;
  return [{ id, scheme: findScheme(scheme), operation, request, response, hasPassed: status === 'passed' }];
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

function summaryOf(explanation: Explanation, failed: readonly Case[]): string {
  const { mistakes, failures } = explanation;
  const scope = scopeOf(explanation, failed);
  const [explained, all] = [failures.length, scope.count].map((count) => count.toLocaleString('en'));
  const where = scope.count === failed.length ? '' : ` of ${scope.name}`;
  const share = explained !== all ? `${explained} of the ${all} failures` : `All ${all} failures`;
  const subject = scope.count === 1 ? `The one failure${where} fits` : `${share}${where} fit`;
  const names = mistakes.map(({ name }) => name);
  const doubt = names.length > 1 ? ' These answers cannot tell them apart.' : '';
  return `${subject} ${listed(names, 'disjunction')}.${doubt}`;
}

export function diagnoseOutcomes(outcomes: readonly Outcome[], precision: Precision): Diagnosed {
  const failed = outcomes.filter(({ result }) => result.status === 'failed').map(({ testCase }) => testCase);
  const explanations = diagnoseRun(outcomes.flatMap(observationOf), precision);
  const mistakesById = new Map<string, string[]>();
  for (const { mistakes, failures } of explanations) {
    const ids = [...new Set(mistakes.map(({ id }) => id))];
    for (const { id } of failures) mistakesById.set(id, ids);
  }
  return {
    diagnosis: explanations.map((explanation) => ({
      summary: summaryOf(explanation, failed),
      failures: explanation.failures.length,
      mistakes: explanation.mistakes.map(suspectOf),
    })),
    annotate: (result) => (mistakesById.has(result.id) ? { ...result, mistakes: mistakesById.get(result.id) } : result),
  };
}
