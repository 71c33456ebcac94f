import { needsAttention, type Result } from '../reports/report.ts';
import { counted } from '../reports/wording.ts';
import { randomSeed } from '../run/choice-options.ts';
import type { RunOptions } from '../run/run.ts';
import type { Implementation } from '../run/run-cases.ts';
import { repeatCommand } from '../run/target.ts';
import { checkArguments, checkSettings } from './options.ts';
import { checkByPrecoders } from './precoder-check.ts';
import type { SerTarget } from './target.ts';

export interface CheckedTargets {
  readonly results: Result[];
  /** Undefined if no channel was answered. */
  readonly seed?: number;
  readonly notCovered: string[];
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
    const repeat = [repeatCommand(options.target, options, target.id), ...checkArguments(settings)].join(' ');
    results.push(needsAttention(result) ? { ...result, repeat } : result);
    options.onResult?.(result, results.length, targets.length);
  }
  const seed = results.some(({ status }) => status !== 'unsupported') ? settings.seed : undefined;
  return { results, seed, notCovered: blindSpot(results, settings.passRisk) };
}
