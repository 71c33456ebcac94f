import type { Command } from 'commander';
import { InputError } from '../../worker/input-error.ts';
import type { Body, Context } from '../../worker/operations/context.ts';
import { type FeedbackPlan, feedbackResult, planFeedback, resultBytes } from '../../worker/operations/feedback.ts';
import { findScheme } from '../../worker/schemes/registry.ts';
import { excerpt, quoted } from '../../worker/wording.ts';
import { planOutputs } from '../system/outputs.ts';
import { isOutputClosed, print } from '../system/standard-output.ts';
import { addReadingFlags, readChannelFile, withFlags } from './files/channel-file.ts';
import { readParameterFiles } from './files/feedback-request.ts';
import { jsonSink, type ResultSink, saveResults } from './files/result-sinks.ts';
import { tableSink } from './files/result-table.ts';
import { readSchemeArguments } from './shared/scheme-arguments.ts';

interface Options {
  output?: string;
  json?: boolean;
}

const CHUNK_BYTES = 1 << 18;

const HELP = `
FILE is .npy, .npz, .mat, JSON or text, or - for standard input. \`beamcheck schemes SCHEME\` lists the parameters.

Examples:
  beamcheck feedback qegt channel.csv --bits 3
  beamcheck feedback svd log.mat --variable 'csi{1:10}.csi' --axes tx,rx,batch --output results.mat
  beamcheck feedback codebook channels.npy --codewords book.mat:W --json`;

export function addFeedbackCommand(program: Command): void {
  const command = program
    .command('feedback')
    .description("compute a scheme's feedback for the channels in a file")
    .usage('SCHEME FILE [--PARAMETER VALUE ...] [options]')
    .argument('[arguments...]')
    .allowUnknownOption()
    .option('--output <file>', 'save every result as .csv, .npz, .mat or .json')
    .option('--json', 'print what the HTTP route answers')
    .addHelpText('after', HELP)
    .action((words: string[], options: Options) =>
      runFeedback(words, options).catch((error: unknown) => {
        throw error instanceof InputError ? new InputError(error.field, withFlags(error.message), error.kind) : error;
      }),
    );
  addReadingFlags(command);
}

async function runFeedback(words: readonly string[], { output, json, ...reading }: Options): Promise<void> {
  const { operands, fields } = readSchemeArguments(words);
  if (operands.length !== 2) {
    const given = operands.length > 0 ? `, not ${operands.map(quoted).join(' ')}` : '';
    throw new InputError('file', `Give a scheme and one file${given}: beamcheck feedback qegt channel.csv --bits 3`);
  }
  const [id, path] = operands;
  const scheme = findScheme(id);
  const inputs = [path];
  const parameters = await readParameterFiles(scheme, { ...fields, ...reading }, inputs);
  const file = planOutputs({ output }, inputs).output;
  const note = json ? console.error : console.log;
  const planFor = (body: Body, context: Context): FeedbackPlan => {
    const planned = planFeedback(scheme, { ...body, ...parameters.fields }, context);
    planned.warnings.push(...parameters.warnings);
    return planned;
  };
  const plan = await readChannelFile(path, parameters.fields, planFor, note);
  const shown = (json ? jsonSink : tableSink)(plan, print);
  if (!file) return computeInto(plan, [shown], isOutputClosed);
  await saveResults(file, plan, (saved) => computeInto(plan, [saved, shown]));
  note(`Saved ${excerpt(file.path, 200)}`);
}

async function computeInto(
  plan: FeedbackPlan,
  sinks: readonly ResultSink[],
  isUnwanted?: () => boolean,
): Promise<void> {
  const { count } = plan.channels;
  // The first chunk is one channel, whose size sets that of the rest.
  for (let start = 0, length = 1; start < count; ) {
    if (isUnwanted?.()) return;
    const results = Array.from({ length: Math.min(length, count - start) }, (_, at) =>
      feedbackResult(plan, start + at),
    );
    for (const sink of sinks) await sink.add(results);
    start += results.length;
    length = Math.ceil(CHUNK_BYTES / resultBytes(results[0]));
  }
  for (const sink of sinks) await sink.finish();
}
