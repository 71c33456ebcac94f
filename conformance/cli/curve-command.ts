import { resolve } from 'node:path';
import { InputError } from '../../worker/input-error.ts';
import { VERSION } from '../../worker/version.ts';
import { quoted } from '../../worker/wording.ts';
import { EXIT_STATUS } from '../exit-status.ts';
import { aligned } from '../files/result-table.ts';
import { readUserFile, writeUserFile } from '../run/user-files.ts';
import { readSchemeArguments } from '../scheme-arguments.ts';
import { type CurveVerdict, checkCurve } from './curve-check.ts';
import { findTarget, listTargets } from './find-target.ts';
import { isOpen, type Measured } from './measured-point.ts';
import { plotAgainst } from './plots.ts';
import { type CurveRow, readCurve } from './read-curve.ts';
import { DEFAULT_RULES } from './rules.ts';
import { loadTargets, type SerTarget } from './target.ts';

export interface CurveOptions {
  readonly target?: string;
  readonly list?: boolean;
  readonly columns?: string;
  readonly maxLossDb?: number;
  readonly symbolsPerChannel?: number;
  /** A path, or true for standard output. */
  readonly json?: string | true;
  readonly svg?: string;
}

const VERDICT_WORDS = { pass: 'Pass', fail: 'Fail', inconclusive: 'Inconclusive' } as const;
const EXIT_STATUS_OF = {
  pass: EXIT_STATUS.conforms,
  fail: EXIT_STATUS.doesNotConform,
  inconclusive: EXIT_STATUS.inconclusive,
} as const;

/** Of the statements about a fade, the longest holds: it claims the least certainty. */
function measuredOf(row: CurveRow, { symbolsPerUse }: SerTarget, option: number | undefined): Measured {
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

function summaryOf({ id }: SerTarget, { verdict, reason, notCovered, points }: CurveVerdict, notes: string[]): string {
  const whole = (count: number | null | undefined): string =>
    count == null ? '' : Math.round(count).toLocaleString('en');
  const rows = points.map((point) => [
    String(point.snrDb),
    ...[point.errors, point.trials].map(whole),
    ...[point.ser, point.targetSer].map((rate) => rate.toExponential(2)),
    point.lossDb?.toFixed(2) ?? '',
    point.finding,
    whole(point.trialsNeeded),
  ]);
  const head = ['SNR dB', 'errors', 'trials', 'SER', 'target', 'loss dB', 'finding', 'trials needed'];
  const remarks = [...notCovered.map((gap) => `Not covered: ${gap}`), ...notes.map((note) => `Note: ${note}`)];
  return [id, aligned([head, ...rows], 0).join('\n'), remarks.join('\n'), `${VERDICT_WORDS[verdict]}. ${reason}`]
    .filter(Boolean)
    .join('\n\n');
}

function readOperands(operands: readonly string[], { json, svg }: CurveOptions): string {
  if (operands.length !== 1) {
    const given = operands.length > 0 ? `, not ${operands.map(quoted).join(' ')}` : '';
    throw new InputError('file', `Give one file${given}: beamcheck check-curve FILE --target ID`);
  }
  const paths = [operands[0], json, svg].flatMap((path) => (typeof path === 'string' ? resolve(path) : []));
  if (new Set(paths).size === paths.length) return operands[0];
  throw new InputError('file', 'One file is named twice, so it would be overwritten. Give each its own name.');
}

export async function checkCurveFile(words: readonly string[], options: CurveOptions): Promise<void> {
  if (options.list) return console.log(listTargets(loadTargets()));
  const { operands, fields } = readSchemeArguments(words);
  const names = options.columns?.split(',').map((name) => name.trim());
  const { rows, stated, warnings } = readCurve(readUserFile(readOperands(operands, options)), names);
  const target = findTarget(loadTargets(), options.target, fields, stated);
  const { maxLossDb = DEFAULT_RULES.maxLossDb, symbolsPerChannel, json, svg } = options;
  const measured = rows.map((row) => measuredOf(row, target, symbolsPerChannel));
  const result = checkCurve(target, measured, { ...DEFAULT_RULES, maxLossDb });
  const notes = [...warnings, ...assumptions(rows, options)];
  const report = JSON.stringify({
    formatVersion: 1,
    beamcheckVersion: VERSION,
    target: target.id,
    maxLossDb,
    ...result,
    notes,
  });
  process.exitCode = EXIT_STATUS_OF[result.verdict];
  console.log(json === true ? report : summaryOf(target, result, notes));
  if (typeof json === 'string') writeUserFile(json, 'json', `${report}\n`);
  if (svg === undefined) return;
  const points = result.points.map(({ snrDb, ser, serInterval, finding }) => ({
    x: snrDb,
    y: ser,
    interval: serInterval,
    isDoubtful: isOpen(finding),
  }));
  writeUserFile(svg, 'svg', await plotAgainst(target, points));
}
