// Love and Heath, section VI. Its Experiments 1 to 6 are its Figs. 2 to 7.

import type { Series } from '../../../conformance/suite/plot/line-plot.ts';
import type { Combiner } from '../../../worker/link/combiner.ts';
import { toDb } from '../../../worker/link/decibels.ts';
import { CONSTELLATIONS, type Modulation } from '../../../worker/link/modulation.ts';
import type { Body } from '../../../worker/operations/context.ts';
import type { Curve } from '../kit/curve.ts';
import { type Experiment, errorRatePlot, GREY, type Results, range } from '../kit/experiment.ts';
import { type Finding, near, nearDb } from '../kit/finding.ts';
import type { Lab } from '../kit/lab.ts';

const LEVEL = { rate: 1e-3 };
const LEAST_RATE = 1e-6;

/** With the same channels under both curves, a gap is then known to a few thousandths of a dB. */
const CHANNELS = 100_000;

type System = (scheme: string, combiner: Combiner, parameters?: Body) => Curve;

function system(lab: Lab, settings: Body): System {
  return (scheme, combiner, parameters) =>
    lab.simulate(scheme, { modulation: 'bpsk', ...settings, combiner, ...parameters }, CHANNELS);
}

function gap(what: string, ahead: Curve, behind: Curve, numpy: number, paper?: string, remark?: string): Finding {
  return { what: `${what}, dB`, ours: ahead.gainOver(behind, LEVEL), check: nearDb(numpy), paper, remark };
}

function baselines(run: System): Series[] {
  return [
    run('sdt', 'mrc').series('sdt / mrc'),
    run('sdt', 'sdc').series('sdt / sdc'),
    run('mrt', 'mrc').series('mrt / mrc'),
  ];
}

function twoByTwo(lab: Lab, combiner: Combiner): { run: System; byBits: Curve[]; series: Series[] } {
  const run = system(lab, { nt: 2, nr: 2, snrDb: range(0, 16) });
  const byBits = [1, 2, 3].map((bits) => run('qegt', combiner, { bits }));
  const series = [
    ...byBits.map((curve, k) => curve.series(`qegt / ${combiner}, ${k + 1} bit${k ? 's' : ''}`)),
    { ...run('egt', combiner).series(`egt / ${combiner}`), style: GREY, isReference: true },
    ...baselines(run),
  ];
  return { run, byBits, series };
}

/** 1,500 errors fix a rate to ±5 %, and so, at a slope near 3, each of two curves to ±0.07 dB. */
const WITHIN_SCATTER = "Within the scatter of the paper's 1.5 million trials, about ±0.1 dB.";

function experiment1(lab: Lab): Results {
  const { byBits, series } = twoByTwo(lab, 'egc');
  const title = 'Quantised equal gain with egc: Nt 2, Nr 2, BPSK';
  return {
    plots: { 'love-heath-1': errorRatePlot(title, 'Symbol', 1e-4, series, 4) },
    findings: [
      gap('Nt 2, Nr 2, `egc`: 2 bits over 1', byBits[1], byBits[0], 0.6, '0.6'),
      gap('3 bits over 2', byBits[2], byBits[1], 0.13, '0.08', WITHIN_SCATTER),
    ],
  };
}

function experiment2(lab: Lab): Results {
  const { run, byBits, series } = twoByTwo(lab, 'mrc');
  const shown = series.filter(({ label }) => label !== 'sdt / sdc');
  const title = 'Quantised equal gain with mrc: Nt 2, Nr 2, BPSK';
  return {
    plots: { 'love-heath-2': errorRatePlot(title, 'Symbol', 1e-4, shown, 3) },
    findings: [
      gap('Nt 2, Nr 2, `mrc`: 2 bits over 1', byBits[1], byBits[0], 0.535, '0.6', WITHIN_SCATTER),
      gap('3 bits over 2', byBits[2], byBits[1], 0.111, '0.05', WITHIN_SCATTER),
      gap('1 bit over `sdt`', byBits[0], run('sdt', 'mrc'), 0, '0'),
    ],
  };
}

