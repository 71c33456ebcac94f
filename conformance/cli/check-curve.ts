import type { Command } from 'commander';
import { InputError, quoted, VERSION } from '../../worker/entry/messages.ts';
import { SCHEMES } from '../../worker/entry/operations.ts';
import { type CurveVerdict, checkCurve } from '../suite/curves/curve-check.ts';
import { findTarget, listTargets } from '../suite/curves/find-target.ts';
import { isOpen, type Measured } from '../suite/curves/measured-point.ts';
import { type CurveRow, readCurve } from '../suite/curves/read-curve.ts';
import { uncertaintyDb } from '../suite/error-rates/curve.ts';
import { plotAgainst } from '../suite/error-rates/plots.ts';
import { DEFAULT_RULES, decibels } from '../suite/error-rates/rules.ts';
import type { Link } from '../suite/error-rates/setting.ts';
import { simulateTarget } from '../suite/error-rates/simulate-target.ts';
import { hundredths } from '../suite/reports/loss.ts';
import { aligned } from '../suite/reports/wording.ts';
import { loadTargets, type SerTarget } from '../suite/vectors/ser-target.ts';
import { planOutputs } from '../system/outputs.ts';
import { readUserFile } from '../system/user-files.ts';
import { readParameterFiles } from './files/parameter-files.ts';
import { maxLossOption, positiveCount } from './shared/check-options.ts';
import { EXIT_STATUS } from './shared/exit-status.ts';
import { Progress, simulationProgress } from './shared/progress.ts';
import { readSchemeArguments } from './shared/scheme-arguments.ts';

interface CurveOptions {
  readonly target?: string;
  readonly list?: boolean;
  readonly columns?: string;
  readonly maxLossDb?: number;
  readonly symbolsPerChannel?: number;
  /** A path, or true for standard output. */
  readonly json?: string | true;
  readonly svg?: string;
}

/** Of the loss allowed, the share to which a simulated target is to be known, unless that takes over a minute of CPU. */
const TARGET_SHARE = 0.15;
const MOST_WORK = 6e10;

const VERDICT_WORDS = { pass: 'Pass', fail: 'Fail', inconclusive: 'Inconclusive' } as const;
const EXIT_STATUS_OF = {
  pass: EXIT_STATUS.conforms,
  fail: EXIT_STATUS.doesNotConform,
  inconclusive: EXIT_STATUS.inconclusive,
} as const;

/** Of the statements about a fade, the longest holds: it claims the least certainty. */
function measuredOf(row: CurveRow, symbolsPerUse: number, option: number | undefined): Measured {
  const { snrDb, errors, trials, rounding, channels, symbolsPerChannel = 0 } = row;
  const uses = Math.max(symbolsPerChannel, option ?? 0, channels ? 0 : 1);
  const longest = Math.max(uses * symbolsPerUse, channels ? trials / channels : 0);
  return { snrDb, errors, trials, rounding, trialsPerFade: Math.min(trials, longest) };
}

function assumptions(rows: readonly CurveRow[], { symbolsPerChannel }: CurveOptions): string[] {
  const isFadeStated = (symbolsPerChannel ?? rows[0].channels ?? rows[0].symbolsPerChannel) !== undefined;
  const isCoarse = rows.some(({ errors, rounding = 0 }) => rounding > Math.sqrt(errors));
  return [
    ...(isFadeStated
      ? []
      : ['Each use of the channel was taken to have a fade of its own. If not, give --symbols-per-channel.']),
    ...(isCoarse
      ? ['The rates have too few digits for so many trials, which was allowed for. Counts would say more.']
      : []),
  ];
}

function simulateFor(link: Link, rows: readonly CurveRow[], options: CurveOptions): Promise<SerTarget> {
  const { maxLossDb = DEFAULT_RULES.maxLossDb, symbolsPerChannel } = options;
  const hasSharedFades = (symbolsPerUse: number): boolean =>
    rows.some((row) => measuredOf(row, symbolsPerUse, symbolsPerChannel).trialsPerFade > 1);
  const progress = new Progress(process.stderr);
  const accuracyDb = TARGET_SHARE * Math.min(maxLossDb, DEFAULT_RULES.maxLossDb * 2);
  const effort = { accuracyDb, mostWork: MOST_WORK, hasSharedFades };
  return simulateTarget(link, effort, simulationProgress(progress)).finally(() => progress.show(''));
}

function simulationNote(target: SerTarget): string {
  const known = `It is known to ±${decibels(uncertaintyDb(target))}, which was allowed for`;
  return `The target was simulated for ${target.description}. ${known}. Give options to change any of these.`;
}

