import { rmSync } from 'node:fs';
import { extname, join } from 'node:path';
import { type Command, Option } from 'commander';
import { InputError, quoted } from '../../worker/entry/messages.ts';
import { describeShape } from '../../worker/entry/numerics.ts';
import { findScheme } from '../../worker/entry/operations.ts';
import { THOROUGH_CHANNELS } from '../suite/error-rates/stages.ts';
import {
  exportCodebook,
  FORMATS,
  folderOf,
  gatherChannels,
  gatherVectors,
  type VectorExport,
} from '../suite/export/export.ts';
import type { Format } from '../suite/export/format.ts';
import { counted, groupBy } from '../suite/reports/wording.ts';
import { randomSeed } from '../suite/runner/fresh.ts';
import type { Choice } from '../suite/runner/select.ts';
import type { Case } from '../suite/vectors/format.ts';
import { writeOutputs } from '../system/outputs.ts';
import { positiveCount } from './shared/check-options.ts';
import { Progress, simulationProgress } from './shared/progress.ts';
import { choiceArguments } from './shared/repeat-command.ts';
import { readSchemeArguments } from './shared/scheme-arguments.ts';
import { addChoiceOptions, type ChoiceOptions, readChoice } from './shared/selection-options.ts';

const DEFAULT_FOLDER = 'beamcheck-export';

interface Options extends ChoiceOptions {
  readonly format?: string;
  readonly output?: string;
  readonly answers: boolean;
  readonly errorRates?: boolean;
  readonly minChannels?: number;
}

interface Destination {
  readonly format: Format;
  readonly path: string;
  readonly isFile: boolean;
}

/** An output that ends in a format's extension is a file, and names the format. Any other is a folder. */
function readDestination({ format: name, output: path = DEFAULT_FOLDER }: Options): Destination {
  const implied = Object.values(FORMATS).find(({ extension }) => extension === extname(path).toLowerCase());
  const format = name === undefined ? implied : FORMATS[name];
  if (!format) throw new InputError('format', `Give --format: ${Object.keys(FORMATS).join(', ')}.`);
  if (implied && implied !== format) {
    throw new InputError(
      'output',
      `${quoted(path)} does not suit --format ${name}. End it in ${format.extension}, or give a folder.`,
    );
  }
  return { format, path, isFile: implied !== undefined };
}

async function saveVectors(vectors: VectorExport, { format, path, isFile }: Destination): Promise<void> {
  if (!isFile) {
    const files = Object.entries(folderOf(vectors, format)).map(([name, content]) => [join(path, name), content]);
    await writeOutputs('output', Object.fromEntries(files));
  } else if (format.file) await writeOutputs('output', { [path]: format.file(vectors) });
  else throw new InputError('output', 'This format has one file for each field. Give --output a folder.');
}

/** Returns what to tell the user. */
async function saveLeftOut({ leftOut }: VectorExport, { path, isFile }: Destination): Promise<string[]> {
  const file = isFile ? `${path}.left-out.jsonl` : join(path, 'left-out.jsonl');
  if (leftOut.length === 0) {
    rmSync(file, { force: true });
    return [];
  }
  await writeOutputs('output', { [file]: leftOut.map((line) => `${JSON.stringify(line)}\n`).join('') });
  const reasons = [...groupBy(leftOut, ({ unsupported }) => unsupported)].map(
    ([reason, [first, ...others]]) =>
      `  ${first.id}${others.length > 0 ? ` and ${others.length} more` : ''}: ${reason}`,
  );
  return [`The format cannot carry ${counted(leftOut.length, 'case')}, which ${file} lists:`, ...reasons];
}

/** There are thousands for each check, so they come only if an option or a filter asks for them. */
async function channelsFor(choice: Choice, { errorRates, minChannels: count, seed }: Options): Promise<Case[]> {
  const filters = errorRates || count ? choice.filters : choice.filters.filter((filter) => /\/ser\b/.test(filter));
  if (filters.length === 0 && !errorRates && !count) return [];
  const progress = new Progress(process.stderr);
  const options = {
    seed: choice.fresh?.seed ?? seed ?? randomSeed(),
    count,
    onSimulation: simulationProgress(progress),
  };
  return gatherChannels({ ...choice, filters }, options).finally(() => progress.show(''));
}

