// Cases and an implementation in, a report out.

import { isJudgedFree } from '../../worker/entry/grading.ts';
import { InputError, VERSION } from '../../worker/entry/messages.ts';
import { findScheme } from '../../worker/entry/operations.ts';
import { freeChoiceHint } from './choice/hint.ts';
import { type FreeChoiceOptions, planLoss } from './choice/run-loss.ts';
import { checkTargets, type RunOptions } from './error-rates/run-checks.ts';
import { needsAttention, type Report, summarise, verdictOf } from './reports/report.ts';
import { Answered } from './runner/answered.ts';
import { type Capabilities, readCapabilities } from './runner/capabilities.ts';
import { describeGaps } from './runner/coverage.ts';
import { diagnoseOutcomes } from './runner/diagnosis.ts';
import { type Chosen, casesFor, storedFor, without } from './runner/drawing.ts';
import { Exclusions } from './runner/exclusions.ts';
import { randomSeed } from './runner/fresh.ts';
import { checkKnownFailures } from './runner/known-failures.ts';
import { excusingLaterSchemes } from './runner/later-schemes.ts';
import { precisionHint } from './runner/precision-hint.ts';
import { runChosen } from './runner/run-chosen.ts';
import { describeTarget, transportTo } from './runner/run-target.ts';
import { type Selection, schemesOf, selectCases } from './runner/select.ts';
import { describeUnreached } from './runner/unreached.ts';
import { AnswersTransport } from './transports/answers.ts';
import type { Transport } from './transports/transport.ts';

export type SuiteOptions = RunOptions & FreeChoiceOptions;

/** The run itself, over any transport. By default it draws no cases, and no channels for a loss. */
export async function examine(
  transport: Transport,
  selection: Selection,
  options: SuiteOptions,
  choose: (selection: Selection, capabilities: Capabilities) => Chosen = storedFor,
): Promise<Report> {
  const { target, precision, filters, fresh } = options;
  const startedAt = new Date().toISOString();
  const { capabilities: declared, notes } = readCapabilities(options.capabilities ?? (await transport.open()) ?? {});
  const choice = options.choice ?? declared.choice ?? 'reference';
  const capabilities = { ...declared, choice };
  const implementation = { transport: excusingLaterSchemes(transport, capabilities), capabilities };
  // The error-rate and the loss checks share the one seed that the report states.
  const seeded = { ...options, seed: options.seed ?? (target.kind === 'answers' ? undefined : randomSeed()) };
  const exclusions = new Exclusions(options);
  const chosen = choose(selection, capabilities);
  const schemes = choose === storedFor ? [] : schemesOf(Number(selection.vectorVersion));
  const measureLoss = planLoss(schemes, implementation, exclusions, seeded);
  const { outcomes, invalidLeftOut } = await runChosen(
    implementation,
    without(exclusions, chosen),
    precision,
    options.onResult,
  );
  const found = outcomes.map(({ result }) =>
    needsAttention(result) ? { ...result, repeat: options.repeat?.(result.id) } : result,
  );
  const answeredIds = transport instanceof AnswersTransport ? transport.ids : [];
  const checked = await checkTargets(implementation, selection.targets, { ...seeded, answeredIds }, (checks) =>
    exclusions.filter(checks.filter(({ scheme }) => !isJudgedFree(findScheme(scheme), choice))),
  );
  const loss = await measureLoss(outcomes);
  const {
    results,
    stale,
    notes: hidden,
  } = checkKnownFailures(
    options.knownFailures ?? [],
    [...found, ...checked.results, ...loss.results],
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
    choice,
    filters: [...filters],
    excluded: exclusions.ids,
    fresh: fresh?.count ?? 0,
    seed: fresh?.seed ?? checked.seed ?? loss.seed ?? null,
    verdict: verdictOf(results, stale),
    summary: summarise(results),
    diagnosis,
    unusedEntries: loss.unusedEntries,
    notCovered: [
      ...exclusions.describe(),
      ...describeGaps(options, selection, results, invalidLeftOut),
      ...chosen.notCovered,
      ...describeUnreached(capabilities, filters, Number(selection.vectorVersion), outcomes),
      ...checked.notCovered,
      ...loss.notCovered,
    ],
    notes: [
      ...notes,
      ...transport.notes(),
      ...hidden,
      ...precisionHint(outcomes, precision),
      ...freeChoiceHint(results, options.freeCommand),
    ],
    staleKnownFailures: stale,
    results: results.map(annotate),
  };
}

/** Tests an implementation. Throws an `InputError` if the run cannot start. */
export async function runSuite(options: SuiteOptions, selection = selectCases(options)): Promise<Report> {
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
