import {
  Budget,
  decodeLines,
  isMat4,
  isOctaveText,
  isZip,
  matVersion,
  NPY_MAGIC,
  openFile,
  readJsonDocument,
  startsWith,
} from '../../../worker/entry/formats.ts';
import { listsSource, storedAsJson } from './curve-lists.ts';
import { type Role, refuse, type Source } from './curve-source.ts';
import { tableSource } from './curve-table.ts';

const MOST_ROWS = 10_000;

/** How far a rate may stray from the counts beside it, beyond its rounding. */
const RATE_SLACK = 0.01;

export interface CurveRow {
  readonly snrDb: number;
  readonly errors: number;
  readonly trials: number;
  /** How many errors a rate with few digits may be off by. */
  readonly rounding?: number;
  readonly channels?: number;
  readonly symbolsPerChannel?: number;
}

export interface CurveFile extends Pick<Source, 'stated' | 'warnings'> {
  readonly rows: CurveRow[];
}

function sourceOf(bytes: Uint8Array, names?: readonly string[]): Source {
  const variables = (): Source => listsSource(storedAsJson(openFile(bytes, {}, new Budget()).root), names);
  if (matVersion(bytes) === 2) refuse("This is a MATLAB v7.3 file. Save the curve with '-v7', or as CSV.");
  if (matVersion(bytes) === 1 || startsWith(bytes, NPY_MAGIC) || isZip(bytes) || isMat4(bytes)) return variables();
  const text = decodeLines(bytes, 'file').trimEnd();
  if (isOctaveText(text)) return variables();
  const lines = text.split('\n').filter((line) => line.trim());
  const isJsonLines = lines.length > 1 && lines.every((line) => /^\s*\{.*\}\s*$/.test(line));
  const document = readJsonDocument(Buffer.from(isJsonLines ? `[${lines.join(',\n')}]` : text));
  return document === undefined ? tableSource(text, names) : listsSource(document, names);
}

/** Half a unit in the last place, for a column printed with a fixed number of decimals or of significant digits. */
function roundingOf(rates: readonly number[]): (rate: number) => number {
  const exponentOf = (rate: number): number => Number(rate.toExponential().split('e')[1]);
  const digitsOf = (rate: number): number => rate.toExponential().replace(/\D|(?<=e.*)\d/g, '').length;
  const positive = rates.filter((rate) => rate > 0);
  if (positive.length === 0) return () => 0;
  const digits = Math.max(...positive.map(digitsOf));
  const lastPlace = Math.min(...positive.map((rate) => exponentOf(rate) - digitsOf(rate) + 1));
  return (rate) => 10 ** (rate > 0 ? Math.max(lastPlace, exponentOf(rate) - digits + 1) : lastPlace) / 2;
}

function requireSound(place: string, row: CurveRow): CurveRow {
  const { errors, trials, channels = 1, symbolsPerChannel = 1 } = row;
  for (const [name, count] of Object.entries({ trials, channels, symbolsPerChannel })) {
    if (!Number.isSafeInteger(count) || count < 1) refuse(`${place}: ${name} is ${count}. Give a whole number from 1.`);
  }
  if (errors < 0 || errors > trials) refuse(`${place}: ${errors} errors cannot come from ${trials} trials.`);
  if (channels > trials) refuse(`${place}: ${trials} trials cannot come from ${channels} channels.`);
  return row;
}

/** Someone's error counts. `names` are the columns', in a file that has none or others. */
export function readCurve(bytes: Uint8Array, names?: readonly string[]): CurveFile {
  const { columns, rows: lines, ...rest } = sourceOf(bytes, names);
  if (lines.length === 0 || lines.length > MOST_ROWS) refuse(`The file must hold 1 to ${MOST_ROWS} points.`);
  const read = (role: Role, k: number): number | undefined =>
    columns[role] === undefined ? undefined : lines[k].cell(columns[role]);
  const rates = lines.map((_, k) => read('rate', k));
  const roundingAt = roundingOf(rates.map((rate = 0) => rate));
  const rows = lines.map(({ place }, k): CurveRow => {
    const [snrDb = 0, trials = 0, counted, rate] = [read('snrDb', k), read('trials', k), read('errors', k), rates[k]];
    if (rate !== undefined && (rate < 0 || rate > 1)) {
      refuse(`${place}: the error rate is ${rate}. Give 0 to 1, or put % in the column's name.`);
    }
    const fading = { channels: read('channels', k), symbolsPerChannel: read('symbolsPerChannel', k) };
    const row = requireSound(place, { snrDb, errors: counted ?? (rate ?? 0) * trials, trials, ...fading });
    const { errors } = row;
    if (rate === undefined) {
      if (Math.abs(errors - Math.round(errors)) <= 1e-9 * errors) return row;
      return refuse(`${place}: ${errors} is no count of errors. If it is their rate, name the column ser.`);
    }
    const rounding = roundingAt(rate) * trials;
    if (counted === undefined) return rounding > 1 ? { ...row, rounding } : row;
    if (rate === 0 || Math.abs(rate * trials - errors) <= 2 * rounding + RATE_SLACK * errors) return row;
    return refuse(`${place}: ${errors} errors in ${trials} trials are not the rate ${rate}. Count both in symbols.`);
  });
  return { rows, ...rest };
}
