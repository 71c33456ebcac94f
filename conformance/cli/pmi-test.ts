// `beamcheck pmi-test`: an estimate of 3GPP's test of PMI reporting.

import { type Command, InvalidArgumentError, Option } from 'commander';
import { PRECISIONS, type Precision } from '../../worker/entry/grading.ts';
import { InputError } from '../../worker/entry/messages.ts';
import { linePlot } from '../suite/plot/line-plot.ts';
import { PMI_CASES, type PmiCase, RECEIVE_ANTENNAS } from '../suite/pmi-test/cases.ts';
import { GROUPS } from '../suite/pmi-test/gamma.ts';
import { pmiPlots, throughputPlot } from '../suite/pmi-test/plots.ts';
import { DEFAULT_CHANNELS, REFERENCE, runPmiTest } from '../suite/pmi-test/run-pmi-test.ts';
import { LARGEST_SEED } from '../suite/runner/fresh.ts';
import { planOutputs } from '../system/outputs.ts';
import { positiveCount } from './shared/check-options.ts';
import { Progress, progressBar } from './shared/progress.ts';
import { targetArguments } from './shared/repeat-command.ts';
import { addReportOptions, deliverReport, type ReportOptions } from './shared/report-options.ts';
import { wholeNumberUpTo } from './shared/selection-options.ts';
import { addTargetOptions, type TargetOptions, targetsIn } from './shared/target-options.ts';

const HELP = `
Cases (TS 38.101-4, clause 6.3):
  1  Type I, 4 ports, one layer      4  Type I, 32 ports
  2  Type I, 8 ports                 5  Type II, 16 ports
  3  Type I, 16 ports, subbands      6  eType II, 16 ports

γ is the throughput with reported precoders over that with random ones. It is estimated
with perfect channel knowledge and no coding chain, so it certifies nothing.`;

interface Options extends TargetOptions, ReportOptions {
  readonly nr: string;
  readonly seed: number;
  readonly precision: Precision;
  readonly minChannels?: number;
  readonly maxChannels?: number;
  readonly svg?: string;
}

function readCase(text: string, earlier: readonly PmiCase[] = []): PmiCase[] {
  const test = PMI_CASES.find(({ number }) => String(number) === text.replace(/^case-?/i, ''));
  if (test) return [...new Set([...earlier, test])];
  throw new InvalidArgumentError(`Give a number from 1 to ${PMI_CASES.length}.`);
}

function channelCount(text: string): number {
  if (positiveCount(text) >= 2 * GROUPS) return Number(text);
  throw new InvalidArgumentError(`The interval of γ needs at least ${2 * GROUPS} channels.`);
}

async function pmiTest(cases: PmiCase[], options: Options): Promise<void> {
  const { seed, precision, minChannels, maxChannels, json, junit, html, svg } = options;
  const [target, another] = targetsIn(options);
  if (another) throw new InputError('url', 'Give --url or --exec, but not both.');
  if (!target && (options.exec ?? options.url) !== undefined) {
    throw new InputError('exec', 'The implementation is empty. Name one, or leave the flag out to test the reference.');
  }
  const files = planOutputs({ json, junit, html, svg }, []);
  const nr = options.nr === '4' ? 4 : 2;
  const settings = Object.entries({ nr, seed, precision, 'min-channels': minChannels, 'max-channels': maxChannels });
  const flags = [
    ...(target ? targetArguments(target) : []),
    ...settings.flatMap(([flag, value]) => (value === undefined ? [] : `--${flag} ${value}`)),
  ];
  const progress = new Progress(process.stderr);
  const report = await runPmiTest({
    ...{ nr, seed, precision, minChannels, maxChannels },
    target: target ?? REFERENCE,
    cases: cases.length > 0 ? cases : PMI_CASES,
    onProgress: (id, done, total) =>
      done % 10 === 0 && progress.show(`${progressBar(done / total)} ${done}/${total}  ${id}`),
    repeat: ({ number }) => ['beamcheck pmi-test', number, ...flags].join(' '),
  }).finally(() => progress.show(''));
  await deliverReport(report, files, pmiPlots);
  await files.svg?.write(await linePlot(throughputPlot(report.results)));
}

export function addPmiTestCommand(program: Command): void {
  const command = program
    .command('pmi-test')
    .description("estimate 3GPP's test of PMI reporting, for an implementation or the reference")
    .usage('[CASE ...] [--exec COMMAND | --url URL] [options]')
    .argument('[cases...]', 'from 1 to 6 (default: all that the capabilities allow)', readCase)
    .addOption(new Option('--nr <count>', 'receive antennas').choices(RECEIVE_ANTENNAS.map(String)).default('2'));
  addTargetOptions(command)
    .addOption(new Option('--precision <name>', 'the arithmetic under test').choices(PRECISIONS).default('double'))
    .option('--seed <s>', 'keys the channels', wholeNumberUpTo(LARGEST_SEED), 1)
    .option(
      '--min-channels <n>',
      `the channels that a case starts with (default: ${DEFAULT_CHANNELS.least})`,
      channelCount,
    )
    .option('--max-channels <n>', `the most that it asks for (default: ${DEFAULT_CHANNELS.most})`, channelCount)
    .option('--svg <file>', 'save a plot of the throughputs')
    .addHelpText('after', HELP);
  addReportOptions(command).action(pmiTest);
}
