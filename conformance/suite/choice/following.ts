// Whether a receiver follows the channel at all, from a sample of measured reports.

import type { Loss } from '../reports/loss.ts';
import { counted } from '../reports/wording.ts';
import { type Finding, lossOf, RATE_TIE, type Sample } from './findings.ts';
import { mean, meanBounds } from './mean-bounds.ts';
import type { Measured } from './measure.ts';

/** The share of the best report's gain over a random one that a receiver must keep. */
const LEAST_GAIN_KEPT = 0.5;
/** At full rank, entries whose best is within this share of their mean rate are too alike to tell a rule by. */
const LEAST_STAKE = 0.05;
/** Sound rules keep more than this share. */
const DOUBTFUL_GAIN_KEPT = 0.75;

/** Bounds on the mean, in rate, by which a receiver exceeds what is asked of it. */
interface Margin {
  readonly centre: number;
  readonly low: number;
  readonly high: number;
}

function beyondShare({ rate, bestOfRank }: Measured, baseline: number, share: number): number {
  return rate - baseline - share * (bestOfRank.rate - baseline);
}

/** Its mean margin is negative for one kind of broken receiver, and a sound one is far from that. */
interface Symptom {
  margin(report: Measured): number;
  readonly fault: string;
}

const CONJUGATED: Symptom = {
  margin: (each) => each.rate - each.conjugateRate() + (each.bestOfRank.rate - each.randomRate()) / 10,
  fault: 'Its reports suit the conjugate of the channel better: check the sign of j.',
};

const BLIND: Symptom = {
  margin: (each) => beyondShare(each, each.shuffledRate(), 1 / 3),
  fault: 'Its reports do almost as well if the ports are shuffled.',
};

function hasStake(reports: readonly Measured[], least: number): boolean {
  const best = mean(reports.map(({ bestOfRank }) => bestOfRank.rate));
  return best > (1 + least) * mean(reports.map((each) => each.randomRate()));
}

/** The reports that can tell a rule from chance. At full rank, sound rules such as the capacity find all entries equal. */
function tellingReports({ reports }: Sample): readonly Measured[] {
  const isFullRank = ({ rank, ports }: Measured): boolean => rank === ports;
  const kept = hasStake(reports.filter(isFullRank), LEAST_STAKE)
    ? reports
    : reports.filter((each) => !isFullRank(each));
  return hasStake(kept, RATE_TIE) ? kept : [];
}

interface Evidence {
  readonly follows: 'yes' | 'no' | 'unsure';
  readonly gainKept: number;
  /** The symptom that it has, or seems to have. */
  readonly fault?: string;
}

function weigh(sample: Sample, failRisk: number): Evidence | undefined {
  const reports = tellingReports(sample);
  if (reports.length === 0) return undefined;
  function bounded(margin: (report: Measured) => number): Margin {
    const margins = reports.map(margin);
    const [low, high] = meanBounds(margins, failRisk, sample.runs);
    return { centre: mean(margins), low, high };
  }
  const gainOver = (rateOf: (report: Measured) => number): number =>
    mean(reports.map((report) => rateOf(report) - report.randomRate()));
  const gainKept = gainOver(({ rate }) => rate) / gainOver(({ bestOfRank }) => bestOfRank.rate);
  const { low, high } = bounded((each) => beyondShare(each, each.randomRate(), LEAST_GAIN_KEPT));
  if (high < 0)
    return { follows: 'no', gainKept, ...(bounded(CONJUGATED.margin).high < 0 && { fault: CONJUGATED.fault }) };
  // Where some entries radiate less, a broken receiver can keep half of the gain just by using the others.
  const isSuspect = reports[0].hasWeakEntries && gainKept < DOUBTFUL_GAIN_KEPT;
  const symptoms = (isSuspect ? [CONJUGATED, BLIND] : []).map(({ margin, fault }) => ({ fault, ...bounded(margin) }));
  const sure = symptoms.find((symptom) => symptom.high < 0);
  if (sure) return { follows: 'no', gainKept, fault: sure.fault };
  const fault = symptoms.findLast(({ centre }) => centre < 0)?.fault;
  return { follows: low > 0 && !fault ? 'yes' : 'unsure', gainKept, fault };
}

/** `unsure` where more channels could still show that it does not. */
export function followsChannel(sample: Sample, failRisk: number): Evidence['follows'] | 'no-stake' {
  return weigh(sample, failRisk)?.follows ?? 'no-stake';
}

export function followFinding(sample: Sample, failRisk: number): Finding & Pick<Loss, 'gainKept'> {
  const evidence = weigh(sample, failRisk);
  if (!evidence) {
    const reason = 'The legal reports hardly differ in rate here, so these channels cannot tell a rule from chance.';
    return { status: 'passed', reason, ...lossOf(sample) };
  }
  const { follows, gainKept, fault } = evidence;
  const isShort = gainKept < LEAST_GAIN_KEPT;
  const status = follows === 'no' ? 'failed' : isShort || fault ? 'inconclusive' : 'passed';
  const head = {
    passed: follows === 'yes' ? 'It follows the channel' : 'It seems to follow the channel',
    inconclusive: 'More channels would tell whether it follows the channel',
    failed: 'It does not follow the channel',
  }[status];
  const kept = `it keeps ${Math.round(100 * gainKept)} % of the best report's gain over a random one`;
  const due =
    fault && !isShort ? ', but largely by avoiding the weak entries' : `, and ${100 * LEAST_GAIN_KEPT} % is due`;
  const reason = `${head}: over ${counted(sample.reports.length, 'channel')} ${kept}${due}.${fault ? ` ${fault}` : ''}`;
  return { status, ...(status === 'failed' && { kind: 'suboptimal' }), reason, ...lossOf(sample), gainKept };
}