function summaryOf({ id }: SerTarget, { verdict, reason, notCovered, points }: CurveVerdict, notes: string[]): string {
  const whole = (count: number | null | undefined): string =>
    count == null ? '' : Math.round(count).toLocaleString('en');
  const rows = points.map((point) => [
    String(point.snrDb),
    ...[point.errors, point.trials].map(whole),
    ...[point.ser, point.targetSer].map((rate) => rate.toExponential(2)),
    ...[point.lossDb, point.lossRuledOutDb].map((db) => (typeof db === 'number' ? hundredths(db) : '')),
    point.finding,
    whole(point.trialsNeeded),
  ]);
  const head = ['SNR dB', 'errors', 'trials', 'SER', 'target', 'loss dB', 'at most', 'finding', 'trials needed'];
  const remarks = [...notCovered.map((gap) => `Not covered: ${gap}`), ...notes.map((note) => `Note: ${note}`)];
  return [id, aligned([head, ...rows], 0).join('\n'), remarks.join('\n'), `${VERDICT_WORDS[verdict]}. ${reason}`]
    .filter(Boolean)
    .join('\n\n');
}

function readOperands(operands: readonly string[]): string {
  if (operands.length !== 1) {
    const given = operands.length > 0 ? `, not ${operands.map(quoted).join(' ')}` : '';
    throw new InputError('file', `Give one file${given}: beamcheck check-curve FILE --target ID`);
  }
  return operands[0];
}

async function checkCurveFile(words: readonly string[], options: CurveOptions): Promise<void> {
  if (options.list) return console.log(listTargets(loadTargets()));
  const { operands, fields } = readSchemeArguments(words);
  const path = readOperands(operands);
  const inputs = [path];
  const scheme = SCHEMES.find(({ id }) => id === options.target?.split('/')[0]);
  const parameters = scheme ? await readParameterFiles(scheme, fields, inputs) : { fields, warnings: [] };
  const files = planOutputs({ json: options.json, svg: options.svg }, inputs);
  const names = options.columns?.split(',').map((name) => name.trim());
  const { rows, stated, warnings } = readCurve(readUserFile(path), names);
  const link = findTarget(loadTargets(), options.target, parameters.fields, stated);
  const { maxLossDb = DEFAULT_RULES.maxLossDb, symbolsPerChannel, json } = options;
  const target = link.stored ?? (await simulateFor(link, rows, options));
  const measured = rows.map((row) => measuredOf(row, target.symbolsPerUse, symbolsPerChannel));
  const result = checkCurve(target, measured, { ...DEFAULT_RULES, maxLossDb });
  const notes = [
    ...warnings,
    ...parameters.warnings,
    ...(link.stored ? [] : [simulationNote(target)]),
    ...assumptions(rows, options),
  ];
  const report = JSON.stringify({
    formatVersion: 1,
    beamcheckVersion: VERSION,
    target: target.id,
    ...(!link.stored && { simulatedTarget: target }),
    maxLossDb,
    ...result,
    notes,
  });
  process.exitCode = EXIT_STATUS_OF[result.verdict];
  console.log(json === true ? report : summaryOf(target, result, notes));
  await files.json?.write(`${report}\n`);
  if (!files.svg) return;
  const points = result.points.map(({ snrDb, ser, serInterval, finding }) => ({
    x: snrDb,
    y: ser,
    interval: serInterval,
    isDoubtful: isOpen(finding),
  }));
  await files.svg.write(await plotAgainst(target, points));
}

const HELP = `
FILE is a table, JSON, .mat or .npz with Es/N0 in dB, symbol errors (or their rate) and trials:
  snrDb,errors,trials
  2,7351,1000000

Exit status: 0 pass, 1 fail, 2 could not run, 3 inconclusive.`;

export function addCheckCurveCommand(program: Command): void {
  program
    .command('check-curve')
    .description('test your own error counts against a target curve')
    .usage('FILE --target ID [--PARAMETER VALUE ...] [options]')
    .argument('[arguments...]')
    .allowUnknownOption()
    .option('--target <id>', "a target's id, or a scheme and options such as --nt 3 for any other setting")
    .option('--list', 'list the targets')
    .option('--columns <names>', 'the columns of a table or matrix, such as snrDb,errors,trials; - skips one')
    .addOption(maxLossOption())
    .option(
      '--symbols-per-channel <n>',
      'symbols, blocks or OFDM symbols that share a fade (default: 1)',
      positiveCount,
    )
    .option('--json [file]', 'save the report as JSON, or print it')
    .option('--svg <file>', 'save a plot')
    .addHelpText('after', HELP)
    .action(checkCurveFile);
}
