// Zhou and Giannakis, section VI: the SNR's density (Figs. 6, 7), and when few directions are enough (Figs. 10, 11).

import { fromDb, toDb } from '../../../worker/link/decibels.ts';
import { CONSTELLATIONS, type Modulation } from '../../../worker/link/modulation.ts';
import { Random } from '../../../worker/link/random.ts';
import { energy, fromRows, multiply, zeros } from '../../../worker/math/matrix.ts';
import { rightSingularSystem } from '../../../worker/math/singular.ts';
import { beamsFor, type Setting } from '../../../worker/schemes/mean-feedback/beams.ts';
import { thresholdDb } from '../../../worker/schemes/mean-feedback/loading.ts';
import { combine, type Estimate, exact, mean } from '../kit/estimate.ts';
import { type Experiment, histogram, pointAt, type Results, range, SNR_LABEL } from '../kit/experiment.ts';
import { covers, type Finding, near } from '../kit/finding.ts';
import type { Lab } from '../kit/lab.ts';

const DENSITY_RHO = 0.6;
const BINS = 35;

/** The mean of the received SNR, and then its histogram, when (1, 1, 1, 1) was fed back. */
function receivedSnr(lab: Lab, setting: Setting, width: number): Estimate[] {
  const variance = 1 - DENSITY_RHO ** 2;
  const { precoder } = beamsFor(fromRows([range(1, 4).map(() => DENSITY_RHO)]), variance, setting, 'channel');
  const [random, H] = [new Random(1), zeros(1, 4)];
  const draw = (number: number): number => {
    random.seek(number).fillComplexNormal(H, variance);
    for (let k = 0; k < 4; k++) H.re[k] += DENSITY_RHO;
    return setting.snr * energy(multiply(H, precoder));
  };
  return lab.average(['received SNR', setting, width], 400_000, (first, count) => {
    const samples = range(first, first + count - 1).map(draw);
    return [mean(samples), ...histogram(samples, width, BINS)];
  });
}

function densities(lab: Lab, name: string, snrDb: number): Results {
  const snr = fromDb(snrDb);
  const width = (5 * snr) / BINS;
  const usual = { snr, modulation: 'qpsk', directions: 4, loading: 'nakagami' } as const;
  const settings: Record<string, Setting> = {
    '1 direction': { ...usual, directions: 1 },
    'nakagami for 16-QAM': { ...usual, modulation: '16qam' },
    'nakagami for QPSK': usual,
    equal: { ...usual, loading: 'equal' },
  };
  const measured = Object.entries(settings).map(([label, setting]) => {
    const [average, ...density] = receivedSnr(lab, setting, width);
    return { label, average, points: density.map((y, bin) => pointAt((bin + 0.5) * width, y)) };
  });
  const [oneBeam, , optimal] = measured.map(({ average }) => combine(average, exact(snr), (a, b) => toDb(a / b)));
  const title = `The received SNR: Nt 4, Nr 1, ρ = ${DENSITY_RHO}, Es/N₀ = ${snrDb} dB`;
  const axes = { xLabel: 'SNR after combining (linear)', yLabel: 'Probability density', yScale: 'linear' } as const;
  const highest = Math.max(...measured.flatMap(({ points }) => points.map(({ y }) => y)));
  const what = `${snrDb} dB: the mean SNR over Es/N0, dB`;
  return {
    plots: { [name]: { title, ...axes, yDomain: [0, 1.05 * highest], series: measured } },
    findings: [
      {
        what: `1 direction, ${what}`,
        ours: oneBeam,
        paper: 'highest',
        check: covers(toDb(1 + 3 * DENSITY_RHO ** 2), oneBeam),
      },
      { what: `\`nakagami\` for QPSK, ${what}`, ours: optimal },
    ],
  };
}

/** Few directions are optimal where (55) gives the next beam no power. */
interface Question {
  readonly nr: number;
  readonly directions: number;
  readonly modulation: Modulation;
}

function drawEigenvalues(nr: number, first: number, count: number): Float64Array[] {
  const [random, H] = [new Random(1), zeros(nr, 4)];
  return range(first, first + count - 1).map((k) => rightSingularSystem(random.seek(k).fillComplexNormal(H), 1).values);
}

