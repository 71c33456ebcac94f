// The loss checks of a run: a result for each setting, and one for whether the receiver follows the channel.

import { type ChoiceRule, type Precision, TOLERANCES } from '../../../worker/entry/grading.ts';
import type { Scheme } from '../../../worker/entry/operations.ts';
import { DEFAULT_RULES } from '../error-rates/rules.ts';
import { followId } from '../reports/loss.ts';
import type { Result } from '../reports/report.ts';
import type { DeclaredSpace } from '../runner/narrowing.ts';
import type { Implementation, OnResult } from '../runner/run-cases.ts';
import type { ModelOptions } from './channels.ts';
import { type LossFindings, lossFinding, lossStatus, rankAgreement, type Sample } from './findings.ts';
import { followFinding, followsChannel } from './following.ts';
import { SettingRun } from './setting-run.ts';
import { type LossSetting, lossSettings } from './settings.ts';
import { unusedEntries } from './unused-entries.ts';

/** For each setting. A scheme that is always judged free takes fewer in a default run, which must stay quick. */
const CHANNELS = { free: 100, reference: 25, most: 6400 };
/** Over all settings together. They settle the share of the gain to within a few hundredths. */
const MOST_FOLLOW_CHANNELS = 6400;

export interface LossOptions {
  readonly choice: ChoiceRule;
  readonly precision: Precision;
  readonly seed: number;
  readonly channelModel?: ModelOptions;
  readonly maxLossDb?: number;
  /** For each setting. */
  readonly minChannels?: number;
  readonly maxChannels?: number;
  readonly onResult?: OnResult;
}

/** The sample sizes at which a verdict is tried. */
export function stages({ choice, minChannels, maxChannels }: LossOptions): number[] {
  const least = minChannels ?? Math.min(CHANNELS[choice], maxChannels ?? CHANNELS.most);
  const most = maxChannels ?? Math.max(least, CHANNELS.most);
  const ends: number[] = [];
  for (let end = least; end < most; end *= 2) ends.push(end);
  return [...ends, most];
}

/** One scheme's check. Its settings share one risk of a false failure, and following the channel has another. */
export class LossCheck {
  readonly scheme: Scheme;
  private readonly options: LossOptions;
  private readonly ends: readonly number[];
  private readonly settingRisk: number;
  private readonly shown: readonly SettingRun[];
  /** Those at the lowest SNR, if the run asks whether the receiver follows the channel. */
  private readonly pooled: readonly SettingRun[];

  /** Throws an `InputError` for a channel model that cannot serve a setting. */
  constructor(space: DeclaredSpace, isWanted: (id: string) => boolean, options: LossOptions) {
    const { channelModel = {}, seed, precision } = options;
    const settings = lossSettings(space);
    const lowestDb = Math.min(...settings.map(({ snrDb }) => snrDb));
    // Some variants would flatter a broken receiver: a conjugated channel does not harm the choice of one antenna.
    const isPooled = ({ snrDb, isVariant }: LossSetting): boolean =>
      snrDb === lowestDb && !isVariant && isWanted(followId(space.scheme.id));
    const runs = settings
      .filter((setting) => isWanted(setting.id) || isPooled(setting))
      .map((setting) => new SettingRun(space.scheme, setting, channelModel, seed, TOLERANCES[precision]));
    this.scheme = space.scheme;
    this.options = options;
    this.ends = stages(options);
    this.settingRisk = DEFAULT_RULES.failRisk / settings.length / this.ends.length;
    this.shown = runs.filter(({ setting }) => isWanted(setting.id));
    this.pooled = runs.filter(({ setting }) => isPooled(setting));
  }

  async run(implementation: Implementation): Promise<LossFindings> {
    const results: Result[] = [];
    for (const run of this.shown) {
      const result = await this.settingResult(run, implementation);
      results.push(result);
      this.options.onResult?.(result, results.length, this.shown.length);
      // Each further setting would wait out the same silence.
      if (result.status === 'error') return { results, unusedEntries: [] };
    }
    results.push(...(await this.followResult(implementation)));
    const measured = [...new Set([...this.shown, ...this.pooled])].flatMap(({ fault, reports }) =>
      fault ? [] : reports,
    );
    return { results, unusedEntries: unusedEntries(this.scheme, measured) };
  }

  private async settingResult(run: SettingRun, implementation: Implementation): Promise<Result> {
    const { maxLossDb } = this.options;
    for (const end of this.ends) {
      await run.extendTo(end, implementation);
      if (run.fault) return run.fault;
      if (lossStatus(run, maxLossDb, this.settingRisk) !== 'inconclusive') break;
    }
    const { id, name, snrDb, fields } = run.setting;
    const finding = lossFinding(run, maxLossDb, this.settingRisk);
    const advice = finding.status === 'inconclusive' ? ' A larger --max-channels may decide.' : '';
    const loss = { setting: name, snrDb, parameters: fields, channels: run.reports.length, maxLossDb };
    return { id, ...finding, reason: finding.reason + advice, loss: { ...loss, ...rankAgreement(run) } };
  }

  /** Every setting gives the same number of channels, so that none outweighs the others. */
  private async followResult(implementation: Implementation): Promise<Result[]> {
    const id = followId(this.scheme.id);
    const risk = DEFAULT_RULES.failRisk / this.ends.length;
    let sample: Sample = { reports: [] };
    for (const end of this.ends) {
      for (const run of this.pooled) {
        const wasSound = !run.fault;
        await run.extendTo(end, implementation);
        if (wasSound && run.fault && run.fault.status !== 'unsupported') return [{ ...run.fault, id }];
      }
      sample = { reports: this.pooled.flatMap(({ fault, reports }) => (fault ? [] : reports.slice(0, end))) };
      if (sample.reports.length === 0) return [];
      if (followsChannel(sample, risk) !== 'unsure' || 2 * sample.reports.length > MOST_FOLLOW_CHANNELS) break;
    }
    const { gainKept, ...finding } = followFinding(sample, risk);
    return [
      { id, ...finding, loss: { snrDb: this.pooled[0].setting.snrDb, channels: sample.reports.length, gainKept } },
    ];
  }
}
