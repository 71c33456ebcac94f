// Zhou and Giannakis, section VI: the error rates of Figs. 3, 4, 5, 8 and 9, with four antennas and delayed feedback.

import type { Series } from '../../../conformance/suite/plot/line-plot.ts';
import { fromDb, toDb } from '../../../worker/link/decibels.ts';
import { fromRows } from '../../../worker/math/matrix.ts';
import { type Beams, beamsFor, exactSer, serBound } from '../../../worker/schemes/mean-feedback/beams.ts';
import type { Loading } from '../../../worker/schemes/mean-feedback/loading.ts';
import type { Curve } from '../kit/curve.ts';
import { combine, exact } from '../kit/estimate.ts';
import { type Experiment, errorRatePlot, type Results, range } from '../kit/experiment.ts';
import { type Finding, near } from '../kit/finding.ts';
import type { Lab } from '../kit/lab.ts';

const LEVEL = { rate: 1e-4 };

const TRANSMITTERS = {
  ricean: { loading: 'ricean' },
  nakagami: {},
  '2 directions': { directions: 2 },
  '1 direction': { directions: 1 },
  equal: { loading: 'equal' },
};
type Transmitter = keyof typeof TRANSMITTERS;

const PLOTTED: Transmitter[] = ['1 direction', '2 directions', 'equal', 'nakagami'];

/** The mean over feedback h ~ CN(0, I₄), which matters only by x = ‖h‖² ~ Gamma(4): the trapezoidal rule in ln x. */
function overFeedback(rho: number, loading: Loading, snrDb: number, errorRate: (beams: Beams) => number): number {
  const step = 0.05;
  const setting = { snr: fromDb(snrDb), modulation: 'qpsk', directions: 4, loading } as const;
  return range(-6, 4, step)
    .map(Math.exp)
    .reduce((sum, x) => {
      const beams = beamsFor(fromRows([[rho * Math.sqrt(x), 0, 0, 0]]), 1 - rho ** 2, setting, 'channel');
      return sum + ((step * x ** 4 * Math.exp(-x)) / 6) * errorRate(beams);
    }, 0);
}

function loadings(): Results {
  const seriesAt = (rho: number): Series[] =>
    Object.entries({ exact: exactSer, bound: serBound }).flatMap(([kind, errorRate]) =>
      (['ricean', 'nakagami'] as const).map((loading, style) => ({
        label: `${loading}, ${kind}`,
        points: range(0, 20, 2).map((x) => ({ x, y: overFeedback(rho, loading, x, errorRate) })),
        style,
        isDashed: kind === 'bound',
      })),
    );
  const plotAt = (rho: number): Results['plots'] => ({
    [`zhou-3-rho${rho}`]: errorRatePlot(`Power loadings: Nt 4, Nr 1, QPSK, ρ = ${rho}`, 'Symbol', 1e-5, seriesAt(rho)),
  });
  const boundOverExact = (snrDb: number): Finding => ({
    what: `Nr 1, ρ 0.6, ${snrDb} dB: the bound over the exact SER, dB`,
    ours: exact(toDb(overFeedback(0.6, 'nakagami', snrDb, serBound) / overFeedback(0.6, 'nakagami', snrDb, exactSer))),
    digits: 2,
    paper: 'constant',
  });
  return { plots: { ...plotAt(0.6), ...plotAt(0.9) }, findings: [10, 20].map(boundOverExact) };
}

function simulate(lab: Lab, nr: number, rho: number, transmitter: Transmitter, modulation = 'qpsk'): Curve {
  const snrDb = nr === 1 ? range(0, 36, 3) : range(0, 26, 2);
  const count = (modulation === 'qpsk' ? 2000 : 600) * nr;
  return lab.simulate('mean-feedback', { nt: 4, nr, rho, modulation, snrDb, ...TRANSMITTERS[transmitter] }, count);
}

function transmitters(name: string, nr: number, rho: number, numpy: Record<Transmitter, number>): Experiment {
  function run(lab: Lab): Results {
    const curve = (transmitter: Transmitter, modulation?: string): Curve =>
      simulate(lab, nr, rho, transmitter, modulation);
    const series = PLOTTED.flatMap((transmitter, style) => [
      { ...curve(transmitter).series(`${transmitter}, QPSK`), style },
      { ...curve(transmitter, '16qam').series(`${transmitter}, 16-QAM`), style, isDashed: true },
    ]);
    const needs = (transmitter: Transmitter): Finding => ({
      what: `Nr ${nr}, ρ ${rho}, ${transmitter.replace(/^[a-z]+$/, '`$&`')}: Es/N0 needed, dB`,
      ours: curve(transmitter).snrAt(LEVEL),
      digits: 2,
      check: near(numpy[transmitter], 0.1, 2),
    });
    const loadingGap = {
      what: '`ricean` over `nakagami`, dB',
      ours: curve('ricean').gainOver(curve('nakagami'), LEVEL),
      paper: 'near 0',
      ...(nr === 1 && rho === 0.9 && { remark: 'The Nakagami fit is poorest in the deep fades of a strong mean.' }),
    };
    return {
      plots: { [name]: errorRatePlot(`Mean feedback: Nt 4, Nr ${nr}, ρ = ${rho}`, 'Symbol', 1e-6, series) },
      findings: [...[...PLOTTED, 'ricean' as const].map(needs), loadingGap],
    };
  }
  return { name, run };
}

const goodFeedback = transmitters('zhou-9', 2, 0.9, {
  ricean: 8.73,
  nakagami: 8.75,
  '2 directions': 8.75,
  '1 direction': 8.97,
  equal: 11.2,
});

function withLowestRate(lab: Lab): Results {
  const { plots, findings } = goodFeedback.run(lab);
  const ours = combine(simulate(lab, 2, 0.9, '2 directions').at(16, 'ser'), exact(1e-7), (ser, unit) => ser / unit);
  const what = '2 directions at 16 dB: SER, in units of 10⁻⁷';
  return { plots, findings: [...findings, { what, ours, digits: 2, paper: '1', check: near(0.8, 0.1, 1) }] };
}

export const ZHOU_ERROR_RATES: Experiment[] = [
  { name: 'zhou-3', run: loadings },
  transmitters('zhou-4', 1, 0.6, {
    ricean: 17.01,
    nakagami: 17.08,
    '2 directions': 21.93,
    '1 direction': 33.77,
    equal: 17.04,
  }),
  transmitters('zhou-5', 1, 0.9, {
    ricean: 16.21,
    nakagami: 16.51,
    '2 directions': 17.24,
    '1 direction': 18.93,
    equal: 17.04,
  }),
  transmitters('zhou-8', 2, 0.6, {
    ricean: 11.05,
    nakagami: 11.07,
    '2 directions': 12.23,
    '1 direction': 16.6,
    equal: 11.2,
  }),
  { name: goodFeedback.name, run: withLowestRate },
];
