// A run's graded answers in; out, which mistakes they fit, or else where their failures lie.

import type { Precision } from '../../../scheme-kit/tolerance.ts';
import { largeLosses } from './large-losses.ts';
import { confinement, failsOnly, locate, locateAcrossSchemes } from './locate.ts';
import { groupKey, type Naming, nameMistakes } from './name-mistakes.ts';
import { type Group, type Observation, type Sample, sampleOf } from './sample.ts';
import { meets } from './separate.ts';

export interface Explanation extends Naming {
  /** Sentences that set the failures apart from the passes. With `mistakes`, they tell the setting that has them. */
  readonly location: readonly string[];
}

/** Large cases and those with ties are slow to grade, so they come last: most mistakes are ruled out before. */
function cheapestFirst(samples: readonly Sample[]): Sample[] {
  const hasTies = ({ flags = [] }: Sample): boolean =>
    flags.some((flag) => /^(tie|repeated-singular-value|rank-deficient|zero-)/.test(flag));
  const costOf = (sample: Sample): number => JSON.stringify(sample.request).length * (hasTies(sample) ? 16 : 1);
  const costed = samples.map((sample) => ({ sample, cost: costOf(sample) }));
  return costed.sort((a, b) => a.cost - b.cost).map(({ sample }) => sample);
}

/** The answers of one scheme to one operation come from one piece of code. */
function groupsOf(samples: readonly Sample[]): Group[] {
  const groups = new Map<string, { failed: Sample[]; passed: Sample[] }>();
  for (const sample of samples) {
    const group = groups.get(groupKey(sample)) ?? { failed: [], passed: [] };
    groups.set(groupKey(sample), group);
    (sample.hasPassed ? group.passed : group.failed).push(sample);
  }
  return [...groups.values()].map((group) =>
    group.failed.length > 0 ? { failed: cheapestFirst(group.failed), passed: cheapestFirst(group.passed) } : group,
  );
}

function without(group: Group, explanations: readonly Naming[]): Group {
  const explained = new Set(explanations.flatMap(({ failures }) => failures));
  return { ...group, failed: group.failed.filter((failure) => !explained.has(failure)) };
}

/** The passes of other settings contradict a mistake that only one setting has, so it is replayed without them. */
function confinedMistakes(group: Group, precision: Precision): Explanation[] {
  const separation = confinement(group);
  const found: Explanation[] = [];
  for (const conditions of separation?.terms ?? []) {
    const isInside = (sample: Sample): boolean => meets(sample, conditions);
    const inside = { failed: without(group, found).failed.filter(isInside), passed: group.passed.filter(isInside) };
    const isAlone = separation?.terms.length === 1;
    const location = [
      isAlone
        ? failsOnly(group, separation)
        : `These are its failures when ${conditions.map(({ text }) => text).join(' and ')}.`,
    ];
    found.push(...nameMistakes([inside], precision, true).map((naming) => ({ ...naming, location })));
  }
  return found;
}

function located(group: Group, location: readonly string[]): Explanation[] {
  return location.length > 0 ? [{ mistakes: [], failures: group.failed, location }] : [];
}

function explainRest(group: Group, precision: Precision): Explanation[] {
  const confined = confinedMistakes(group, precision);
  const rest = without(group, confined);
  return [...confined, ...(rest.failed.length > 0 ? located(rest, locate(rest)) : [])];
}

/** An explanation without failures: it speaks of reports that passed. */
function explainLosses({ passed }: Group): Explanation[] {
  const isFree = passed[0]?.operation === 'feedback' && passed[0].scheme.freeChoice?.isAlwaysFree;
  const sentence = isFree && largeLosses(passed);
  return sentence ? [{ mistakes: [], failures: [], location: [`${passed[0].scheme.id} (feedback): ${sentence}`] }] : [];
}

/** Names what it can, and locates the rest. Failures of which it can say nothing have neither mistakes nor a location. */
export function diagnoseRun(observations: readonly Observation[], precision: Precision): Explanation[] {
  const groups = groupsOf(observations.map((observation, k) => sampleOf(observation, k, precision)));
  const found: Explanation[] = nameMistakes(groups, precision).map((naming) => ({ ...naming, location: [] }));
  const open = (): Group[] => groups.map((group) => without(group, found)).filter(({ failed }) => failed.length > 0);
  found.push(...open().flatMap((group) => explainRest(group, precision)));
  const left = open();
  const pooled = { failed: left.flatMap(({ failed }) => failed), passed: left.flatMap(({ passed }) => passed) };
  found.push(...(left.length > 1 ? located(pooled, locateAcrossSchemes(pooled)) : []));
  const unexplained = open().map(({ failed }) => ({ mistakes: [], failures: failed, location: [] }));
  return [...found, ...unexplained, ...groups.flatMap(explainLosses)];
}
