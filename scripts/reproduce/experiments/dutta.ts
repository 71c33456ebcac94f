// Dutta, Barik and Chockalingam, section 4: Figs. 2 to 5.

import type { Series } from '../../../conformance/suite/plot/line-plot.ts';
import { difference, mean } from '../kit/estimate.ts';
import { type Experiment, errorRatePlot, GREY, histogram, pointAt, type Results, range } from '../kit/experiment.ts';
import { between, covers, type Finding, near } from '../kit/finding.ts';
import { type Lab, receiverOf, simulationOf } from '../kit/lab.ts';

const LEVEL = { rate: 1e-3 };

interface System {
  readonly figure: number;
  readonly nt: number;
  readonly nr: number;
  readonly snrDb: number[];
  /** Es/N0 at the level for 1 and 2 bits a symbol, by SciPy's quadrature. */
  readonly needsDb: number[];
}

const SYSTEMS: System[] = [
  { figure: 2, nt: 3, nr: 1, snrDb: range(4, 34, 2), needsDb: [19.745, 29.584] },
  { figure: 3, nt: 4, nr: 1, snrDb: range(6, 39, 3), needsDb: [21.571, 34.17] },
  { figure: 4, nt: 8, nr: 1, snrDb: range(16, 60, 2), needsDb: [31.989, 56.147] },
  { figure: 5, nt: 3, nr: 2, snrDb: range(2, 28, 2), needsDb: [13.891, 23.53] },
];

function atRate(lab: Lab, { nt, nr, snrDb, needsDb }: System, bitsPerSymbol: number): [Series[], Finding[]] {
  const request = { nt, nr, bitsPerSymbol, snrDb };
  const sent = lab.simulate('full-rate', { ...request, engine: 'monte-carlo', symbolsPerChannel: 4 }, 50_000);
  // With the norm integrated out every channel gives the same rate: the closed form.
  const closedForm = lab.simulate('full-rate', request, 200);
  const egt = receiverOf({ scheme: 'egt', request: { nt, nr } });
  const steered = lab.simulateWith(
    'egt',
    { scheme: 'full-rate', request },
    5000,
    (fade) => egt.report(fade.reported).precoder,
  );
  const [rate, style] = [`${nt * bitsPerSymbol} bits`, bitsPerSymbol - 1];
  const excess = difference(sent.snrAt(LEVEL), closedForm.snrAt(LEVEL));
  return [
    [
      { ...sent.series(`full-rate, ${rate}`), style },
      { ...closedForm.series(`closed form, ${rate}`), style: GREY, isReference: true },
      { ...steered.series(`egt, ${rate}`), style: style + 2 },
    ],
    [
      {
        what: `Nt ${nt}, Nr ${nr}, ${rate} a use: Es/N0 needed, closed form, dB`,
        ours: closedForm.snrAt(LEVEL),
        digits: 2,
        check: near(needsDb[style], 0.03, 2),
      },
      { what: 'simulated, minus the closed form, dB', ours: excess, digits: 2, check: covers(0, excess, 0) },
      {
        what: '`egt` over `full-rate`, dB',
        ours: steered.gainOver(closedForm, LEVEL),
        digits: 2,
        check: between(3, 8.5),
      },
    ],
  ];
}

function errorRates(lab: Lab, system: System): Results {
  const rates = [1, 2].map((bitsPerSymbol) => atRate(lab, system, bitsPerSymbol));
  const title = `Full rate: Nt ${system.nt}, Nr ${system.nr}; the bits are those of one channel use`;
  const series = rates.flatMap(([some]) => some);
  return {
    plots: { [`dutta-${system.figure}`]: errorRatePlot(title, 'Codeword', 1e-4, series) },
    findings: rates.flatMap(([, findings]) => findings),
  };
}

/** xᵏe⁻ˣ/k!, which is the density of Gamma(k + 1). */
function poisson(k: number, x: number): number {
  return k === 0 ? Math.exp(-x) : (poisson(k - 1, x) * x) / k;
}

const BIN_WIDTH = 0.5;
const BINS = 32;

/** By (15), d²min over the sum constellation's own is ‖Ha‖². */
function distances(lab: Lab): Results {
  const measured = SYSTEMS.map(({ nt, nr }, style) => {
    const job = { scheme: 'full-rate', request: { nt, nr } };
    const [simulation, receiver, paths] = [simulationOf(job), receiverOf(job), nt * nr];
    const distanceOf = (number: number): number => {
      const { reported } = simulation.fade(number);
      return Number(receiver.gain(reported, receiver.report(reported).precoder));
    };
    const [weak, ...density] = lab.average(['least distance', job], 100_000, (first, count) => {
      const samples = range(first, first + count - 1).map(distanceOf);
      return [mean(samples.map((x) => (x < paths / 2 ? 100 : 0))), ...histogram(samples, BIN_WIDTH, BINS)];
    });
    const gamma = range(0, BINS * BIN_WIDTH, 0.2).map((x) => ({ x, y: poisson(paths - 1, x) }));
    const truth = 100 * range(0, paths - 1).reduce((rest, k) => rest - poisson(k, paths / 2), 1);
    const series: Series[] = [
      { label: `Nt ${nt}, Nr ${nr}`, points: density.map((y, bin) => pointAt((bin + 0.5) * BIN_WIDTH, y)), style },
      { label: `Gamma(${paths})`, points: gamma, style, isReference: true },
    ];
    const what = `Nt ${nt}, Nr ${nr}: d²min below half its mean, % of channels`;
    return {
      series,
      finding: { what, ours: weak, digits: 2, paper: `χ², ${2 * paths} degrees`, check: covers(truth, weak, 2) },
    };
  });
  const axes = { xLabel: 'Normalised d²min', yLabel: 'Probability density', yScale: 'linear' } as const;
  const series = measured.flatMap((each) => each.series);
  return {
    plots: {
      'dutta-distance': { title: 'The least distance between received codewords', ...axes, yDomain: [0, 0.3], series },
    },
    findings: measured.map(({ finding }) => finding),
  };
}

export const DUTTA: Experiment[] = [
  ...SYSTEMS.map((system) => ({ name: `dutta-${system.figure}`, run: (lab: Lab) => errorRates(lab, system) })),
  { name: 'dutta-distance', run: distances },
];
