// Chao, Tsai and Hsu, section V: Figs. 3 to 7.

import type { Body } from '../../../worker/operations/context.ts';
import type { Allocation } from '../../../worker/schemes/bit-allocation/allocations.ts';
import type { Curve } from '../kit/curve.ts';
import { difference } from '../kit/estimate.ts';
import { capacityPlot, type Experiment, errorRatePlot, GREY, joined, type Results, range } from '../kit/experiment.ts';
import { type Finding, nearDb } from '../kit/finding.ts';
import type { Lab } from '../kit/lab.ts';

/** Few bits leave some channels almost no gain, and those rare ones decide the lower error rates. */
export const QAM_LEVEL = { rate: 1e-2, measure: 'ber' } as const;
export const QAM = { modulation: '16qam', snrDb: range(0, 24, 2) };
export const CHANNELS = 300_000;

const BPSK_LEVEL = { rate: 1e-3 };
const BPSK = { nt: 4, modulation: 'bpsk', snrDb: range(-2, 14) };

export function allocate(lab: Lab, allocation: Allocation, bits: number, nr: number, nt = 4): Curve {
  return lab.simulate('bit-allocation', { nt, nr, bits, allocation, ...QAM }, nt > 4 ? CHANNELS / 6 : CHANNELS);
}

function greedyOverUniform(lab: Lab, nr: number, paper: string[], numpy: number[]): Results {
  const pairs = [3, 4, 5].map((bits) => ({
    bits,
    greedy: allocate(lab, 'greedy', bits, nr),
    uniform: allocate(lab, 'uniform', bits, nr),
  }));
  const series = [
    ...pairs.map(({ bits, uniform }, style) => ({
      ...uniform.series(`uniform, ${bits} bits`, 'ber'),
      style,
      isDashed: true,
    })),
    ...pairs.map(({ bits, greedy }, style) => ({ ...greedy.series(`greedy, ${bits} bits`, 'ber'), style })),
    { ...allocate(lab, 'exhaustive', 5, nr).series('exhaustive, 5 bits', 'ber'), style: GREY, isReference: true },
  ];
  return {
    plots: {
      [`chao-3-nr${nr}`]: errorRatePlot(`Bit allocations: Nt 4, Nr ${nr}, 16-QAM`, 'Bit', 1e-4, series, 10 - 2 * nr),
    },
    findings: pairs.map(({ bits, greedy, uniform }, k): Finding => {
      const what = `Nt 4, Nr ${nr}, ${bits} bits: \`greedy\` over \`uniform\`, dB`;
      const row = { what, ours: greedy.gainOver(uniform, QAM_LEVEL), paper: paper[k], check: nearDb(numpy[k]) };
      if (nr === 1 && bits < 5) return row;
      const lower = greedy.gainOver(uniform, { ...QAM_LEVEL, rate: 1e-3 });
      return { ...row, remark: `The paper names no error rate. At 10⁻³ the gap is ${lower.value.toFixed(2)}.` };
    }),
  };
}

function precoders(lab: Lab, settings: Body, count: number): Record<string, Curve> {
  const run = (scheme: string, bits?: number): Curve => lab.simulate(scheme, { ...settings, bits }, count);
  return {
    sdt: run('sdt'),
    'greedy, 4 bits': run('bit-allocation', 4),
    'grassmannian, 4 bits': run('grassmannian', 4),
    'greedy, 6 bits': run('bit-allocation', 6),
    'grassmannian, 6 bits': run('grassmannian', 6),
    mrt: run('mrt'),
  };
}

const PACKING_REMARK = 'The packing is ahead, not behind. The paper does not print the codebook that it used.';

function againstOthers(lab: Lab, nr: number, paper: string[], numpy: number[]): Results {
  const curves = precoders(lab, { ...BPSK, nr }, CHANNELS);
  const pairs = [
    ['`greedy` with 6 bits over `sdt`', 'greedy, 6 bits', 'sdt'],
    ['`mrt` over `greedy` with 6 bits', 'mrt', 'greedy, 6 bits'],
    ['`greedy` over `grassmannian`, 4 bits', 'greedy, 4 bits', 'grassmannian, 4 bits'],
    ['`greedy` over `grassmannian`, 6 bits', 'greedy, 6 bits', 'grassmannian, 6 bits'],
  ];
  const remarks = [
    nr === 2 ? 'A tenth of a dB, on a figure read from a plot.' : undefined,
    undefined,
    PACKING_REMARK,
    'The same.',
  ];
  const series = Object.entries(curves).map(([label, curve]) => curve.series(label, 'ber'));
  return {
    plots: { [`chao-4-nr${nr}`]: errorRatePlot(`Precoders: Nt 4, Nr ${nr}, BPSK`, 'Bit', 1e-4, series, 8 - 4 * nr) },
    findings: pairs.map(([what, ahead, behind], k) => ({
      what: `Nt 4, Nr ${nr}: ${what}, dB`,
      ours: curves[ahead].gainOver(curves[behind], BPSK_LEVEL),
      paper: paper[k],
      check: nearDb(numpy[k]),
      remark: remarks[k],
    })),
  };
}

