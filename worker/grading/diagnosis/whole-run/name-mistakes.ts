// Finds the known mistakes that explain the failures among a run's answers.

import type { Mistake } from '../../../scheme-kit/scheme.ts';
import type { Precision } from '../../../scheme-kit/tolerance.ts';
import { bestSaid, knownMistakes } from '../catalogue.ts';
import { evidenceBits, isBeyondChance } from '../evidence.ts';
import { type EntryMistake, tableEntryMistakes } from '../table-entry.ts';
import type { Group, Sample } from './sample.ts';

/** Mistakes that each explain the same failures, so that the run cannot tell them apart. */
export interface Naming {
  readonly mistakes: readonly Mistake[];
  readonly failures: readonly Sample[];
}

interface Candidate {
  readonly mistake: Mistake;
  readonly failures: readonly Sample[];
  /** Those of the failures whose answers the mistake foretells, each with the mistake's replay for its scheme. */
  readonly witnesses: readonly (readonly [Sample, Mistake])[];
}

/** A mistake is tried on all of a group only if it fits three in four of this many failures. */
const SCREENED_FAILURES = 12;

/** A similar mistake often fits many failures too. At a coarse precision even the true one misses some. */
const LEAST_SHARE: Readonly<Record<Precision, number>> = { double: 0.9, single: 0.9, fixed16: 0.75 };

function evenlySpaced<Item>(items: readonly Item[], most: number): Item[] {
  const length = Math.min(most, items.length);
  return Array.from({ length }, (_, k) => items[Math.floor((k * items.length) / length)]);
}

export function groupKey({ scheme, operation }: Sample): string {
  return `${scheme.id} ${operation}`;
}

function isContradicted({ fits }: Mistake, passed: readonly Sample[]): boolean {
  return passed.some(({ trial }) => fits(trial()) === false);
}

/** Gives up as soon as more than `mostMisses` of the samples do not fit. */
function fitsEnough({ fits }: Mistake, samples: readonly Sample[], mostMisses: number): boolean {
  let misses = 0;
  return samples.every(({ trial }) => fits(trial()) || ++misses <= mostMisses);
}

/** The mistakes that fit nearly all of the group's failures, and would have passed wherever the implementation did. */
function candidatesIn({ failed, passed }: Group, precision: Precision, isTableOtherwiseRight: boolean): Candidate[] {
  if (failed.length === 0) return [];
  const screen = evenlySpaced(failed, SCREENED_FAILURES);
  const entries = screen.flatMap(({ trial }) => tableEntryMistakes(trial(), isTableOtherwiseRight));
  // An entry that often wins where it should is in the table, and tried.
  const isInDoubt = ({ isChosenBy }: EntryMistake): boolean =>
    passed.filter(({ trial }) => isChosenBy(trial())).length <= failed.length / 2;
  const distinctEntries = [...new Map(entries.map((mistake) => [mistake.name, mistake])).values()];
  const isLikely = (mistake: Mistake): boolean =>
    fitsEnough(mistake, screen, screen.length / 4) && !isContradicted(mistake, passed);
  const known = knownMistakes(failed[0].scheme, failed[0].operation);
  return [...known.filter(isLikely), ...distinctEntries.filter(isLikely).filter(isInDoubt)].flatMap((mistake) => {
    let spare = (1 - LEAST_SHARE[precision]) * failed.length;
    const fits = failed.map(({ trial }) => {
      const fit = spare > -1 && mistake.fits(trial());
      if (!fit) spare--;
      return fit;
    });
    const failures = failed.filter((_, k) => fits[k]);
    const witnesses = failed.filter((_, k) => fits[k] === true).map((sample) => [sample, mistake] as const);
    return failures.length >= LEAST_SHARE[precision] * failed.length ? [{ mistake, failures, witnesses }] : [];
  });
}

/** One candidate for each mistake, with its failures in all groups. */
function merged(candidates: readonly Candidate[]): Candidate[] {
  const names = new Set(candidates.map(({ mistake }) => mistake.name));
  return [...names].map((name) => {
    const parts = candidates.filter(({ mistake }) => mistake.name === name);
    const failures = [...new Set(parts.flatMap((part) => part.failures))];
    return { mistake: parts[0].mistake, failures, witnesses: [...new Map(parts.flatMap((part) => part.witnesses))] };
  });
}

function isEvident({ witnesses }: Candidate): boolean {
  return isBeyondChance(witnesses, ([{ trial }, mistake]) =>
    Math.min(evidenceBits(trial()), mistake.evidenceBits?.(trial()) ?? Number.POSITIVE_INFINITY),
  );
}

/** Of mistakes that explain the same failures, those that the schemes' other operations do not speak against. */
function likeliest(mistakes: Mistake[], passed: readonly Sample[]): Mistake[] {
  if (mistakes.length === 1) return mistakes;
  const consistent = mistakes.filter((mistake) => !isContradicted(mistake, passed));
  return consistent.length > 0 ? consistent : mistakes;
}

/**
 * Explains the failures by as few mistakes as it can, the one that explains the most first. A group is confined if it
 * is one setting of an operation whose other settings pass.
 */
export function nameMistakes(groups: readonly Group[], precision: Precision, isConfined = false): Naming[] {
  const isMostlyRight = ({ failed, passed }: Group): boolean => isConfined || passed.length > failed.length;
  let candidates = merged(groups.flatMap((group) => candidatesIn(group, precision, isMostlyRight(group))));
  const namings: Naming[] = [];
  for (;;) {
    const [best, ...rest] = candidates.filter(isEvident).sort((a, b) => b.failures.length - a.failures.length);
    if (!best) return namings;
    const explained = new Set(best.failures);
    const alike = rest.filter(
      ({ failures }) => failures.length === explained.size && failures.every((failure) => explained.has(failure)),
    );
    const schemes = new Set(best.failures.map(({ scheme }) => scheme));
    const passed = groups.flatMap((group) => group.passed).filter(({ scheme }) => schemes.has(scheme));
    const mistakes = bestSaid([best, ...alike].map(({ mistake }) => mistake));
    namings.push({ mistakes: likeliest(mistakes, passed), failures: best.failures });
    // Within a group, a mistake that explains only what a better one leaves over is not most of anything.
    const settled = new Set(best.failures.map(groupKey));
    const isOpen = (failure: Sample): boolean => !settled.has(groupKey(failure));
    candidates = rest.map(({ mistake, failures, witnesses }) => ({
      mistake,
      failures: failures.filter(isOpen),
      witnesses: witnesses.filter(([failure]) => isOpen(failure)),
    }));
  }
}
