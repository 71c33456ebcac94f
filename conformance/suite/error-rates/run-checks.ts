import { InputError } from '../../../worker/entry/messages.ts';
import { needsAttention, type Result } from '../reports/report.ts';
import { counted } from '../reports/wording.ts';
import { randomSeed } from '../runner/fresh.ts';
import type { Implementation, OnResult } from '../runner/run-cases.ts';
import type { Target } from '../runner/run-target.ts';
import type { Choice } from '../runner/select.ts';
import type { SerTarget } from '../vectors/ser-target.ts';
import { answeredChecks, type Check, planChecks, targetFor } from './plan-checks.ts';
import type { CheckSettings } from './precoder-check.ts';
import { checkByPrecoders } from './precoder-check.ts';
import { percent, RUN_FAIL_RISK } from './rules.ts';
import type { OnSimulation } from './simulate-target.ts';
import { DEFAULT_SAMPLING } from './stages.ts';

export type CheckOptions = Partial<Pick<CheckSettings, 'maxLossDb' | 'minChannels' | 'maxChannels' | 'seed'>>;

/** What a result shows as the way to run it again. `check` is given for an error-rate check. */
export type Repeat = (id: string, check?: CheckSettings) => string;

export interface RunOptions extends Choice, CheckOptions {
  readonly target: Target;
  /** Ids and patterns of cases that are expected to fail. */
  readonly knownFailures?: readonly string[];
  readonly onResult?: OnResult;
  readonly onSimulation?: OnSimulation;
  readonly repeat?: Repeat;
}

export interface CheckedTargets {
  readonly results: Result[];
  /** Undefined if no channel was answered. */
  readonly seed?: number;
  readonly notCovered: string[];
}

function checkSettings(options: CheckOptions, seed: number, checks: number): CheckSettings {
  const { maxLossDb = DEFAULT_SAMPLING.maxLossDb, minChannels = DEFAULT_SAMPLING.minChannels } = options;
  const { maxChannels = Math.max(minChannels, DEFAULT_SAMPLING.maxChannels) } = options;
  const failRisk = Math.min(DEFAULT_SAMPLING.failRisk, RUN_FAIL_RISK / checks);
  const isThorough = options.minChannels === undefined;
  return { ...DEFAULT_SAMPLING, maxLossDb, failRisk, minChannels, maxChannels, seed, isThorough };
}

/** A file has its channels already, so all of them are judged. */
function settingsOf({ exported }: Check, settings: CheckSettings): CheckSettings {
  if (!exported) return settings;
  const minChannels = Math.max(settings.minChannels, exported.count);
  return {
    ...settings,
    seed: exported.seed,
    minChannels,
    maxChannels: exported.count,
    isThorough: false,
    isExported: true,
  };
}

/** What a pass on a clean sample leaves open. */
function blindSpot(results: readonly Result[]): string[] {
  const rates = results.flatMap(({ status, errorRate }) =>
    status === 'passed' && errorRate && (errorRate.lossIntervalDb[1] ?? Number.POSITIVE_INFINITY) > errorRate.maxLossDb
      ? (errorRate.faultRateBelow ?? [])
      : [],
  );
  if (rates.length === 0) return [];
  const rate = percent(Math.max(...rates));
  return [
    `Error rates: faults on fewer than ${rate} of channels. More frequent ones are ruled out; a larger --min-channels finds rarer ones.`,
  ];
}

/** A setting that beamcheck chose itself may turn out to have no usable curve, which is no fault of the user's. */
async function resultOf(
  implementation: Implementation,
  check: Check,
  settings: CheckSettings,
  options: RunOptions,
): Promise<Result> {
  let target: SerTarget;
  try {
    target = await targetFor(check, options.onSimulation);
  } catch (error) {
    if (!(error instanceof InputError) || options.filters.includes(check.id)) throw error;
    return { id: check.id, status: 'unsupported', reason: error.message };
  }
  const result = await checkByPrecoders(implementation, target, options.precision, settings);
  const { errorRate } = result;
  return check.stored || !errorRate ? result : { ...result, errorRate: { ...errorRate, simulatedTarget: target } };
}

/** The error-rate checks of a run. `keep` leaves out those that the run excludes. */
export async function checkTargets(
  implementation: Implementation,
  targets: readonly SerTarget[],
  options: RunOptions & { readonly answeredIds: readonly string[] },
  keep: <Item extends Pick<Check, 'id' | 'scheme'>>(checks: readonly Item[]) => readonly Item[],
): Promise<CheckedTargets> {
  const { capabilities } = implementation;
  const isFile = options.target.kind === 'answers';
  const kept = keep(targets);
  const checks = keep(
    isFile ? answeredChecks(kept, options.answeredIds, options) : planChecks(kept, capabilities, options),
  );
  const common = checkSettings(options, options.fresh?.seed ?? options.seed ?? randomSeed(), checks.length);
  const results: Result[] = [];
  let seed: number | undefined;
  for (const check of checks) {
    const settings = settingsOf(check, common);
    const result = await resultOf(implementation, check, settings, options);
    const repeat = options.repeat?.(check.id, { ...common, seed: settings.seed });
    results.push(needsAttention(result) ? { ...result, repeat } : result);
    if (result.status !== 'unsupported') seed ??= settings.seed;
    options.onResult?.(result, results.length, checks.length);
  }
  const unanswered = kept.filter(({ scheme }) => isFile && !checks.some((check) => check.scheme === scheme));
  const gap = `${counted(unanswered.length, 'error-rate check')}, whose channels the file does not answer. Use beamcheck export --error-rates, or check-curve.`;
  return { results, seed, notCovered: [...(unanswered.length > 0 ? [gap] : []), ...blindSpot(results)] };
}
