// Yang, Ko and Lee, section V: Figs. 2 to 4. The simulator's OFDM channel is their Table I by default.

import { subcarrierCorrelation } from '../../../worker/link/ofdm-channel.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { DEFAULT_OFDM } from '../../../worker/simulation/setup/model-request.ts';
import type { Curve } from '../kit/curve.ts';
import { difference, type Estimate } from '../kit/estimate.ts';
import {
  capacityPlot,
  type Experiment,
  errorRatePlot,
  joined,
  pointAt,
  type Results,
  range,
} from '../kit/experiment.ts';
import { type Finding, near } from '../kit/finding.ts';
import type { Lab } from '../kit/lab.ts';
import { literalPrecoders } from './yang-literal.ts';

const CLUSTER_SIZE = 8;
const PHASE_BITS = 2;
const BITS = 6;
const SNR_DB = 8;

/** |ρ| of the exponential delay profile, between subcarriers this many apart. */
function correlation(spreadNs: number, apart = CLUSTER_SIZE): number {
  return subcarrierCorrelation({ ...DEFAULT_OFDM, delaySpreadSeconds: spreadNs * 1e-9 }, apart);
}

/** Capacity is exact on each channel in either engine, and this one spends less on error rates. */
function channelOf(spreadNs: number, snrDb: number[]): Body {
  return { nt: 4, nr: 2, streams: 2, delaySpreadSeconds: spreadNs * 1e-9, snrDb, engine: 'monte-carlo' };
}

/** Each scheme with the same feedback a cluster. */
function contenders(
  spreadNs: number,
  bits: number,
  criterion: string,
  firstBits?: number,
): Record<string, [string, Body]> {
  return {
    svd: ['svd', {}],
    differential: ['ofdm-differential', { bits, firstBits, criterion, rho: correlation(spreadNs) }],
    'clustering, centre': ['ofdm-clustering', { bits, criterion }],
    'clustering, first': ['ofdm-clustering', { bits, criterion, representative: 'first' }],
    interpolation: ['ofdm-interpolation', { bits: bits - PHASE_BITS, phaseBits: PHASE_BITS, criterion }],
  };
}

function runAll(
  lab: Lab,
  schemes: Record<string, [string, Body]>,
  settings: Body,
  count: number,
): Record<string, Curve> {
  return Object.fromEntries(
    Object.entries(schemes).map(([label, [id, own]]) => [label, lab.simulate(id, { ...settings, ...own }, count)]),
  );
}

function capacityTable(lab: Lab, spreadNs: number, numpy: number[]): Finding[] {
  const curves = runAll(lab, contenders(spreadNs, BITS, 'capacity'), channelOf(spreadNs, [SNR_DB]), 200);
  const capacity = (label: string): Estimate => curves[label].at(SNR_DB, 'capacity');
  const lead = (ahead: string, behind: string): Finding => ({
    what: `${ahead} over ${behind}, bit/s/Hz`,
    ours: difference(capacity(ahead), capacity(behind)),
    paper: spreadNs === 167 ? 'above 0' : undefined,
  });
  return [
    ...Object.keys(curves).map((label, k) => ({
      what: `${spreadNs} ns, ${SNR_DB} dB, ${label}: bit/s/Hz`,
      ours: capacity(label),
      digits: 2,
      check: near(numpy[k], 0.1, 2),
    })),
    lead('differential', 'clustering, centre'),
    lead('clustering, centre', 'interpolation'),
  ];
}

function misreadings(lab: Lab): Finding[] {
  const job = { scheme: 'ofdm-differential', request: { ...channelOf(167, [SNR_DB]), bits: BITS } };
  const choose = literalPrecoders(job, BITS, correlation(167));
  const readings = {
    '(10) on the true H(k − 1)': lab.simulateWith('literal', job, 200, (fade) => choose(fade.reported)),
    'ρ of neighbouring subcarriers': lab.simulate(job.scheme, { ...job.request, rho: correlation(167, 1) }, 200),
  };
  return Object.entries(readings).map(([reading, curve]) => ({
    what: `167 ns, ${SNR_DB} dB, differential with ${reading}: bit/s/Hz`,
    ours: curve.at(SNR_DB, 'capacity'),
    digits: 2,
    check: near(5.1, 0.1, 1),
    paper: 'the best',
    remark: 'Read literally, the scheme is the worst: see the [errata](errata.md).',
  }));
}

