import { needsAttention, type Result } from '../reports/report.ts';
import { counted } from '../reports/wording.ts';
import { randomSeed } from '../runner/fresh.ts';
import type { Implementation, OnResult } from '../runner/run-cases.ts';
import type { Target } from '../runner/run-target.ts';
import type { Choice } from '../runner/select.ts';
import type { SerTarget } from '../vectors/ser-target.ts';
import type { CheckSettings } from './precoder-check.ts';
import { checkByPrecoders } from './precoder-check.ts';
import { DEFAULT_SAMPLING } from './stages.ts';

export type CheckOptions = Partial<Pick<CheckSettings, 'maxLossDb' | 'minChannels' | 'maxChannels' | 'seed'>>;

/** What a result shows as the way to run it again. `check` is given for an error-rate check. */
export type Repeat = (id: string, check?: CheckSettings) => string;

export interface RunOptions extends Choice, CheckOptions {
  readonly target: Target;
  /** Ids and patterns of cases that are expected to fail. */
  readonly knownFailures?: readonly string[];
  readonly onResult?: OnResult;
  readonly repeat?: Repeat;
}

export interface CheckedTargets {
  readonly results: Result[];
  /** Undefined if no channel was answered. */
  readonly seed?: number;
  readonly notCovered: string[];
}

function checkSettings(options: CheckOptions, seed: number): CheckSettings {
  const { maxLossDb = DEFAULT_SAMPLING.maxLossDb, minChannels = DEFAULT_SAMPLING.minChannels } = options;
  const { maxChannels = Math.max(minChannels, DEFAULT_SAMPLING.maxChannels) } = options;
  return { ...DEFAULT_SAMPLING, maxLossDb, minChannels, maxChannels, seed };
}

/** What a pass on a clean sample leaves open. */
function blindSpot(results: readonly Result[], passRisk: number): string[] {
  const unproven = results.flatMap(({ status, errorRate }) =>
    status === 'passed' && errorRate && (errorRate.lossIntervalDb[1] ?? Number.POSITIVE_INFINITY) > errorRate.maxLossDb
      ? [errorRate.channels]
      : [],
  );
  if (unproven.length === 0) return [];
  const percent = Number((100 * (1 - passRisk ** (1 / Math.min(...unproven)))).toPrecision(2));
  return [`Error rates: faults on fewer than ${percent} % of channels. A larger --min-channels finds rarer ones.`];
}

/** The error-rate checks of a run. */
export async function checkTargets(
  implementation: Implementation,
  targets: readonly SerTarget[],
  options: RunOptions,
): Promise<CheckedTargets> {
  if (options.target.kind === 'answers') {
    const gap = `${counted(targets.length, 'error-rate check')}, which a file of answers cannot take. Use beamcheck check-curve.`;
    return { results: [], notCovered: targets.length > 0 ? [gap] : [] };
  }
  const settings = checkSettings(options, options.fresh?.seed ?? options.seed ?? randomSeed());
  const results: Result[] = [];
  for (const target of targets) {
    const result = await checkByPrecoders(implementation, target, options.precision, settings);
    const repeat = options.repeat?.(target.id, settings);
    results.push(needsAttention(result) ? { ...result, repeat } : result);
    options.onResult?.(result, results.length, targets.length);
  }
  const seed = results.some(({ status }) => status !== 'unsupported') ? settings.seed : undefined;
  return { results, seed, notCovered: blindSpot(results, settings.passRisk) };
}
