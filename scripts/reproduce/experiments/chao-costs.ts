// What Chao, Tsai and Hsu's bit allocation costs: steps at the receiver (their Fig. 2), and bits on the feedback link.

import type { PlotPoint, Series } from '../../../conformance/suite/plot/line-plot.ts';
import { allocationCount, sideBitsOf } from '../../../worker/schemes/bit-allocation/allocations.ts';
import type { Curve } from '../kit/curve.ts';
import { exact } from '../kit/estimate.ts';
import { type Experiment, pointAt, type Results, range } from '../kit/experiment.ts';
import type { Lab } from '../kit/lab.ts';
import { allocate, CHANNELS, QAM, QAM_LEVEL } from './chao.ts';

function complexity(): Results {
  const steps = (label: string, count: (bits: number) => number): Series => ({
    label,
    points: range(2, 16).map((bits) => ({ x: bits, y: count(bits) })),
  });
  const allocations = (nt: number, bits: number): number => Number(allocationCount(nt - 1, bits));
  const series = [
    ...[8, 6, 4].map((nt) => steps(`exhaustive, Nt ${nt}`, (bits) => allocations(nt, bits))),
    steps('greedy, any Nt', (bits) => bits),
  ];
  const axes = { xLabel: 'Feedback bits', yLabel: 'Iterations for one channel', yScale: 'log' } as const;
  return {
    plots: { 'chao-2': { title: 'The work of allocating bits', ...axes, series } },
    findings: [
      { what: 'Nt 4, 5 bits: allocations', ours: exact(allocations(4, 5)), digits: 0, paper: '21' },
      { what: 'Nt 8, 14 bits: allocations', ours: exact(allocations(8, 14)), digits: 0, paper: '38760' },
    ],
  };
}

function sideBits(lab: Lab): Results {
  const run = (scheme: string, bits?: number): Curve => lab.simulate(scheme, { nt: 4, nr: 1, bits, ...QAM }, CHANNELS);
  const mrt = run('mrt');
  const lossAt = (x: number, curve: Curve): PlotPoint => pointAt(x, mrt.gainOver(curve, QAM_LEVEL));
  const total = (bits: number): number => bits + sideBitsOf('greedy', 3, bits);
  const greedy = (bits: number): Curve => allocate(lab, 'greedy', bits, 1);
  const uniform = (bits: number): Curve => allocate(lab, 'uniform', bits, 1);
  const series = [
    {
      label: 'greedy, allocation free',
      points: range(3, 11).map((bits) => lossAt(bits, greedy(bits))),
      isDashed: true,
    },
    { label: 'greedy, allocation counted', points: range(2, 6).map((bits) => lossAt(total(bits), greedy(bits))) },
    { label: 'uniform', points: range(3, 11).map((bits) => lossAt(bits, uniform(bits))) },
    { label: 'grassmannian', points: range(3, 6).map((bits) => lossAt(bits, run('grassmannian', bits))) },
  ];
  const title = 'The cost of telling the allocation: Nt 4, Nr 1, 16-QAM';
  const axes = { xLabel: 'Feedback bits', yLabel: 'Loss against mrt at a BER of 10⁻² (dB)', yScale: 'linear' } as const;
  const remark = 'The paper takes the allocation as known. Once it is paid for, `uniform` is ahead.';
  return {
    plots: { 'chao-side-bits': { title, ...axes, yDomain: [0, 5], series } },
    findings: [3, 4, 5].map((bits) => ({
      what: `Nt 4, Nr 1: \`greedy\` with ${bits} + ${total(bits) - bits} side bits over \`uniform\` with ${total(bits)}, dB`,
      ours: greedy(bits).gainOver(uniform(total(bits)), QAM_LEVEL),
      ...(bits === 3 && { remark }),
    })),
  };
}

export const CHAO_COSTS: Experiment[] = [
  { name: 'chao-2', run: complexity },
  { name: 'chao-side-bits', run: sideBits },
];
