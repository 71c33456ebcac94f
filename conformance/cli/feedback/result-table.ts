import { isRecord, readJsonArray } from '../../../worker/entry/formats.ts';
import { excerpt } from '../../../worker/entry/messages.ts';
import { describeShape, subscriptsOf, toDb } from '../../../worker/entry/numerics.ts';
import type { Body, FeedbackPlan } from '../../../worker/entry/operations.ts';
import { aligned } from '../../suite/reports/wording.ts';
import type { Write } from '../../system/outputs.ts';
import type { ResultSink } from './result-sinks.ts';

const SHOWN_CHANNELS = 10;
const SHOWN_ENTRIES = 8;
const WIDEST_FEEDBACK = 60;

/** For people: one channel in full, or a batch's first rows and its range of gains. */
export function tableSink({ channels }: FeedbackPlan, write: Write): ResultSink {
  const shown: Body[] = [];
  const gains = { least: Number.POSITIVE_INFINITY, mean: 0, most: 0 };
  return {
    forms: { gains: true, shown: SHOWN_CHANNELS },
    async add(piece) {
      shown.push(...piece.shown);
      const column = piece.columns.get('gain');
      for (let k = 0; column && 're' in column && k < piece.count; k++) {
        const each = column.re.length / piece.count;
        let gain = 0;
        for (let at = k * each; at < (k + 1) * each; at++) gain += column.re[at] / each;
        gains.least = Math.min(gains.least, gain);
        gains.most = Math.max(gains.most, gain);
        gains.mean += gain / channels.count;
      }
    },
    finish() {
      if (channels.count === 1) return write(`\n${describeOne(shown[0]).join('\n')}\n`);
      const more = channels.count - shown.length;
      const range = Object.entries(gains).map(([name, gain]) => `${name} ${decibels(gain)} dB`);
      const lines = [
        ...describeRows(shown, channels.batchShape),
        ...(more > 0 ? [`… and ${more} more; --output and --json give them all`] : []),
        ...('gain' in shown[0] ? ['', `gain: ${range.join(', ')}`] : []),
      ];
      return write(`\n${lines.join('\n')}\n`);
    },
  };
}

function describeOne(result: Body): string[] {
  const { feedback, feedbackBits, gain, precoder, ...details } = result;
  const average = meanGain(result);
  const fields = aligned([
    ...(feedback === undefined ? [] : [['feedback', brief(feedback)]]),
    ...(feedbackBits === undefined ? [] : [['bits', brief(feedbackBits ?? 'not quantised')]]),
    ...(gain === undefined
      ? []
      : [[Array.isArray(gain) ? 'mean gain' : 'gain', `${brief(average)} (${decibels(average)} dB)`]]),
    ...Object.entries(details).map(([name, value]) => [name, brief(value)]),
  ]);
  return precoder === undefined ? fields : [...fields, '', ...describePrecoder(precoder)];
}

function describePrecoder(precoder: unknown): string[] {
  const { shape, re, im } = readJsonArray(precoder, 'precoder').array;
  const [antennas, streams] = shape.slice(-2);
  const rows = Array.from({ length: antennas * streams }, (_, position) => {
    const [antenna, stream] = [position % antennas, Math.floor(position / antennas)];
    const [x, y] = [re[antenna * streams + stream], im[antenna * streams + stream]];
    const degrees = (Math.atan2(y, x) * 180) / Math.PI;
    return [`${stream}`, `${antenna}`, fixed(x, 4), fixed(y, 4), fixed(Math.hypot(x, y), 4), `${fixed(degrees, 1)}°`];
  });
  const table = [['stream', 'antenna', 're', 'im', 'magnitude', 'phase'], ...rows];
  const title = shape.length > 2 ? `precoder of subcarrier 0; --output and --json give all ${shape[0]}` : 'precoder';
  return [
    title,
    ...aligned(
      table.map((row) => row.slice(streams > 1 ? 0 : 1)),
      0,
    ),
  ];
}

function describeRows(results: readonly Body[], batchShape: readonly number[]): string[] {
  const rows = results.map((result, index) => [
    subscriptsOf(index, batchShape).join(','),
    excerpt(brief(result.feedback), WIDEST_FEEDBACK),
    brief(result.feedbackBits),
    ...('gain' in result ? [brief(meanGain(result)), decibels(meanGain(result))] : ['-', '-']),
  ]);
  return aligned([['channel', 'feedback', 'bits', 'gain', 'dB'], ...rows], 2);
}

function brief(value: unknown): string {
  if (typeof value === 'number') return String(Number.isSafeInteger(value) ? value : Number(value.toPrecision(5)));
  if (Array.isArray(value)) {
    return `[${value.slice(0, SHOWN_ENTRIES).map(brief).join(' ')}${value.length > SHOWN_ENTRIES ? ' …' : ''}]`;
  }
  if (!isRecord(value)) return String(value ?? '-');
  if ('re' in value && 'im' in value) return briefComplex(value);
  return Object.entries(value)
    .map(([name, item]) => `${name} ${brief(item)}`)
    .join(', ');
}

function briefComplex(value: Body): string {
  const { shape, re, im } = readJsonArray(value, 'result').array;
  if (re.length > SHOWN_ENTRIES) return `(complex, ${describeShape(shape)})`;
  return brief(Array.from(re, (real, index) => `${fixed(real, 4)}${fixed(im[index], 4).replace(/^\d/, '+$&')}i`));
}

/** A wideband gain is averaged over the subcarriers, before it is put in dB. */
function meanGain({ gain }: Body): number {
  const gains = [gain].flat();
  return gains.reduce<number>((mean, each) => mean + Number(each) / gains.length, 0);
}

function decibels(gain: number): string {
  return gain > 0 ? fixed(toDb(gain), 2) : '-∞';
}

function fixed(value: number, digits: number): string {
  return value.toFixed(digits).replace(/^-(?=[0.]+$)/, '');
}