function bothCombiners(run: System, codebook: Body): { mrc: Curve; egc: Curve; series: Series[] } {
  const [mrc, egc] = [run('qegt', 'mrc', codebook), run('qegt', 'egc', codebook)];
  return { mrc, egc, series: [mrc.series('qegt / mrc'), egc.series('qegt / egc'), ...baselines(run)] };
}

function experiment3(lab: Lab): Results {
  const { mrc, egc, series } = bothCombiners(system(lab, { nt: 2, nr: 3, snrDb: range(-2, 12) }), { bits: 4 });
  const remark = 'The paper reads high, and a lower error rate does not explain it: see the next row.';
  return {
    plots: { 'love-heath-3': errorRatePlot('Nt 2, Nr 3, BPSK; qegt with 4 bits', 'Symbol', LEAST_RATE, series) },
    findings: [
      gap('Nt 2, Nr 3, 4 bits: `mrc` over `egc`', mrc, egc, 0.66, '0.8', remark),
      { what: 'the same at 10⁻⁵, dB', ours: mrc.gainOver(egc, { rate: 1e-5 }) },
    ],
  };
}

function experiment4(lab: Lab): Results {
  const run = system(lab, { nt: 3, nr: 3, snrDb: range(-4, 10) });
  const { mrc, egc, series } = bothCombiners(run, { bits: 8, oversampling: 243 });
  const unquantised = (['mrc', 'egc'] as const).map((combiner, style) => ({
    ...run('egt', combiner).series(`egt / ${combiner}`),
    style,
    isReference: true,
  }));
  const title = 'Nt 3, Nr 3, BPSK; qegt with 8 bits, R = 243';
  const remark =
    'The paper calls this a close approximation. Its codewords all have a linear phase: see the [errata](errata.md).';
  return {
    plots: { 'love-heath-4': errorRatePlot(title, 'Symbol', LEAST_RATE, [...series, ...unquantised]) },
    findings: [
      gap('Nt 3, Nr 3, 8 bits: `mrc` over `egc`', mrc, egc, 0.637, '0.6'),
      {
        what: '`egt` over 8 bits, with `mrc`, dB',
        ours: run('egt', 'mrc').gainOver(mrc, LEVEL),
        paper: 'near 0',
        remark,
      },
    ],
  };
}

/**
 * The paper's nearest-neighbour bound, Nₑ·E[Q(√(d²·γ/2))]. With g = d²/4, that is Nₑ times the error rate of BPSK at
 * g times the SNR. Square M-QAM has Nₑ = 4·(1 − 1/√M).
 */
function unionBound(lab: Lab, modulation: Modulation, snrsDb: readonly number[]): Series['points'] {
  const { g, size } = CONSTELLATIONS[modulation];
  const bpsk = system(lab, { nt: 2, nr: 4, snrDb: snrsDb.map((snrDb) => snrDb + toDb(g)) })('qegt', 'mrc', FINE_POOL);
  return bpsk.series('').points.map(({ y }, k) => ({ x: snrsDb[k], y: 4 * (1 - 1 / Math.sqrt(size)) * y }));
}

const FINE_POOL = { bits: 3, oversampling: 1000 };

function experiment5(lab: Lab): Results {
  const snrDb = range(0, 18);
  const pairs = Object.entries({ '4-QAM': 'qpsk', '16-QAM': '16qam' } as const).map(([name, modulation]) => {
    const run = system(lab, { nt: 2, nr: 4, modulation, snrDb });
    return {
      name,
      mrt: run('mrt', 'mrc'),
      qegt: run('qegt', 'mrc', FINE_POOL),
      bound: unionBound(lab, modulation, snrDb),
    };
  });
  const series = pairs.flatMap(({ name, mrt, qegt, bound }) => [
    mrt.series(`mrt, ${name}`),
    qegt.series(`qegt, ${name}`),
    { label: `bound, ${name}`, points: bound, style: GREY, isReference: true },
  ]);
  const title = 'Nt 2, Nr 4, mrc; qegt with 3 bits, R = 1000';
  return {
    plots: { 'love-heath-5': errorRatePlot(title, 'Symbol', LEAST_RATE, series) },
    findings: pairs.map(({ name, mrt, qegt }) =>
      gap(`Nt 2, Nr 4, ${name}: \`mrt\` over 3 bits`, mrt, qegt, 0.404, '0.4'),
    ),
  };
}

