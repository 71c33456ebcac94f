import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../../worker/entry/messages.ts';
import { reportPlots } from '../suite/error-rates/plots.ts';
import type { Report } from '../suite/reports/report.ts';
import { runSuite } from '../suite/run-suite.ts';
import { checkKnownFailures, parseKnownFailures, writeKnownFailures } from '../suite/runner/known-failures.ts';
import type { ExternalTarget } from '../suite/runner/run-target.ts';
import { type Selection, selectCases } from '../suite/runner/select.ts';
import { isSameFile, type OutputFile, planOutputs } from '../system/outputs.ts';
import { readUserFile } from '../system/user-files.ts';
import { addCheckOptions } from './shared/check-options.ts';
import { addFreeChoiceOptions, type FreeChoiceFlags, readFreeChoice } from './shared/free-choice-options.ts';
import { Progress, simulationProgress } from './shared/progress.ts';
import { addReportOptions, deliverReport, type ReportOptions } from './shared/report-options.ts';
import { addChoiceOptions, type ChoiceOptions, readChoice } from './shared/selection-options.ts';
import { addTargetOptions, type TargetOptions, targetsIn } from './shared/target-options.ts';

interface Options extends ChoiceOptions, FreeChoiceFlags, TargetOptions, ReportOptions {
  readonly knownFailures?: string;
  readonly writeKnownFailures?: string;
}

function readRunTarget(options: Options): ExternalTarget {
  const [target, another] = targetsIn(options);
  if (!target || another)
    throw new InputError('run', 'Give exactly one of --url URL, --exec COMMAND and --answers FILE.');
  if (target.kind === 'answers' && options.fresh && options.seed === undefined) {
    throw new InputError('seed', 'With --answers, --fresh needs the --seed of the export.');
  }
  return target;
}

/** Only --write-known-failures may name an input: the list that it updates. */
function planFiles(options: Options): Partial<Record<keyof ReportOptions | 'write-known-failures', OutputFile>> {
  const { answers, knownFailures, json, junit, html, writeKnownFailures: updated } = options;
  const inputs = isSameFile(knownFailures, updated) ? [answers] : [answers, knownFailures];
  return planOutputs({ json, junit, html, 'write-known-failures': updated }, inputs);
}

function readKnownFailures(path: string): string[] {
  return parseKnownFailures(readUserFile(path, 'known-failures'));
}

/** Entries for cases outside this run stay, so that a filtered run does not lose them. */
function saveKnownFailures(file: OutputFile, { results }: Report, { allIds }: Selection): Promise<void> {
  const isKept = statSync(file.path, { throwIfNoEntry: false })?.isFile();
  const { untested } = checkKnownFailures(isKept ? readKnownFailures(file.path) : [], results, allIds);
  return file.write(writeKnownFailures(results, untested));
}

async function run(options: Options): Promise<void> {
  const target = readRunTarget(options);
  const files = planFiles(options);
  const knownFailures = options.knownFailures === undefined ? [] : readKnownFailures(options.knownFailures);
  const choice = readChoice(options);
  const selection = selectCases(choice);
  const progress = new Progress(process.stderr);
  progress.show('Waiting for the implementation…');
  const onResult = progress.advance.bind(progress);
  const { seed, maxLossDb, minChannels, maxChannels } = options;
  const checks = { seed, maxLossDb, minChannels, maxChannels, onSimulation: simulationProgress(progress) };
  const free = readFreeChoice(options, target, choice);
  const report = await runSuite({ ...choice, ...checks, ...free, target, knownFailures, onResult }, selection).finally(
    () => progress.show(''),
  );
  await deliverReport(report, files, reportPlots);
  if (files['write-known-failures']) await saveKnownFailures(files['write-known-failures'], report, selection);
}

export function addRunCommand(program: Command): void {
  const command = program
    .command('run')
    .description('test an implementation, and say whether it conforms')
    .usage('(--url URL | --exec COMMAND | --answers FILE) [options]')
    .option('--answers <file>', 'a file of reply lines, or a table of answers');
  addCheckOptions(addChoiceOptions(addTargetOptions(command)))
    .option('--known-failures <file>', 'ids and patterns of the cases that are expected to fail')
    .option('--write-known-failures <file>', "write this run's failures as such a file");
  addFreeChoiceOptions(addReportOptions(command)).action(run);
}
