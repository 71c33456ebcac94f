// Cases and an implementation in, a report out.

import { InputError } from '../../worker/input-error.ts';
import { VERSION } from '../../worker/version.ts';
import { checkTargets, type RunOptions } from './error-rates/run-checks.ts';
import { needsAttention, type Report, summarise, verdictOf } from './reports/report.ts';
import { Answered } from './runner/answered.ts';
import { type Capabilities, readCapabilities } from './runner/capabilities.ts';
import { describeGaps } from './runner/coverage.ts';
import { diagnoseOutcomes } from './runner/diagnosis.ts';
import { type Chosen, casesFor, storedFor } from './runner/drawing.ts';
import { checkKnownFailures } from './runner/known-failures.ts';
import { precisionHint } from './runner/precision-hint.ts';
import { runChosen } from './runner/run-chosen.ts';
import { describeTarget, transportTo } from './runner/run-target.ts';
import { type Selection, selectCases } from './runner/select.ts';
import { describeUnreached } from './runner/unreached.ts';
import { AnswersTransport } from './transports/answers.ts';
import type { Transport } from './transports/transport.ts';

/** The run itself, over any transport. By default it draws no cases. */
export async function examine(
  transport: Transport,
  selection: Selection,
  options: RunOptions,
  choose: (selection: Selection, capabilities: Capabilities) => Chosen = storedFor,
): Promise<Report> {
  const { target, precision, filters, fresh } = options;
  const startedAt = new Date().toISOString();
  const { capabilities, notes } = readCapabilities(options.capabilities ?? (await transport.open()) ?? {});
  const chosen = choose(selection, capabilities);
  const { outcomes, invalidLeftOut } = await runChosen(
    { transport, capabilities },
    chosen,
    precision,
    options.onResult,
  );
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
      ...describeGaps(options, selection, results, invalidLeftOut),
      ...chosen.notCovered,
      ...describeUnreached(capabilities, filters, Number(selection.vectorVersion), outcomes),
      ...checked.notCovered,
    ],
    notes: [...notes, ...transport.notes(), ...precisionHint(outcomes, precision)],
    staleKnownFailures: stale,
    results: results.map(annotate),
  };
}

/** Tests an implementation. Throws an `InputError` if the run cannot start. */
export async function runSuite(options: RunOptions, selection = selectCases(options)): Promise<Report> {
  if (options.capabilities !== undefined && options.target.kind !== 'answers') {
    throw new InputError('capabilities', 'A server or a command declares its own capabilities. Leave them out.');
  }
  const transport = transportTo(options.target, selection);
  try {
    const answered = transport instanceof AnswersTransport ? new Answered(transport.ids) : undefined;
    const isEarlier =
      answered && options.vectorVersion === undefined && answered.version < Number(selection.vectorVersion);
    const held = isEarlier ? selectCases({ ...options, vectorVersion: answered.version }) : selection;
    return await examine(transport, held, options, (_, capabilities) =>
      casesFor(held, capabilities, options, answered),
    );
  } finally {
    await transport.close();
  }
}