function againstSnr(lab: Lab): Results {
  const curves = runAll(lab, contenders(167, BITS, 'capacity'), channelOf(167, range(0, 12, 2)), 60);
  const series = Object.entries(curves).map(([label, curve]) => curve.series(label, 'capacity'));
  return {
    plots: { 'yang-2': capacityPlot('Nt 4, Nr 2, two streams, 6 bits a cluster, 167 ns', series) },
    findings: [
      ...capacityTable(lab, 167, [6.86, 6.48, 6.32, 6.27, 6.15]),
      ...capacityTable(lab, 436, [6.85, 6.21, 6.17, 5.95, 6.07]),
      ...misreadings(lab),
    ],
  };
}

function againstBits(lab: Lab): Results {
  const capacity = (label: string, bits: number): Estimate => {
    const [id, own] = contenders(167, bits, 'capacity', 7)[label];
    return lab.simulate(id, { ...channelOf(167, [SNR_DB]), ...own }, 60).at(SNR_DB, 'capacity');
  };
  // Every scheme sees the same channels, so the loss against svd is known far better than the capacity itself.
  const loss = (label: string, bits: number): Estimate => difference(capacity('svd', bits), capacity(label, bits));
  const series = ['differential', 'clustering, centre', 'clustering, first', 'interpolation'].map((label, k) => ({
    label,
    points: range(label === 'interpolation' ? PHASE_BITS + 1 : 1, 7).map((bits) => pointAt(bits, loss(label, bits))),
    style: k + 1,
  }));
  const title = 'Nt 4, Nr 2, two streams, 167 ns, Es/N₀ = 8 dB';
  const axes = { xLabel: 'Feedback bits a cluster', yLabel: 'Capacity lost against svd (bit/s/Hz)' };
  return {
    plots: { 'yang-3': { title, ...axes, yScale: 'linear', yDomain: [0, 2.4], series } },
    findings: [
      {
        what: '`svd` over differential with 6 bits, bit/s/Hz',
        ours: loss('differential', 6),
        paper: 'near 0',
        remark: 'That is 6 % of the capacity.',
      },
      {
        what: 'differential with 5 bits over clustering, centre with 6, bit/s/Hz',
        ours: difference(capacity('differential', 5), capacity('clustering, centre', 6)),
        paper: 'fewer bits do',
      },
    ],
  };
}

/** By delay spread and pair of schemes. */
const CODED_REMARKS: Record<string, string> = {
  '167 interpolation clustering, centre':
    'Interpolation is behind, as it is in capacity. The paper names no code or codebooks.',
  '167 interpolation clustering, first': 'The same.',
  '436 differential clustering, centre': 'No lead shows: at ρ = 0.683 a cluster says little about the next.',
  '436 interpolation clustering, centre':
    'Interpolation leads only if a cluster is represented by its first subcarrier.',
};

function coded(lab: Lab, spreadNs: number): Results {
  const settings = { ...channelOf(spreadNs, range(0, 4)), coded: true };
  const curves = runAll(lab, contenders(spreadNs, BITS, 'mse'), settings, 600);
  const series = Object.entries(curves).map(([label, curve]) => curve.series(label, 'ber'));
  const lead = (ahead: string, behind: string): Finding => ({
    what: `${spreadNs} ns, coded: ${ahead} over ${behind}, dB`,
    ours: curves[ahead].gainOver(curves[behind], { rate: 1e-3, measure: 'ber' }),
    digits: 2,
    paper: 'above 0',
    remark: CODED_REMARKS[`${spreadNs} ${ahead} ${behind}`],
  });
  const title = `Coded QPSK: Nt 4, Nr 2, two streams, 6 bits a cluster, ${spreadNs} ns`;
  return {
    plots: { [`yang-4-${spreadNs}ns`]: errorRatePlot(title, 'Bit', 1e-5, series) },
    findings: [
      lead('differential', 'clustering, centre'),
      lead('differential', 'interpolation'),
      lead('interpolation', 'clustering, centre'),
      lead('interpolation', 'clustering, first'),
    ],
  };
}

export const YANG: Experiment[] = [
  { name: 'yang-2', run: againstSnr },
  { name: 'yang-3', run: againstBits },
  { name: 'yang-4', run: (lab) => joined([coded(lab, 167), coded(lab, 436)]) },
];
