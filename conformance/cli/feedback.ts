import type { Command } from 'commander';
import { excerpt, InputError, quoted } from '../../worker/entry/messages.ts';
import { type Body, type Context, type FeedbackPlan, findScheme, planFeedback } from '../../worker/entry/operations.ts';
import { planOutputs } from '../system/outputs.ts';
import { isOutputClosed, print } from '../system/standard-output.ts';
import { type Forms, NO_FORMS } from './feedback/piece.ts';
import { computePieces } from './feedback/pieces.ts';
import { jsonSink, type ResultSink, saveResults } from './feedback/result-sinks.ts';
import { tableSink } from './feedback/result-table.ts';
import { addReadingFlags, readChannelFile, withFlags } from './files/channel-file.ts';
import { readParameterFiles } from './files/parameter-files.ts';
import { threadCount } from './shared/check-options.ts';
import { Progress, progressBar } from './shared/progress.ts';
import { readSchemeArguments } from './shared/scheme-arguments.ts';

interface Options {
  output?: string;
  json?: boolean;
  fields?: string;
  threads?: number;
}

/** A shorter run shows no progress bar. */
const QUIET_MS = 500;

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
    .option('--fields <names>', 'the fields of each result to keep, such as feedback,gain')
    .option('--threads <count>', 'threads for a large file (default: all cores)', threadCount)
    .addHelpText('after', HELP)
    .action((words: string[], options: Options) =>
      runFeedback(words, options).catch((error: unknown) => {
        throw error instanceof InputError ? new InputError(error.field, withFlags(error.message), error.kind) : error;
      }),
    );
  addReadingFlags(command);
}

async function runFeedback(words: readonly string[], { output, json, threads, ...reading }: Options): Promise<void> {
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
  if (!file) return computeInto(plan, [shown], threads, isOutputClosed);
  await saveResults(file, plan, (saved) => computeInto(plan, [saved, shown], threads));
  note(`Saved ${excerpt(file.path, 200)}`);
}

async function computeInto(
  plan: FeedbackPlan,
  sinks: readonly ResultSink[],
  threads: number | undefined,
  isUnwanted?: () => boolean,
): Promise<void> {
  const { count } = plan.channels;
  const forms: Forms = Object.assign({}, NO_FORMS, ...sinks.map((sink) => sink.forms));
  // JSON that runs down a terminal shows its own progress.
  const progress = sinks.at(-1)?.forms.text && process.stdout.isTTY ? undefined : new Progress(process.stderr);
  const start = performance.now();
  let done = 0;
  try {
    for await (const piece of computePieces(plan, forms, threads)) {
      if (isUnwanted?.()) return;
      for (const sink of sinks) await sink.add(piece);
      done += piece.count;
      const ms = performance.now() - start;
      const left = `${Math.ceil((ms * (count / done - 1)) / 1000)} s left`;
      if (ms > QUIET_MS) progress?.show(`${progressBar(done / count)} ${done}/${count} channels, ${left}`);
    }
  } finally {
    progress?.show('');
  }
  for (const sink of sinks) await sink.finish();
}