function optimalShare(feedbacks: readonly Float64Array[], question: Question, rho: number, snrDb: number): number {
  const { nr, directions, modulation } = question;
  const ofMean = new Float64Array(4);
  let optimal = 0;
  for (const eigenvalues of feedbacks) {
    for (let k = 0; k < 4; k++) ofMean[k] = rho * rho * eigenvalues[k];
    if (thresholdDb(ofMean, directions, nr, 1 - rho * rho, CONSTELLATIONS[modulation].g) >= snrDb) optimal++;
  }
  return optimal / feedbacks.length;
}

const LEAST_RHO_SNRS_DB = range(0, 20, 2);

/** By bisection, since every threshold rises with ρ. */
function leastRho(lab: Lab, question: Question): Estimate[] {
  return lab.average(['least rho', question], 20_000, (first, count) => {
    const feedbacks = drawEigenvalues(question.nr, first, count);
    return LEAST_RHO_SNRS_DB.map((snrDb) => {
      let rho = 0.5;
      for (let step = 0.25; step > 1e-4; step /= 2) {
        rho += optimalShare(feedbacks, question, rho, snrDb) > 0.99 ? -step : step;
      }
      return rho;
    });
  });
}

function leastRhoPlot(lab: Lab, nr: number): Results['plots'][string] {
  const series = [1, 2].flatMap((directions, style) =>
    (['qpsk', '16qam'] as const).map((modulation) => ({
      label: `${directions} direction${style ? 's' : ''}, ${modulation === 'qpsk' ? 'QPSK' : '16-QAM'}`,
      points: leastRho(lab, { nr, directions, modulation }).map((rho, k) => pointAt(LEAST_RHO_SNRS_DB[k], rho)),
      style,
      isDashed: modulation === '16qam',
    })),
  );
  const title = `The feedback that makes few directions optimal: Nt 4, Nr ${nr}`;
  return { title, xLabel: SNR_LABEL, yLabel: 'Least ρ, for 99 % of feedbacks', yScale: 'linear', series };
}

function leastRhoAtTop(lab: Lab, nr: number): Finding {
  const ours = leastRho(lab, { nr, directions: 2, modulation: 'qpsk' })[LEAST_RHO_SNRS_DB.indexOf(20)];
  return { what: `Nr ${nr}, QPSK, 20 dB: the least ρ for 2 directions`, ours, paper: nr === 2 ? '≤ 0.95' : 'higher' };
}

function twoReceiveAntennas(lab: Lab): Results {
  const question = { nr: 2, directions: 2, modulation: 'qpsk' } as const;
  const cases = [
    { rho: 0.9, snrDb: 15, numpy: 99.6 },
    { rho: 0.9, snrDb: 16, numpy: 98.5, remark: 'The share falls below 99 % between 15 and 16 dB, a little early.' },
    { rho: 0.95, snrDb: 20, numpy: 99.9 },
  ];
  const shares = lab.average(['optimal share', cases], 200_000, (first, count) => {
    const feedbacks = drawEigenvalues(2, first, count);
    return cases.map(({ rho, snrDb }) => 100 * optimalShare(feedbacks, question, rho, snrDb));
  });
  const threshold = (modulation: Modulation): number =>
    thresholdDb(drawEigenvalues(2, 0, 1)[0], 3, 2, 0.19, CONSTELLATIONS[modulation].g);
  return {
    plots: { 'zhou-10': leastRhoPlot(lab, 2) },
    findings: [
      ...cases.map(({ rho, snrDb, numpy, remark }, k) => ({
        what: `Nr 2, QPSK, ρ ${rho}, ${snrDb} dB: 2 directions are optimal, % of feedbacks`,
        ours: shares[k],
        digits: 2,
        paper: '≥ 99',
        check: near(numpy, 0.1, 1),
        remark,
      })),
      leastRhoAtTop(lab, 2),
      {
        what: "16-QAM's thresholds above QPSK's, dB",
        ours: exact(threshold('16qam') - threshold('qpsk')),
        paper: '7.0',
        check: near(toDb(5), 0.001),
      },
    ],
  };
}

export const ZHOU_FEEDBACK: Experiment[] = [
  { name: 'zhou-6', run: (lab) => densities(lab, 'zhou-6', 15) },
  { name: 'zhou-7', run: (lab) => densities(lab, 'zhou-7', 20) },
  { name: 'zhou-10', run: twoReceiveAntennas },
  {
    name: 'zhou-11',
    run: (lab) => ({ plots: { 'zhou-11': leastRhoPlot(lab, 4) }, findings: [leastRhoAtTop(lab, 4)] }),
  },
];