function experiment6(lab: Lab): Results {
  const run = system(lab, { modulation: 'qpsk', snrDb: range(-2, 16) });
  const qegt = run('qegt', 'egc', { nt: 2, nr: 4, ...FINE_POOL });
  const [four, eight] = [4, 8].map((nr) => run('sdt', 'egc', { nt: 1, nr }));
  const series = [four.series('Nt 1, Nr 4'), qegt.series('Nt 2, Nr 4, qegt'), eight.series('Nt 1, Nr 8')];
  const title = 'Transmit against receive diversity: egc, 4-QAM';
  return {
    plots: { 'love-heath-6': errorRatePlot(title, 'Symbol', LEAST_RATE, series) },
    findings: [
      gap('`egc`: Nt 2, Nr 4 with 3 bits over Nt 1, Nr 4', qegt, four, 3.451, '3.4'),
      gap('Nt 1, Nr 8 over that system', eight, qegt, 1.419, '1.5', WITHIN_SCATTER),
    ],
  };
}

function codebooks(lab: Lab): Results {
  const run = system(lab, { nt: 4, nr: 1, snrDb: range(0, 14) });
  const egt = run('egt', 'mrc');
  const losses = { dft: [1.686, 1.436, 1.432], grid: [1.646, 0.364, 0.088] };
  const cases = Object.entries(losses).flatMap(([codebook, numpy]) =>
    [3, 6, 9].map((bits, k) => ({ codebook, bits, numpy: numpy[k], curve: run('qegt', 'mrc', { bits, codebook }) })),
  );
  const series = [
    ...cases.map(({ codebook, bits, curve }) => ({
      ...curve.series(`${codebook}, ${bits} bits`),
      style: bits / 3 - 1,
      isDashed: codebook === 'dft',
    })),
    { ...egt.series('egt'), style: GREY, isReference: true },
  ];
  const remark = 'Every codeword has a linear phase, so for Nt > 2 the loss stays: see the [errata](errata.md).';
  return {
    plots: {
      'love-heath-codebooks': errorRatePlot('The dft and grid codebooks: Nt 4, Nr 1, BPSK', 'Symbol', 1e-4, series, 3),
    },
    findings: cases.map(({ codebook, bits, numpy, curve }) => ({
      ...gap(`Nt 4, Nr 1: \`egt\` over \`${codebook}\` with ${bits} bits`, egt, curve, numpy),
      ...(codebook === 'dft' && bits === 9 && { paper: 'tends to 0', remark }),
    })),
  };
}

/** Section V's rule of thumb: Nt bits in all do almost as well as `egt`. */
function ruleOfThumb(lab: Lab): Results {
  const loss = (nt: number, nr: number, snrDb: number[], numpy: number): Finding => {
    const run = system(lab, { nt, nr, snrDb });
    const ours = run('egt', 'mrc').gainOver(run('qegt', 'mrc', { bits: nt }), LEVEL);
    const remark = 'See the [errata](errata.md).';
    return {
      what: `Nt ${nt}, Nr ${nr}: \`egt\` over ${nt} bits, dB`,
      ours,
      paper: 'near 0',
      check: near(numpy, 0.05, 2),
      remark,
    };
  };
  return { plots: {}, findings: [loss(4, 1, range(0, 14), 1.5), loss(3, 3, range(-4, 10), 0.65)] };
}

export const LOVE_HEATH: Experiment[] = [
  ...[experiment1, experiment2, experiment3, experiment4, experiment5, experiment6].map((run, k) => ({
    name: `love-heath-${k + 1}`,
    run,
  })),
  { name: 'love-heath-codebooks', run: codebooks },
  { name: 'love-heath-rule', run: ruleOfThumb },
];
