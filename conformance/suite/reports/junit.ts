import { type Report, type Result, summarise } from './report.ts';
import {
  diagnosisParagraphs,
  escapeMarkup,
  evidenceOf,
  groupBy,
  implementationName,
  schemeOf,
  stampOf,
  verdictSentence,
} from './wording.ts';

const LONGEST_VALUE = 2000;

function element(name: string, attributes: Record<string, string | number>, content = ''): string {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeMarkup(String(value))}"`);
  return content ? `<${name}${written.join('')}>${content}</${name}>` : `<${name}${written.join('')}/>`;
}

function onLines(elements: readonly string[]): string {
  return `\n${elements.join('\n')}\n`;
}

/** GitLab shows only the element's text, and other readers only its message. */
function stated(name: string, message: string, details: readonly string[] = []): string {
  return element(name, { message }, [escapeMarkup(message), ...details].join('\n'));
}

function testCase(result: Result): string {
  const { id, status, reason = '' } = result;
  const evidence = evidenceOf(result, LONGEST_VALUE).map(([label, value]) => escapeMarkup(`${label}: ${value}`));
  const finding = {
    passed: result.loss ? element('system-out', {}, escapeMarkup(reason)) : '',
    failed: stated('failure', reason, evidence),
    error: stated('error', reason, evidence),
    unsupported: stated('skipped', reason),
    inconclusive: stated('skipped', `Inconclusive: ${reason}`),
  }[status];
  return element('testcase', { classname: schemeOf(result), name: id }, finding);
}

function countsOf(results: readonly Result[]): Record<string, number> {
  const { failed, errors, unsupported, inconclusive } = summarise(results);
  return { tests: results.length, failures: failed, errors, skipped: unsupported + inconclusive };
}

/** JUnit shows red exactly when the run does not conform: known failures are skipped, and the run's own faults fail. */
function asTests(report: Report): Result[] {
  const tests = [
    ...report.results.map(
      (result): Result =>
        result.known ? { id: result.id, status: 'unsupported', reason: `Known failure. ${result.reason}` } : result,
    ),
    ...report.staleKnownFailures.map(
      ({ pattern, reason }): Result => ({ id: `known-failures/${pattern}`, status: 'failed', reason }),
    ),
  ];
  const { failed, errors } = summarise(tests);
  if (report.verdict !== 'does-not-conform' || failed + errors > 0) return tests;
  return [...tests, { id: 'run/verdict', status: 'failed', reason: verdictSentence(report) }];
}

export function junitReport(report: Report): string {
  const facts = [
    ...stampOf(report),
    ...diagnosisParagraphs(report).map((sentences) => ['diagnosis', sentences.join(' ')]),
    ...report.notCovered.map((gap) => ['not covered', gap]),
    ...report.notes.map((note) => ['note', note]),
  ];
  const properties = element(
    'properties',
    {},
    onLines(facts.map(([name, value]) => element('property', { name, value }))),
  );
  const tests = asTests(report);
  const suites = [...groupBy(tests, schemeOf)].map(([name, results]) =>
    element('testsuite', { name, ...countsOf(results) }, onLines([properties, ...results.map(testCase)])),
  );
  // Jenkins's junit-10.xsd allows `skipped` on a suite, but not on the root.
  const { skipped: _, ...totals } = countsOf(tests);
  const root = element('testsuites', { name: implementationName(report), ...totals }, onLines(suites));
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}
