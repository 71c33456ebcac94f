import { InputError, quoted } from '../../worker/entry/messages.ts';
import { doubtSnr, findScheme, readingFields, toJson } from '../../worker/entry/operations.ts';
import type { SimulationResult } from '../../worker/entry/simulation.ts';
import { linePlot } from '../suite/plot/line-plot.ts';
import { Fleet } from '../suite/simulation/fleet.ts';
import { type Job, planJob, sharedSample } from '../suite/simulation/job.ts';
import { accuracyOf, type Measure, type RunOptions, runJob, runLocally } from '../suite/simulation/run-job.ts';
import { parseHeaders, parseServerUrl } from '../suite/transports/http.ts';
import { channelsAlone, readChannelFile } from './files/channel-file.ts';
import { readParameterFiles } from './files/parameter-files.ts';
import { EXIT_STATUS } from './shared/exit-status.ts';
import { Progress, progressBar } from './shared/progress.ts';
import { type FormatOptions, isPrinting, planFormats } from './shared/result-formats.ts';
import { readSchemeArguments } from './shared/scheme-arguments.ts';
import { curveOf } from './simulation/plot.ts';
import { parseSnrList } from './simulation/snr-range.ts';
import { resultCsv, resultTable } from './simulation/tables.ts';

export interface SimulateOptions extends FormatOptions {
  readonly channels?: string;
  readonly threads?: number;
  readonly url?: string[];
  readonly header?: string[];
  readonly accuracy?: number;
  readonly measure?: Measure;
}

const progress = new Progress(process.stderr);

function warn(message: string): void {
  progress.show('');
  console.error(`Warning: ${message}`);
}

function refuseClashes(options: SimulateOptions): void {
  if (options.header && !options.url) throw new InputError('header', '--header goes with --url. Leave it out.');
  if (options.threads && options.url) throw new InputError('threads', 'Give --threads or --url, but not both.');
  if (options.channels !== undefined && options.url)
    throw new InputError('url', 'Your own channels are simulated on this machine. Leave --url out.');
  if (options.channels !== undefined && options.accuracy) {
    throw new InputError(
      'accuracy',
      'Every channel of the file is used, so there is no point at which to stop. Leave --accuracy out.',
    );
  }
}

function readingFlagsIn(options: SimulateOptions): Record<string, unknown> {
  return Object.fromEntries(Object.entries(options).filter(([name]) => name in readingFields.shape));
}

/** Any scheme can be simulated on subcarriers, and some settings need them. */
function axesFor({ scheme, request }: Job): 'always' | 'optional' {
  const { wideband, impliesSubcarriers } = findScheme(scheme);
  return wideband === 'always' || request.coded === true || impliesSubcarriers?.(request) ? 'always' : 'optional';
}

async function readJob(words: readonly string[], options: SimulateOptions, inputs: string[]): Promise<Job> {
  const { operands, fields: flags } = readSchemeArguments(words);
  if (operands.length !== 1) {
    const given = operands.length > 0 ? `, not ${operands.map(quoted).join(' ')}` : '';
    throw new InputError('scheme', `Give one scheme${given}: beamcheck simulate qegt --bits 3 --snr-db 0:2:20`);
  }
  const { fields, warnings } = await readParameterFiles(findScheme(operands[0]), flags, inputs);
  for (const warning of warnings) warn(warning);
  const snrDb = typeof fields.snrDb === 'string' ? parseSnrList(fields.snrDb) : fields.snrDb;
  const job = { scheme: operands[0], request: toJson({ ...fields, snrDb }) };
  // Without a file, flags such as --nt are the request's own.
  if (options.channels === undefined) return { ...job, request: { ...job.request, ...readingFlagsIn(options) } };
  inputs.push(options.channels);
  const { channels } = await readChannelFile(
    options.channels,
    options,
    (body, context) => {
      const { channels, warnings } = channelsAlone(axesFor(job))(body, context);
      const { snrDb: points } = planJob({ ...job, sample: { ...channels, id: '' } }).settings;
      // The sweep is absurd only if all its points are.
      const doubts = points.map((point) => doubtSnr(channels, point));
      return { channels, warnings: [...warnings, ...(doubts.every(({ length }) => length > 0) ? doubts[0] : [])] };
    },
    isPrinting(options) ? console.error : console.log,
  );
  return { ...job, sample: sharedSample(channels) };
}

function worstAccuracy({ points }: SimulationResult, measure: Measure): number {
  return Math.max(...points.map((point) => accuracyOf(point, measure)));
}

/** An interval narrows as the square root of the count. */
function showProgress(soFar: SimulationResult, count: number, measure: Measure, accuracy = 0): void {
  const worst = worstAccuracy(soFar, measure);
  const share = Math.min(1, Math.max(soFar.count / count, (accuracy / worst) ** 2 || 0));
  const within = Number.isFinite(worst) ? `, within ${(100 * worst).toFixed(1)} %` : '';
  progress.show(`${progressBar(share)} ${soFar.count.toLocaleString('en-US')} channels${within}`);
}

function run(job: Job, { url, header = [], threads }: SimulateOptions, options: RunOptions): Promise<SimulationResult> {
  if (!url) return runLocally(job, { ...options, threads });
  const fleet = new Fleet(url.map(parseServerUrl), parseHeaders(header), warn);
  return runJob(job, fleet, options).finally(() => fleet.close());
}

export async function simulate(words: readonly string[], options: SimulateOptions): Promise<void> {
  refuseClashes(options);
  const inputs: string[] = [];
  const job = await readJob(words, options, inputs);
  const deliver = planFormats(options, inputs);
  const { settings, warnings } = planJob(job);
  for (const warning of warnings) warn(warning);
  const { accuracy, measure = settings.coded ? 'ber' : 'ser' } = options;
  const onProgress = (soFar: SimulationResult, count: number): void => showProgress(soFar, count, measure, accuracy);
  const result = await run(job, options, { accuracy, measure, onProgress }).finally(() => progress.show(''));
  await deliver(resultTable(result), {
    csv: () => resultCsv(result),
    json: () => `${JSON.stringify(result)}\n`,
    svg: () => linePlot(curveOf(job, result, measure)),
  });
  const short = result.points.filter((point) => accuracy !== undefined && accuracyOf(point, measure) > accuracy);
  if (short.length === 0) return;
  warn(`The accuracy was not reached at ${short.map(({ snrDb }) => snrDb).join(', ')} dB. Raise --count.`);
  process.exitCode = EXIT_STATUS.inconclusive;
}
