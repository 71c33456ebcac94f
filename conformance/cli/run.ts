import { statSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import { InputError } from '../../worker/input-error.ts';
import { reportPlots } from '../suite/error-rates/plots.ts';
import type { CheckOptions } from '../suite/error-rates/run-checks.ts';
import { htmlReport } from '../suite/reports/html.ts';
import { junitReport } from '../suite/reports/junit.ts';
import type { Report } from '../suite/reports/report.ts';
import { terminalReport } from '../suite/reports/terminal.ts';
import { runSuite } from '../suite/run-suite.ts';
import { checkKnownFailures, parseKnownFailures, writeKnownFailures } from '../suite/runner/known-failures.ts';
import { DEFAULT_TIMEOUT_SECONDS, type ExternalTarget } from '../suite/runner/run-target.ts';
import { type Selection, selectCases } from '../suite/runner/select.ts';
import { isSameFile, type OutputFile, planOutputs } from '../system/outputs.ts';
import { readUserFile } from '../system/user-files.ts';
import { addCheckOptions } from './shared/check-options.ts';
import { EXIT_STATUS } from './shared/exit-status.ts';
import { Progress } from './shared/progress.ts';
import { repeatFor } from './shared/repeat-command.ts';
import { addChoiceOptions, type ChoiceOptions, readChoice, repeatable } from './shared/selection-options.ts';

const LONGEST_TIMEOUT_SECONDS = 86_400;
const TARGET_KINDS = ['url', 'exec', 'answers'] as const;

const WRITERS = {
  json: (report: Report): string => `${JSON.stringify(report)}\n`,
  junit: junitReport,
  html: async (report: Report): Promise<string> => htmlReport(report, await reportPlots(report)),
} as const;

const EXIT_STATUS_OF_VERDICT = {
  conforms: EXIT_STATUS.conforms,
  'does-not-conform': EXIT_STATUS.doesNotConform,
  inconclusive: EXIT_STATUS.inconclusive,
} as const;

type TextOption = (typeof TARGET_KINDS)[number] | keyof typeof WRITERS | 'knownFailures' | 'writeKnownFailures';

interface Options extends ChoiceOptions, CheckOptions, Partial<Record<TextOption, string>> {
  readonly header?: string[];
  readonly timeout?: number;
}

function seconds(text: string): number {
  if (Number(text) > 0 && Number(text) <= LONGEST_TIMEOUT_SECONDS) return Number(text);
  throw new InvalidArgumentError(`Give seconds, above 0 and at most ${LONGEST_TIMEOUT_SECONDS}.`);
}

function readTarget(options: Options): ExternalTarget {
  const [kind, another] = TARGET_KINDS.filter((each) => options[each]?.trim());
  if (!kind || another)
    throw new InputError('run', 'Give exactly one of --url URL, --exec COMMAND and --answers FILE.');
  if (options.header && kind !== 'url') throw new InputError('header', '--header goes with --url. Leave it out.');
  if (kind === 'answers' && options.fresh && options.seed === undefined) {
    throw new InputError('seed', 'With --answers, --fresh needs the --seed of the export.');
  }
  return { kind, value: options[kind] ?? '', headers: options.header, timeoutSeconds: options.timeout };
}

/** Only --write-known-failures may name an input: the list that it updates. */
function planFiles(options: Options): Partial<Record<keyof typeof WRITERS | 'write-known-failures', OutputFile>> {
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
  const target = readTarget(options);
  const files = planFiles(options);
  const knownFailures = options.knownFailures === undefined ? [] : readKnownFailures(options.knownFailures);
  const choice = readChoice(options);
  const selection = selectCases(choice);
  const progress = new Progress(process.stderr);
  progress.show('Waiting for the implementation…');
  const onResult = progress.advance.bind(progress);
  const { seed, maxLossDb, minChannels, maxChannels } = options;
  const checks = { seed, maxLossDb, minChannels, maxChannels };
  const repeat = repeatFor(target, choice);
  const report = await runSuite({ ...choice, ...checks, target, knownFailures, onResult, repeat }, selection).finally(
    () => progress.show(''),
  );
  process.exitCode = EXIT_STATUS_OF_VERDICT[report.verdict];
  console.log(terminalReport(report, process.stdout.isTTY && process.stdout.hasColors()));
  for (const format of ['json', 'junit', 'html'] as const) await files[format]?.write(await WRITERS[format](report));
  if (files['write-known-failures']) await saveKnownFailures(files['write-known-failures'], report, selection);
}

export function addRunCommand(program: Command): void {
  const command = program
    .command('run')
    .description('test an implementation, and say whether it conforms')
    .usage('(--url URL | --exec COMMAND | --answers FILE) [options]')
    .option('--url <url>', 'a server with the HTTP routes')
    .option('--exec <command>', 'a shell command that speaks the line protocol')
    .option('--answers <file>', 'a file of reply lines, or a table of answers')
    .option('--header <line>', 'with --url, a header such as "Authorization: Bearer TOKEN"; repeatable', repeatable)
    .option('--timeout <seconds>', `the time allowed for one answer (default: ${DEFAULT_TIMEOUT_SECONDS})`, seconds);
  addCheckOptions(addChoiceOptions(command))
    .option('--known-failures <file>', 'ids and patterns of the cases that are expected to fail')
    .option('--write-known-failures <file>', "write this run's failures as such a file")
    .option('--json <file>', 'write the report as JSON')
    .option('--junit <file>', 'write the report as JUnit XML')
    .option('--html <file>', 'write the report as one HTML page')
    .addHelpText('after', '\nExit status: 0 conforms, 1 does not, 2 could not run, 3 inconclusive.')
    .action(run);
}
