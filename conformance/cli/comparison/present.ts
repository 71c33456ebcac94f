// A comparison as a table, as CSV and as a plot.
import { writeCsv } from '../../../worker/entry/formats.ts';
import type { Body } from '../../../worker/entry/operations.ts';
import { type Comparison, type Row, totalBits } from '../../suite/compare/comparison.ts';
import { type LinePlot, linePlot, type Series } from '../../suite/plot/line-plot.ts';
import { aligned, counted, groupBy, printable } from '../../suite/reports/wording.ts';
import { shellQuote } from '../../system/shell.ts';
import { flagOf } from '../files/channel-file.ts';

export const MEASURES = {
  loss: { field: 'lossDb', label: 'Loss against mrt (dB)' },
  sgcs: { field: 'sgcs', label: 'SGCS' },
  rate: { field: 'rate', label: 'Sum rate (bit/s/Hz)' },
} as const;
export type Measure = keyof typeof MEASURES;

/** Bits that span more than this factor get a logarithmic axis. */
const WIDEST_LINEAR_SPAN = 15;

function flagsOf(parameters: Body): string[] {
  return Object.entries(parameters).map(([name, value]) =>
    value === true ? flagOf(name) : `${flagOf(name)} ${shellQuote(String(value))}`,
  );
}

/** As --scheme takes it. */
export function settingOf({ scheme, parameters }: Pick<Row, 'scheme' | 'parameters'>): string {
  return printable([scheme, ...flagsOf(parameters)].join(' '));
}

function describe({ count, nr, nt, subcarriers, shared }: Comparison): string {
  const parts = [
    counted(count, 'channel'),
    `Nr = ${nr}`,
    `Nt = ${nt}`,
    subcarriers && counted(subcarriers, 'subcarrier'),
  ];
  return printable(
    [...parts, ...Object.entries(shared).map(([name, value]) => `${name} = ${value}`)].filter(Boolean).join(', '),
  );
}

/** A column of means has decimals only if one of them needs them. */
function meansOf(values: readonly (number | null)[]): string[] {
  const digits = values.every((value) => Number.isInteger(value ?? 0)) ? 0 : 1;
  return values.map((value) => value?.toFixed(digits) ?? '∞');
}

export function comparisonTable(comparison: Comparison): string {
  const { results, leftOut } = comparison;
  const hasRate = results[0].rate !== undefined;
  const hasStreams = results.some(({ streams }) => streams !== 1);
  const columns = [
    ['  setting', ...results.map((row) => `${row.isEfficient ? '*' : ' '} ${settingOf(row)}`)],
    ['bits', ...meansOf(results.map(totalBits))],
    ['loss dB', ...results.map(({ lossDb }) => lossDb?.toFixed(2) ?? '∞')],
    ['sgcs', ...results.map(({ sgcs }) => sgcs.toFixed(3))],
    ...(hasStreams ? [['streams', ...meansOf(results.map(({ streams }) => streams))]] : []),
    ...(hasRate ? [['bit/s/Hz', ...results.map(({ rate = 0 }) => rate.toFixed(3))]] : []),
  ];
  const advice = hasRate
    ? 'Compare several streams by bit/s/Hz.'
    : 'For several streams, give --snr-db to compare rates.';
  return [
    describe(comparison),
    '',
    ...aligned(
      columns[0].map((_, row) => columns.map((column) => column[row])),
      1,
    ),
    '',
    `* No other row has ${hasRate ? 'a higher rate' : 'a smaller loss'} with as few bits.`,
    `The loss is in mean gain against mrt, the best single beam.${hasStreams ? ` ${advice}` : ''}`,
    ...new Set(
      results.flatMap(({ scheme, sideBits }) => (sideBits > 0 ? `The bits of ${scheme} include its sideBits.` : [])),
    ),
    ...(leftOut.length > 0 ? ['', 'Left out:'] : []),
    ...leftOut.map(({ scheme, reason }) => `  ${scheme}: ${printable(reason.split(/(?<=\.) /)[0])}`),
  ].join('\n');
}

export function comparisonCsv({ results }: Comparison): string {
  const rows = results.map(({ scheme, parameters, ...means }) => ({
    scheme,
    setting: settingOf({ scheme, parameters }),
    ...means,
  }));
  return writeCsv([Object.keys(rows[0]), ...rows.map((row) => Object.values(row))]);
}

function bitsAxis(bits: readonly number[]): Required<Pick<LinePlot, 'xScale' | 'xDomain'>> {
  const [fewest, most] = [Math.min(...bits), Math.max(1, ...bits)];
  if (fewest > 0 && most > WIDEST_LINEAR_SPAN * fewest) return { xScale: 'log', xDomain: [0.8 * fewest, 1.25 * most] };
  return { xScale: 'linear', xDomain: [0, 1.05 * most] };
}

/** One line a scheme. Unquantised feedback has no place on the axis of bits, and becomes a level across it. */
export function comparisonPlot(comparison: Comparison, measure: Measure, title: string): Promise<string> {
  const { field, label } = MEASURES[measure];
  const rows = comparison.results.flatMap((row) => {
    const y = row[field];
    return typeof y === 'number' ? [{ ...row, y }] : [];
  });
  const quantised = rows.flatMap((row) => {
    const x = totalBits(row);
    return x === null ? [] : [{ ...row, x }];
  });
  const axis = bitsAxis(quantised.map(({ x }) => x));
  const curves = [...groupBy(quantised, ({ scheme }) => scheme)].map(([label, points]): Series => ({ label, points }));
  const levels = rows
    .filter(({ feedbackBits }) => feedbackBits === null)
    .map(
      ({ y, ...row }): Series => ({
        label: settingOf(row),
        isReference: true,
        points: axis.xDomain.map((x) => ({ x, y })),
      }),
    );
  return linePlot({
    title: `${title}: ${describe(comparison)}`,
    xLabel: 'Feedback bits',
    yLabel: label,
    ...axis,
    yScale: 'linear',
    yDomain: measure === 'sgcs' ? [Math.floor(10 * Math.min(0.9, ...rows.map(({ y }) => y))) / 10, 1] : undefined,
    series: [...curves, ...levels],
  });
}
