// Cases and an implementation in, a report out.

import { VERSION } from '../../worker/version.ts';
import { checkTargets, type RunOptions } from './error-rates/run-checks.ts';
import { needsAttention, type Report, summarise, verdictOf } from './reports/report.ts';
import { readCapabilities } from './runner/capabilities.ts';
import { describeGaps, describeUndeclared } from './runner/coverage.ts';
import { diagnoseOutcomes } from './runner/diagnosis.ts';
import { undeclaredFeatures } from './runner/features.ts';
import { checkKnownFailures } from './runner/known-failures.ts';
import { precisionHint } from './runner/precision-hint.ts';
import { runCases } from './runner/run-cases.ts';
import { describeTarget, transportTo } from './runner/run-target.ts';
import { isInvalidCase, type Selection, selectCases } from './runner/select.ts';
import type { Transport } from './transports/transport.ts';

/** The run itself, over any transport. */
export async function examine(transport: Transport, selection: Selection, options: RunOptions): Promise<Report> {
  const { target, precision, filters, fresh } = options;
  const startedAt = new Date().toISOString();
  const { capabilities, notes } = readCapabilities((await transport.open()) ?? {});
  const known = selection.cases.filter((testCase) => undeclaredFeatures(capabilities, testCase).length === 0);
  const cases = known.filter((testCase) => capabilities.validatesInput || !isInvalidCase(testCase));
  const outcomes = await runCases({ transport, capabilities }, cases, precision, options.onResult);
  const found = outcomes.map(({ result }) =>
    needsAttention(result) ? { ...result, repeat: options.repeat?.(result.id) } : result,
  );
  const checked = await checkTargets({ transport, capabilities }, selection.targets, options);
  const { results, stale } = checkKnownFailures(
    options.knownFailures ?? [],
    [...found, ...checked.results],
    selection.allIds,
  );
  const { diagnosis, annotate } = diagnoseOutcomes(outcomes, precision);
  const { name, version } = capabilities;
  return {
    formatVersion: 1,
    beamcheckVersion: VERSION,
    vectorVersion: selection.vectorVersion,
    startedAt,
    implementation: { name, version, transport: target.kind, target: describeTarget(target) },
    precision,
    filters: [...filters],
    fresh: fresh?.count ?? 0,
    seed: fresh?.seed ?? checked.seed ?? null,
    verdict: verdictOf(results, stale),
    summary: summarise(results),
    diagnosis,
    notCovered: [
      ...describeGaps(options, selection, results, known.length - cases.length),
      ...describeUndeclared(capabilities, selection.cases),
      ...checked.notCovered,
    ],
    notes: [...notes, ...transport.notes(), ...precisionHint(outcomes, precision)],
    staleKnownFailures: stale,
    results: results.map(annotate),
  };
}

/** Tests an implementation. Throws an `InputError` if the run cannot start. */
export async function runSuite(options: RunOptions, selection = selectCases(options)): Promise<Report> {
  const transport = transportTo(options.target, selection);
  try {
    return await examine(transport, selection, options);
  } finally {
    await transport.close();
  }
}
