// Asks an implementation for its reports at one setting, and measures them.

import { isRecord, toComplexJson } from '../../../worker/entry/formats.ts';
import { ChoiceMeter, Rejection, readLegalAnswer, rejectionOf, type Tolerance } from '../../../worker/entry/grading.ts';
import { asArray, page, type Stack } from '../../../worker/entry/numerics.ts';
import { LOCAL_LIMITS, planFeedback, type Scheme } from '../../../worker/entry/operations.ts';
import type { Result } from '../reports/report.ts';
import { judgeRefusal } from '../runner/judge.ts';
import type { Implementation } from '../runner/run-cases.ts';
import { askAll, type Question, type Reply } from '../transports/transport.ts';
import { channelsOf, firstChannelOf, type ModelOptions } from './channels.ts';
import { type Measured, measure } from './measure.ts';
import type { LossSetting } from './settings.ts';

interface Asked extends Question {
  readonly number: number;
  readonly channel: Stack;
}

export class SettingRun {
  readonly setting: LossSetting;
  /** In the order of their channels, however the replies came. */
  readonly reports: Measured[] = [];
  /** Why the setting could not be measured: the first reply that was no legal report. */
  fault?: Result;
  private readonly scheme: Scheme;
  private readonly channels: (number: number) => Stack;
  /** Of the random reports. */
  private readonly firstSeed: number;
  private readonly tolerance: Tolerance;

  /** Throws an `InputError` for a channel model that cannot serve the setting. */
  constructor(scheme: Scheme, setting: LossSetting, model: ModelOptions, seed: number, tolerance: Tolerance) {
    this.scheme = scheme;
    this.setting = setting;
    this.channels = channelsOf(setting, model, seed);
    this.firstSeed = seed + firstChannelOf(setting);
    this.tolerance = tolerance;
  }

  /** Asks until there are `count` reports, or a fault. */
  async extendTo(count: number, { transport, capabilities }: Implementation): Promise<void> {
    if (this.fault || this.reports.length >= count) return;
    const first = this.question(this.reports.length);
    const meter = new ChoiceMeter(planFeedback(this.scheme, first.request, { limits: LOCAL_LIMITS }));
    const record = (question: Asked, reply: Reply): void => {
      if (reply.kind === 'response') this.record(meter, question, reply.response);
      else this.fault ??= judgeRefusal(this.setting.id, reply, capabilities.schemes !== undefined);
    };
    record(first, await transport.ask(first));
    await askAll(transport, this.questions(first.number + 1, count), record);
  }

  private *questions(start: number, end: number): Generator<Asked> {
    for (let number = start; number < end && !this.fault; number++) yield this.question(number);
  }

  private question(number: number): Asked {
    const { id, size, fields } = this.setting;
    const channel = this.channels(number);
    const request = { ...fields, channel: toComplexJson(asArray(size.subcarriers ? channel : page(channel, 0))) };
    return { id: `${id}/${number}`, scheme: this.scheme.id, operation: 'feedback', request, number, channel };
  }

  private record(meter: ChoiceMeter, { number, channel }: Asked, response: unknown): void {
    const { id, snrDb, fields } = this.setting;
    const rejection = rejectionOf(() => {
      if (!isRecord(response)) throw new Rejection('response', 'The answer is not a JSON object.');
      const answer = readLegalAnswer(meter, channel, response, this.tolerance);
      this.reports[number] = measure(meter, channel, answer, Number(fields.snrDb ?? snrDb), this.firstSeed + number);
    });
    if (!rejection) return;
    const reason = `Channel ${number}: ${rejection.reason}`;
    this.fault ??= {
      id,
      status: 'failed',
      kind: 'illegal',
      reason,
      field: rejection.field,
      actual: response,
      lossDb: null,
    };
  }
}
