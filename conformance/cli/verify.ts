// `beamcheck verify`: judges a log of channels and the reports that a device gave for them.

import { type Command, Option } from 'commander';
import { type ChoiceRule, isJudgedFree, PRECISIONS, type Precision } from '../../worker/entry/grading.ts';
import { InputError, quoted } from '../../worker/entry/messages.ts';
import {
  type Body,
  type Context,
  type FeedbackPlan,
  findScheme,
  planFeedback,
  type Scheme,
} from '../../worker/entry/operations.ts';
import { logRows, requestFields } from '../suite/logs/log-rows.ts';
import { verifyLog } from '../suite/logs/verify-log.ts';
import { planOutputs } from '../system/outputs.ts';
import { addReadingFlags, readChannelFile } from './files/channel-file.ts';
import { readLogFile } from './files/log-file.ts';
import { readParameterFiles } from './files/parameter-files.ts';
import { STANDARD_INPUT } from './files/read-array.ts';
import { maxLossOption } from './shared/check-options.ts';
import { choiceOption, commandWithFreeChoice } from './shared/free-choice-options.ts';
import { Progress, progressBar } from './shared/progress.ts';
import { addReportOptions, deliverReport, type ReportOptions } from './shared/report-options.ts';
import { readSchemeArguments } from './shared/scheme-arguments.ts';

interface Options extends ReportOptions {
  readonly choice?: ChoiceRule;
  readonly precision: Precision;
  readonly maxLossDb?: number;
}

const EXAMPLE = 'beamcheck verify nr-type1 channels.npy reports.csv --snr-db 10 --choice free';
const PROGRESS_STEPS = 100;

const HELP = `
CHANNELS is any file that \`beamcheck feedback\` reads. REPORTS is a table, JSON, .mat or .npz with one report for each
channel, in the same order. \`beamcheck schemes SCHEME\` lists the parameters and the fields of a report.

Examples:
  ${EXAMPLE}
  beamcheck verify nr-type1 H.mat uci.txt --snr-db 10 --uplink pucch --choice free --max-loss-db 1`;

/** The log may bring each row's SNR, so its absence is no fault until the rows are judged. */
function planChannels(scheme: Scheme, body: Body, context: Context): FeedbackPlan {
  try {
    return planFeedback(scheme, body, context);
  } catch (error) {
    if (!(error instanceof InputError && error.field === 'snrDb' && body.snrDb === undefined)) throw error;
    return planFeedback(scheme, { ...body, snrDb: 0 }, context);
  }
}

async function verify(words: readonly string[], options: Options): Promise<void> {
  const { operands, fields: flags } = readSchemeArguments(words);
  const [id, channelsPath, reportsPath] = operands;
  if (operands.length !== 3 || (channelsPath === STANDARD_INPUT && reportsPath === STANDARD_INPUT)) {
    const given = operands.length > 0 ? `, not ${operands.map(quoted).join(' ')}` : '';
    throw new InputError('file', `Give a scheme, a file of channels and a file of reports${given}: ${EXAMPLE}`);
  }
  const scheme = findScheme(id);
  const { json, junit, html, choice = 'reference', precision, maxLossDb } = options;
  if (maxLossDb !== undefined && !isJudgedFree(scheme, choice)) {
    const advice = scheme.freeChoice ? 'Add --choice free' : `${scheme.id} defines its own choice, so leave it out`;
    throw new InputError('max-loss-db', `--max-loss-db bounds the loss of a free choice. ${advice}.`);
  }
  const inputs = [channelsPath, reportsPath];
  const parameters = await readParameterFiles(scheme, flags, inputs);
  for (const warning of parameters.warnings) console.error(`Warning: ${warning}`);
  const files = planOutputs({ json, junit, html }, inputs);
  let { fields } = parameters;
  const plan = await readChannelFile(channelsPath, options, (body, context) => {
    // A saved request brings parameters of its own.
    const saved = Object.entries(body).filter(([name]) => name in scheme.parameters.shape);
    fields = { ...Object.fromEntries(saved), ...fields };
    return planChannels(scheme, { ...body, ...requestFields(scheme, fields) }, context);
  });
  const rows = logRows(plan, fields, await readLogFile(reportsPath, scheme, plan.channels.batchShape));
  const progress = new Progress(process.stderr);
  const onProgress = (done: number, total: number): void => {
    if (done % Math.ceil(total / PROGRESS_STEPS) === 0) progress.show(`${progressBar(done / total)} ${done}/${total}`);
  };
  const name = reportsPath === STANDARD_INPUT ? 'standard input' : reportsPath;
  const report = verifyLog(plan, rows, {
    name,
    choice,
    precision,
    maxLossDb,
    freeCommand: commandWithFreeChoice(),
    onProgress,
  });
  progress.show('');
  await deliverReport(report, files, async () => new Map());
}

export function addVerifyCommand(program: Command): void {
  const command = program
    .command('verify')
    .description("judge a device's log: its channels, and its report for each")
    .usage('SCHEME CHANNELS REPORTS [--PARAMETER VALUE ...] [options]')
    .argument('[arguments...]')
    .allowUnknownOption()
    .addOption(choiceOption())
    .addOption(maxLossOption('with a free choice, the loss allowed (default: any)'))
    .addOption(new Option('--precision <name>', "the device's arithmetic").choices(PRECISIONS).default('double'))
    .addHelpText('after', HELP);
  addReadingFlags(addReportOptions(command)).action(verify);
}
