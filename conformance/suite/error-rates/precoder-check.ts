import { type Precision, TOLERANCES } from '../../../worker/entry/grading.ts';
import type { ErrorRate, Result } from '../reports/report.ts';
import { counted } from '../reports/wording.ts';
import { outsideReason } from '../runner/capabilities.ts';
import type { Implementation } from '../runner/run-cases.ts';
import { askAll, type Question, type Reply } from '../transports/transport.ts';
import { exportedChannelId } from '../vectors/check-ids.ts';
import type { SerTarget } from '../vectors/ser-target.ts';
import { lossDbAt, serAt } from './curve.ts';
import { Excess } from './excess.ts';
import { type ChannelQuestion, LossMeter } from './loss-meter.ts';
import { decibels, percent, type Verdict } from './rules.ts';
import {
  type Allowance,
  allowedExcess,
  channelsToDecide,
  type Sampling,
  stageEnds,
  THOROUGH_CHANNELS,
  verdictOnExcess,
} from './stages.ts';

export interface CheckSettings extends Sampling {
  readonly seed: number;
  /** Whether `minChannels` rises to `THOROUGH_CHANNELS` for an implementation that is fast enough. */
  readonly isThorough?: boolean;
  /** Whether the answers lie in a file, under the ids that an export gave their channels. */
  readonly isExported?: boolean;
}

/** Fast enough: the first `minChannels` took no longer. */
const FAST_SECONDS = 5;

const STATUS_OF = { pass: 'passed', fail: 'failed', inconclusive: 'inconclusive' } as const;

function lossSentence(
  { snrDb, ser, targetSer, channels, lossIntervalDb: [low, high] }: ErrorRate,
  lossDb: number | null,
): string {
  const rates = `an error rate of ${ser.toPrecision(3)} for the target's ${targetSer.toPrecision(3)} at ${snrDb} dB`;
  const bounds = [low === null ? '' : `at least ${decibels(low)}`, high === null ? '' : `at most ${decibels(high)}`];
  const within = bounds.some(Boolean) ? ` (${bounds.filter(Boolean).join(', ')})` : '';
  const loss = lossDb === null ? 'more than the curve spans' : decibels(lossDb);
  return `Over ${counted(channels, 'channel')} it loses ${loss}${within}, with ${rates}.`;
}

function verdictSentence(verdict: Verdict, { maxLossDb, channelsNeeded }: ErrorRate, isExported = false): string {
  const limit = `the ${decibels(maxLossDb)} allowed`;
  if (verdict !== 'inconclusive') return `That is ${verdict === 'pass' ? 'within' : 'more than'} ${limit}.`;
  if (!channelsNeeded) return `That is too near ${limit} for any sample to decide.`;
  const option = isExported ? 'export --min-channels' : '--max-channels';
  return `About ${counted(channelsNeeded, 'channel')} would decide against ${limit}: give ${option} ${channelsNeeded}.`;
}

/** One target, held against one implementation's answers. */
class PrecoderCheck {
  private readonly implementation: Implementation;
  private readonly target: SerTarget;
  private settings: CheckSettings;
  private readonly meter: LossMeter;
  private readonly allowed: Allowance;
  private readonly excess = new Excess();
  /** At each of the meter's SNRs. */
  private readonly excessSums: Float64Array;
  private readonly faults: string[] = [];
  private silence?: string;

  constructor(implementation: Implementation, target: SerTarget, precision: Precision, settings: CheckSettings) {
    this.implementation = implementation;
    this.target = target;
    this.settings = settings;
    this.meter = new LossMeter(target, settings.seed, settings.maxLossDb, TOLERANCES[precision]);
    this.allowed = allowedExcess(target, this.meter.snrsDb[0], settings);
    this.excessSums = new Float64Array(this.meter.snrsDb.length);
  }

