import { findScheme } from '../../../worker/entry/operations.ts';
import type { SimulationResult } from '../../../worker/entry/simulation.ts';
import type { LinePlot, Series } from '../../suite/plot/line-plot.ts';
import type { Job } from '../../suite/simulation/job.ts';
import type { Measure } from '../../suite/simulation/run-job.ts';
import { describeRun } from './tables.ts';

/** One measure against the SNR, for `linePlot`. */
export function seriesOf({ points }: SimulationResult, measure: Measure, label: string): Series {
  return {
    label,
    points: points.map((point) => ({
      x: point.snrDb,
      y: point[measure],
      interval: point[`${measure}Interval`],
      isDoubtful: measure !== 'capacity' && !point[`${measure}Reliable`],
    })),
  };
}

/** The scheme's own parameters that were given, apart from arrays. */
function describeParameters({ scheme, request }: Job): string {
  const names = Object.keys(findScheme(scheme).parameters.shape);
  const given = names.filter(
    (name) => !['undefined', 'object'].includes(typeof request[name]) && name !== 'modulation',
  );
  return given.map((name) => `, ${name} ${request[name]}`).join('');
}

export function curveOf(job: Job, result: SimulationResult, measure: Measure): LinePlot {
  const labels = {
    ser: result.errorUnit === 'symbol' ? 'Symbol error rate' : 'Codeword error rate',
    ber: 'Bit error rate',
    capacity: 'Capacity (bit/s/Hz)',
  };
  return {
    title: describeRun(result) + describeParameters(job),
    xLabel: 'Es/N0 (dB)',
    yLabel: labels[measure],
    yScale: measure === 'capacity' ? 'linear' : 'log',
    series: [seriesOf(result, measure, result.scheme)],
  };
}