function capacities(lab: Lab, name: string, nr: number): Results {
  const curves = precoders(lab, { nt: 4, nr, snrDb: range(0, 10) }, CHANNELS / 6);
  const lead = (bits: number, other: string, paper: string): Finding => ({
    what: `Nt 4, Nr ${nr}, 10 dB: \`greedy\` with ${bits} bits over \`${other.split(',')[0]}\`, bit/s/Hz`,
    ours: difference(curves[`greedy, ${bits} bits`].at(10, 'capacity'), curves[other].at(10, 'capacity')),
    paper,
  });
  const series = Object.entries(curves).map(([label, curve]) => curve.series(label, 'capacity'));
  return {
    plots: { [name]: capacityPlot(`Capacity: Nt 4, Nr ${nr}`, series) },
    findings: [
      lead(6, 'sdt', nr === 1 ? 'above 0' : ''),
      lead(4, 'grassmannian, 4 bits', 'near 0'),
      lead(6, 'grassmannian, 6 bits', 'near 0'),
    ],
  };
}

/** Fig. 6 is captioned as bit errors, while the text sets it beside the capacities of Fig. 5. */
function threeReceivers(lab: Lab): Results {
  const curves = precoders(lab, { ...BPSK, nr: 3, snrDb: range(-4, 10) }, CHANNELS / 3);
  const series = Object.entries(curves).map(([label, curve]) => curve.series(label, 'ber'));
  const findings = [4, 6].map((bits) => ({
    what: `Nt 4, Nr 3, BPSK: \`greedy\` over \`grassmannian\`, ${bits} bits, dB`,
    ours: curves[`greedy, ${bits} bits`].gainOver(curves[`grassmannian, ${bits} bits`], BPSK_LEVEL),
    paper: 'near 0',
  }));
  const plots = { 'chao-6-errors': errorRatePlot('Precoders: Nt 4, Nr 3, BPSK', 'Bit', 1e-4, series, -2) };
  return joined([{ plots, findings }, capacities(lab, 'chao-6', 3)]);
}

function moreAntennas(lab: Lab, nt: number, bits: number, paper: string, numpy: number[], remark: string): Results {
  const allocations = ['uniform', 'greedy', 'exhaustive'] as const;
  const curves = allocations.map((allocation) => allocate(lab, allocation, bits, 2, nt));
  const series = curves.map((curve, k) => curve.series(allocations[k], 'ber'));
  const title = `Bit allocations: Nt ${nt}, Nr 2, ${bits} bits, 16-QAM`;
  const behind = (k: number): Finding => ({
    what: `Nt ${nt}, Nr 2, ${bits} bits: \`exhaustive\` over \`${allocations[k]}\`, dB`,
    ours: curves[2].gainOver(curves[k], QAM_LEVEL),
    check: nearDb(numpy[k]),
  });
  return {
    plots: { [`chao-7-nt${nt}`]: errorRatePlot(title, 'Bit', 1e-4, series, nt > 4 ? 4 : 6) },
    findings: [
      { ...behind(0), paper },
      { ...behind(1), paper: '0.08', remark },
    ],
  };
}

export const CHAO: Experiment[] = [
  {
    name: 'chao-3',
    run: (lab) =>
      joined([
        greedyOverUniform(lab, 1, ['1.1', '1.0', '0.8'], [1.072, 0.997, 0.646]),
        greedyOverUniform(lab, 2, ['0.9', '0.9', '0.7'], [0.823, 0.794, 0.535]),
      ]),
  },
  {
    name: 'chao-4',
    run: (lab) =>
      joined([
        againstOthers(lab, 1, ['2', '1', '0.05', '0.05'], [2.135, 1.17, -0.03, -0.19]),
        againstOthers(lab, 2, ['1.8', '1', '0.05', '0.05'], [1.708, 0.955, -0.01, -0.13]),
      ]),
  },
  { name: 'chao-5', run: (lab) => capacities(lab, 'chao-5', 1) },
  { name: 'chao-6', run: threeReceivers },
  {
    name: 'chao-7',
    run: (lab) =>
      joined([
        moreAntennas(lab, 4, 5, '0.6', [0.648, 0.112], 'A few hundredths of a dB, on a figure read from a plot.'),
        moreAntennas(lab, 8, 11, '1.2', [1.208, 0.173], 'The gap is not fixed, as the paper says: it grows by half.'),
      ]),
  },
];
