import { writeCsv } from '../../../worker/entry/formats.ts';
import type { Point, SimulationResult } from '../../../worker/entry/simulation.ts';
import { aligned, counted } from '../../suite/reports/wording.ts';
import type { Measure } from '../../suite/simulation/run-job.ts';

export function describeRun({ scheme, model, nr, nt, subcarriers, modulation, coded }: SimulationResult): string {
  const parts = [
    scheme,
    model,
    `Nt = ${nt}`,
    `Nr = ${nr}`,
    subcarriers && counted(subcarriers, 'subcarrier'),
    modulation,
  ];
  return [...parts, coded && 'coded'].filter(Boolean).join(', ');
}

function rateCells(point: Point, measure: 'ser' | 'ber'): string[] {
  const [low, high] = point[`${measure}Interval`].map((end) => (end === 0 ? '0' : end.toExponential(2)));
  const rate = point[measure] === 0 ? '0' : point[measure].toExponential(3);
  return [rate, `${low} … ${high}${point[`${measure}Reliable`] ? ' ' : '?'}`];
}

/** For people. */
export function resultTable(result: SimulationResult): string {
  const { points, engine, count, seed, errorUnit, sample } = result;
  const rows = points.map((point) => [
    String(point.snrDb),
    ...rateCells(point, 'ser'),
    ...rateCells(point, 'ber'),
    `${point.capacity.toFixed(3)} ± ${(point.capacityInterval[1] - point.capacity).toFixed(3)}`,
  ]);
  const head = ['SNR dB', errorUnit === 'symbol' ? 'SER' : 'codewords', '95 % ', 'BER', '95 % ', 'bit/s/Hz'];
  const isDoubtful = points.some((point) => !point.serReliable || !point.berReliable);
  return [
    `${describeRun(result)}: ${counted(count, 'channel')}, ${engine}, seed ${seed}`,
    '',
    ...aligned([head, ...rows], 0),
    ...(isDoubtful
      ? ['', `? Too few channels carry the errors to trust this interval.${sample ? '' : ' Raise --count.'}`]
      : []),
    ...(sample ? ['', ...sample.note.split(/(?<=\.) /)] : []),
  ].join('\n');
}

function rateColumns(point: Point, measure: Measure): Record<string, number> {
  const [low, high] = point[`${measure}Interval`];
  return { [measure]: point[measure], [`${measure}Low`]: low, [`${measure}High`]: high };
}

export function resultCsv({ points }: SimulationResult): string {
  const rows = points.map((point) => {
    const { snrDb, serReliable, berReliable, effectiveSampleSize, channels, symbols, symbolErrors, bits, bitErrors } =
      point;
    const estimates = { ...rateColumns(point, 'ser'), ...rateColumns(point, 'ber'), ...rateColumns(point, 'capacity') };
    const counts = { channels, symbols, symbolErrors, bits, bitErrors };
    return { snrDb, ...estimates, ...counts, effectiveSampleSize, serReliable, berReliable };
  });
  return writeCsv([Object.keys(rows[0]), ...rows.map((row) => Object.values(row))]);
}
