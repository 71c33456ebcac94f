// The slope of an error rate, from plain draws of the channel. Integrating the norm out would force it to Nt·Nr.

import type { Job } from '../../../conformance/suite/simulation/job.ts';
import type { Curve } from '../kit/curve.ts';
import { combine } from '../kit/estimate.ts';
import { type Experiment, errorRatePlot, type Results, range } from '../kit/experiment.ts';
import { between } from '../kit/finding.ts';
import type { Lab } from '../kit/lab.ts';
import { deficientCodebook } from './diversity-bound.ts';

interface Case extends Job {
  readonly label: string;
  readonly order: number;
  readonly count: number;
  /** The slope is taken over the decade above this error rate. */
  readonly rate: number;
  readonly isControl?: boolean;
}

const BEAM = { order: 4, count: 2_000_000, rate: 1e-5 };
const BPSK = { modulation: 'bpsk', snrDb: range(4, 30, 2) };

function beam(label: string, scheme: string, request: object): Case {
  return { ...BEAM, label, scheme, request: { ...BPSK, ...request } };
}

function control(nt: number, nr: number): Case {
  const { scheme, request } = deficientCodebook(nt, nr);
  return { ...beam(`control, Nt ${nt}, Nr ${nr}`, scheme, request), order: (nt - 1) * nr, isControl: true };
}

const BEAMS: Case[] = [
  beam('sdt / sdc, Nt 2, Nr 2', 'sdt', { nt: 2, nr: 2, combiner: 'sdc' }),
  beam('qegt / egc, Nt 2, Nr 2', 'qegt', { nt: 2, nr: 2, combiner: 'egc', bits: 2 }),
  beam('egt / mrc, Nt 2, Nr 2', 'egt', { nt: 2, nr: 2 }),
  beam('mrt / mrc, Nt 2, Nr 2', 'mrt', { nt: 2, nr: 2 }),
  beam('qegt, Nt 4, Nr 1', 'qegt', { nt: 4, nr: 1, bits: 3 }),
  control(4, 1),
  control(2, 2),
];

function fullRate(nt: number): Case {
  const request = { nt, nr: 1, bitsPerSymbol: 1, snrDb: range(18, 36, 3) };
  return { label: `full-rate, Nt ${nt}, Nr 1`, scheme: 'full-rate', request, order: nt, count: 400_000, rate: 1e-4 };
}

/** The engine averages exactly over the feedback's error, so a low rate takes few draws. */
function meanFeedback(directions: number): Case {
  const request = { nt: 4, nr: 1, rho: 0.6, directions, snrDb: range(10, 60, 5) };
  const label = `mean-feedback, ${directions} of 4 directions`;
  return { label, scheme: 'mean-feedback', request, order: directions, count: 1000, rate: 1e-6 };
}

function slopes(lab: Lab): Results {
  const run = ({ scheme, request, count }: Case): Curve =>
    lab.simulate(scheme, { ...request, integrateNorm: false }, count);
  const series = BEAMS.map((each) => ({ ...run(each).series(each.label), isDashed: each.isControl }));
  return {
    plots: { 'diversity-slope': errorRatePlot('Slopes without the norm integrated out: BPSK', 'Symbol', 1e-6, series) },
    findings: [...BEAMS, ...[3, 4].map(fullRate), ...[1, 2, 4].map(meanFeedback)].map((each) => {
      const [curve, { label, rate, order, isControl }] = [run(each), each];
      return {
        what: `${label}: decades in 10 dB`,
        ours: combine(curve.snrAt({ rate }), curve.snrAt({ rate: 10 * rate }), (low, high) => 10 / (low - high)),
        digits: 2,
        paper: isControl ? undefined : `order ${order}`,
        // A slope climbs towards its order, so one past order − 1 rules that order out.
        check: between(order - 0.8, order + 0.2),
      };
    }),
  };
}

export const diversitySlope: Experiment = { name: 'diversity-slope', run: slopes };
