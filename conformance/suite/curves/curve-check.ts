import { InputError } from '../../../worker/entry/messages.ts';
import { OPERATING_SER, serAt, snrRangeDb } from '../error-rates/curve.ts';
import { decibels, type Rules, type Verdict } from '../error-rates/rules.ts';
import { counted } from '../reports/wording.ts';
import type { SerTarget } from '../vectors/ser-target.ts';
import { explainCurve } from './curve-mistakes.ts';
import { isOpen, type JudgedPoint, judgePoint, type Measured } from './measured-point.ts';

export interface CurveVerdict {
  readonly verdict: Verdict;
  readonly reason: string;
  /** If inconclusive: at the SNR where the fewest would decide. Null if no number would. */
  readonly trialsNeeded?: number | null;
  /** If inconclusive: any larger loss is ruled out, with 95 % confidence. Null if none is. */
  readonly lossRuledOutDb?: number | null;
  readonly notCovered: string[];
  readonly points: JudgedPoint[];
}

type Decision = Omit<CurveVerdict, 'notCovered' | 'points'>;

const GAIN_ADVICE =
  'No right implementation does that: check that the SNR is Es/N0, with the energy of all antennas together over the complex noise power at one receive antenna, and that symbols are counted, not bits.';

/** A curve that ends above this rate can hide a loss of diversity. */
const SHALLOW_SER = 2 * OPERATING_SER;

function snrList(points: readonly Measured[]): string {
  return `${[...new Set(points.map(({ snrDb }) => snrDb))].join(', ')} dB`;
}

/** A pass must rest on the point nearest to the operating error rate, or on one further down. */
function decidingPoints(target: SerTarget, points: readonly JudgedPoint[]): JudgedPoint[] {
  const distance = ({ snrDb }: Measured): number => Math.abs(Math.log(serAt(target, snrDb) / OPERATING_SER));
  const nearest = points.reduce((best, point) => (distance(point) < distance(best) ? point : best));
  return points.filter(({ snrDb }) => snrDb >= nearest.snrDb);
}

function inconclusive(open: readonly JudgedPoint[], limit: string): Decision {
  const cost = ({ trialsNeeded }: JudgedPoint): number => trialsNeeded ?? Number.POSITIVE_INFINITY;
  const { snrDb, trialsNeeded = null } = open.reduce((best, point) => (cost(point) < cost(best) ? point : best));
  const reason = trialsNeeded
    ? `About ${counted(trialsNeeded, 'trial')} at ${snrDb} dB would decide against the ${limit} allowed.`
    : `At ${snrList(open)} the curve lies nearer to the ${limit} allowed than the target's own uncertainty can resolve.`;
  return { verdict: 'inconclusive', reason, trialsNeeded };
}

/** What an inconclusive curve does show. A suspect point must not hide behind a better one. */
function withLossRuledOut(decision: Decision, target: SerTarget, points: readonly JudgedPoint[]): Decision {
  const bound = ({ lossRuledOutDb }: JudgedPoint): number => lossRuledOutDb ?? Number.POSITIVE_INFINITY;
  const tightest = decidingPoints(target, points).reduce((best, point) => (bound(point) < bound(best) ? point : best));
  const { lossRuledOutDb, snrDb } = points
    .filter(({ finding }) => finding === 'suspect')
    .reduce((worst, point) => (bound(point) > bound(worst) ? point : worst), tightest);
  const shown =
    lossRuledOutDb === null
      ? 'So far it rules out no loss.'
      : `So far it rules out a loss of more than ${decibels(lossRuledOutDb)}, at an SNR of ${snrDb} dB and with 95 % confidence.`;
  return { ...decision, reason: `${decision.reason} ${shown}`, lossRuledOutDb };
}

function decide(target: SerTarget, points: JudgedPoint[], limit: string): Decision {
  const [worse, better, suspect, within] = ['worse', 'better', 'suspect', 'within'].map((wanted) =>
    points.filter(({ finding }) => finding === wanted),
  );
  const faults = [
    ...(worse.length > 0 ? [`The curve loses more than ${limit} at ${snrList(worse)}.`] : []),
    ...(better.length > 0 ? [`The curve is better than the target at ${snrList(better)}.`] : []),
  ];
  if (faults.length > 0) {
    const explanation = explainCurve(target, points);
    const advice = explanation.length === 0 && better.length > 0 ? [GAIN_ADVICE] : explanation;
    return { verdict: 'fail', reason: [...faults, ...advice].join(' ') };
  }
  if (suspect.length > 0) return inconclusive(suspect, limit);
  const deciding = decidingPoints(target, points);
  if (deciding.every(({ finding }) => isOpen(finding))) return inconclusive(deciding, limit);
  return { verdict: 'pass', reason: `The curve is within ${limit} of the target at ${snrList(within)}.` };
}

/** The points share the risks equally, which holds even if they were measured on the same channels. */
export function checkCurve(target: SerTarget, measured: readonly Measured[], rules: Rules): CurveVerdict {
  const [lowest, highest] = snrRangeDb(target);
  const isInside = ({ snrDb }: Measured): boolean => snrDb >= lowest && snrDb <= highest;
  const inside = measured.filter(isInside).sort((a, b) => a.snrDb - b.snrDb);
  const range = `the target's range, ${lowest} to ${highest} dB`;
  if (inside.length === 0) throw new InputError('file', `No SNR of the curve lies in ${range}. Give Es/N0 in dB.`);
  const shared = { ...rules, failRisk: rules.failRisk / inside.length, passRisk: rules.passRisk / inside.length };
  const points = inside.map((point) => judgePoint(target, point, shared));
  const decided = decide(target, points, decibels(rules.maxLossDb));
  const decision = decided.verdict === 'inconclusive' ? withLossRuledOut(decided, target, points) : decided;
  const outside = measured.filter((point) => !isInside(point));
  const open = decision.verdict === 'pass' ? points.filter(({ finding }) => isOpen(finding)) : [];
  const last = points[points.length - 1];
  const isShallow = decision.verdict === 'pass' && last.targetSer > SHALLOW_SER;
  const notCovered = [
    ...(isShallow ? [`Error rates below ${last.targetSer.toPrecision(2)}: the curve ends at ${last.snrDb} dB.`] : []),
    ...(open.length > 0 ? [`${snrList(open)}: no sign of a loss, but too few trials to rule one out.`] : []),
    ...(outside.length > 0 ? [`${snrList(outside)}: outside ${range}.`] : []),
  ];
  return { ...decision, notCovered, points };
}