  async run(): Promise<Result> {
    const { transport, capabilities } = this.implementation;
    const { id } = this.target;
    const [first] = this.questions(1);
    const outside = !this.settings.isExported && outsideReason(capabilities, first);
    if (outside) return { id, status: 'unsupported', reason: outside };
    const reply = await transport.ask(first);
    if (reply.kind === 'unsupported' && !capabilities.schemes)
      return { id, status: 'unsupported', reason: reply.message };
    const startedAt = performance.now();
    this.record(first, reply);
    let verdict: Verdict = 'inconclusive';
    for (const end of stageEnds(this.settings)) {
      await askAll(transport, this.questions(end), (question, each) => this.record(question, each));
      if (this.silence) return { id, status: 'error', reason: this.silence };
      if (this.settings.isThorough && end >= this.settings.minChannels) {
        const isFast = performance.now() - startedAt <= 1000 * FAST_SECONDS;
        const minChannels = isFast ? Math.max(end, Math.min(THOROUGH_CHANNELS, this.settings.maxChannels)) : end;
        this.settings = { ...this.settings, minChannels, isThorough: false };
      }
      verdict = verdictOnExcess(this.excess, this.allowed, this.settings);
      if (verdict !== 'inconclusive') break;
    }
    return this.result(verdict);
  }

  private *questions(end: number): Generator<ChannelQuestion> {
    const isDeclared = (question: Question): boolean => !outsideReason(this.implementation.capabilities, question);
    for (let number = this.excess.channels; number < end && !this.silence; number++) {
      const { seed, isExported } = this.settings;
      const question = this.meter.question(number, isExported ? () => true : isDeclared);
      yield isExported ? { ...question, id: exportedChannelId(this.target.id, seed, number) } : question;
    }
  }

  private record(question: ChannelQuestion, reply: Reply): void {
    if (reply.kind === 'unanswered') {
      this.silence ??= `No answer for ${question.id}: ${reply.message}`;
      return;
    }
    const { excess, isBeyondLimit, fault } = this.meter.cost(question, reply);
    this.excess.add(excess[0], isBeyondLimit);
    for (const [point, each] of excess.entries()) this.excessSums[point] += each;
    if (fault !== undefined) this.faults.push(`${question.id}: ${fault}`);
  }

  private result(verdict: Verdict): Result {
    const { target, settings, excess, faults } = this;
    const { channels, beyondLimit } = excess;
    const curve = this.meter.snrsDb.map((snrDb, point) => ({
      snrDb,
      ser: Math.min(1, serAt(target, snrDb) + this.excessSums[point] / channels),
    }));
    const { snrDb, ser } = curve[0];
    const targetSer = serAt(target, snrDb);
    const [low, high] = excess.interval(settings.failRisk, settings.passRisk);
    const errorRate: ErrorRate = {
      snrDb,
      ser,
      targetSer,
      maxLossDb: settings.maxLossDb,
      lossIntervalDb: [lossDbAt(target, snrDb, targetSer + low), lossDbAt(target, snrDb, targetSer + high)],
      channels,
      beyondLimit,
      unusable: faults.length,
      faultRateBelow: Number(excess.faultRateBelow(settings.passRisk).toPrecision(3)),
      ...(verdict === 'inconclusive' && { channelsNeeded: channelsToDecide(excess, this.allowed, settings) }),
      curve: curve.sort((a, b) => a.snrDb - b.snrDb),
    };
    const lossDb = lossDbAt(target, snrDb, ser);
    const sentences =
      verdict === 'pass' && beyondLimit === 0
        ? [`None of ${counted(channels, 'answer')} loses more than ${decibels(settings.maxLossDb)}.`]
        : [lossSentence(errorRate, lossDb), verdictSentence(verdict, errorRate, settings.isExported)];
    if (verdict === 'pass') {
      sentences.push(
        `That rules out faults on more than ${percent(errorRate.faultRateBelow ?? 1)} of channels, with 95 % confidence.`,
      );
    }
    if (faults.length > 0) sentences.push(`${counted(faults.length, 'answer')} could not be sent, as for ${faults[0]}`);
    const kind = verdict === 'fail' ? (faults.length > 0 ? 'illegal' : 'suboptimal') : undefined;
    return { id: target.id, status: STATUS_OF[verdict], kind, reason: sentences.join(' '), lossDb, errorRate };
  }
}

export function checkByPrecoders(
  implementation: Implementation,
  target: SerTarget,
  precision: Precision,
  settings: CheckSettings,
): Promise<Result> {
  return new PrecoderCheck(implementation, target, precision, settings).run();
}