async function exportVectors(options: Options, destination: Destination, hasOwnPrecision: boolean): Promise<string[]> {
  const precision = destination.format.isFixedPoint && !hasOwnPrecision ? 'fixed16' : options.precision;
  const choice = readChoice({ ...options, precision });
  const vectors = gatherVectors(choice, destination.format, options.answers, await channelsFor(choice, options));
  await saveVectors(vectors, destination);
  const { rounded, invalid, undeclared, otherPrecisions } = vectors.counts;
  return [
    `Wrote ${counted(vectors.cases.length, 'case')} in ${counted(vectors.sets.length, 'set')} to ${destination.path}.`,
    ...(rounded > 0 ? [`Rounded the inputs of ${counted(rounded, 'case')} to Q3.12, which fixed16 allows for.`] : []),
    ...(invalid > 0 ? [`Left out ${counted(invalid, 'invalid request')}.`] : []),
    ...(undeclared > 0 ? [`Left out ${counted(undeclared, 'case')} outside the capabilities.`] : []),
    ...vectors.notes,
    ...(otherPrecisions > 0
      ? [`Left out ${counted(otherPrecisions, 'case')} for other precisions than ${precision}.`]
      : []),
    ...(await saveLeftOut(vectors, destination)),
    `Grade the answers with: beamcheck run --answers FILE ${choiceArguments(choice).join(' ')}`.trimEnd(),
  ];
}

async function exportOneCodebook(
  id: string,
  request: Record<string, unknown>,
  { format, path, isFile }: Destination,
): Promise<string[]> {
  const { content, shape } = exportCodebook(findScheme(id), request, format);
  const file = isFile ? path : join(path, `codebook${format.extension}`);
  await writeOutputs('output', { [file]: content });
  return [`Wrote ${counted(shape[0], 'codeword')} of ${describeShape(shape.slice(1))} to ${file}.`];
}

async function runExport(words: string[], options: Options, command: Command): Promise<void> {
  const { operands, fields } = readSchemeArguments(words);
  const isCodebook = operands.length === 2 && operands[0] === 'codebook';
  if (!isCodebook && words.length > 0) {
    const message = `export does not take ${quoted(words[0])}. Choose vectors with --filter, or a codebook as in: beamcheck export codebook qegt --nt 4 --bits 4 --format c`;
    throw new InputError('export', message);
  }
  if (isCodebook && (options.filter || options.fresh || options.capabilities || !options.answers)) {
    throw new InputError(
      'export',
      '--filter, --fresh, --capabilities and --no-answers are for vectors. Leave them out for a codebook.',
    );
  }
  const destination = readDestination(options);
  const lines = isCodebook
    ? await exportOneCodebook(operands[1], fields, destination)
    : await exportVectors(options, destination, command.getOptionValueSource('precision') === 'cli');
  console.log(lines.join('\n'));
}

export function addExportCommand(program: Command): void {
  const command = program
    .command('export')
    .description('write the vectors, or one codebook, for a test bench')
    .usage('[codebook SCHEME --nt N [--PARAMETER VALUE ...]] [options]')
    .argument('[arguments...]')
    .allowUnknownOption()
    .addOption(
      new Option('--format <name>', 'c and hex are 16-bit, and imply --precision fixed16').choices(
        Object.keys(FORMATS),
      ),
    )
    .option('--output <path>', `a folder, or a file such as vectors.mat (default: ${DEFAULT_FOLDER})`)
    .option('--error-rates', "add the channels of the error-rate checks, as a filter such as 'sdt/ser' does")
    .option('--min-channels <n>', `how many for each check (default: ${THOROUGH_CHANNELS})`, positiveCount)
    .option('--no-answers', 'leave out the expected answers');
  addChoiceOptions(command).action(runExport);
}
