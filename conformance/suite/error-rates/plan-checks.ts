// Which error-rate checks a run or an export has, and their targets.

import { InputError } from '../../../worker/entry/messages.ts';
import type { Capabilities } from '../runner/capabilities.ts';
import { filterMatcher } from '../runner/glob.ts';
import type { Choice } from '../runner/select.ts';
import { planJob } from '../simulation/job.ts';
import { readExportedChannelId, readSettingId } from '../vectors/check-ids.ts';
import { loadTargets, type SerTarget } from '../vectors/ser-target.ts';
import { declaredLink } from './declared-link.ts';
import { isMeasurable } from './loss-meter.ts';
import { type Link, linkWith, storedLink } from './setting.ts';
import { type Effort, type OnSimulation, simulateTarget } from './simulate-target.ts';

export interface Check extends Link {
  /** For a file of answers: the channels that were exported for it. */
  readonly exported?: { readonly seed: number; readonly count: number };
}

/** Each answer is held against the reference's on the same channel, so the target gives only the curve's slope. */
const EFFORT: Effort = { accuracyDb: 0.25, mostWork: 2e9, threads: 1 };

function namedLink(id: string): Link[] {
  const named = readSettingId(id);
  if (!named) return [];
  const link = linkWith(named.scheme, named.changes);
  if (isMeasurable(planJob({ scheme: link.scheme, request: link.setting }))) return [{ ...link, id }];
  throw new InputError('filter', `${id} has no exact error rate for one answer. Use beamcheck check-curve.`);
}

/** The selected targets, each moved inside the capabilities if need be, and the settings that the filters name. */
export function planChecks(targets: readonly SerTarget[], capabilities: Capabilities, choice: Choice): Check[] {
  // The first version of the vectors had only its stored targets.
  const links = targets
    .map(storedLink)
    .map((link) => (choice.vectorVersion === 1 ? link : declaredLink(link, capabilities)));
  return [...new Map([...links, ...choice.filters.flatMap(namedLink)].map((link) => [link.id, link])).values()];
}

/** The selected checks whose channels a file answers. */
export function answeredChecks(targets: readonly SerTarget[], ids: readonly string[], { filters }: Choice): Check[] {
  const byCheck = new Map<string, { seed: number; count: number }>();
  for (const { check, seed, number } of ids.flatMap((id) => readExportedChannelId(id) ?? [])) {
    const known = byCheck.get(check) ?? { seed, count: 0 };
    if (known.seed !== seed) {
      throw new InputError(
        'answers',
        `The file answers ${check} for the seeds ${known.seed} and ${seed}. Keep one export's.`,
      );
    }
    byCheck.set(check, { seed, count: Math.max(known.count, number + 1) });
  }
  const isWanted = filterMatcher(filters);
  return [...byCheck].flatMap(([id, exported]) => {
    // A check that was moved inside the capabilities stands in for its scheme's stored one.
    const standsIn = readSettingId(id) && targets.some(({ scheme }) => id.startsWith(`${scheme}/`));
    if (!isWanted(id) && !standsIn) return [];
    const stored = loadTargets().find((target) => target.id === id);
    return (stored ? [storedLink(stored)] : namedLink(id)).map((link) => ({ ...link, exported }));
  });
}

export function targetFor(link: Link, onProgress?: OnSimulation): Promise<SerTarget> | SerTarget {
  return link.stored ?? simulateTarget(link, EFFORT, onProgress);
}
