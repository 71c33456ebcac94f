import { isRecord } from '../../formats/json/json-array.ts';
import { DEFAULT_LIMITS } from '../../operations/limits.ts';
import type { Mistake, Trial } from '../../scheme-kit/scheme.ts';
import type { Precision } from '../../scheme-kit/tolerance.ts';
import type { Exchange } from '../grade.ts';
import { knownMistakes } from './catalogue.ts';
import { tableEntryMistakes } from './table-entry.ts';
import { questionOf, trialOf } from './trial.ts';

/** A graded answer to a valid request on one channel. `response` is undefined for a refusal. */
export interface Observation extends Exchange {
  readonly id: string;
  readonly hasPassed: boolean;
}

/** Mistakes that each explain the same failures, so that the run cannot tell them apart. */
export interface Explanation {
  readonly mistakes: readonly Mistake[];
  readonly failures: readonly Observation[];
}

/** The answers of one scheme to one operation. A mistake is in the code behind all of them, or none. */
interface Group {
  readonly failed: readonly Observation[];
  readonly passed: readonly Observation[];
}

interface Candidate {
  readonly mistake: Mistake;
  readonly failures: readonly Observation[];
  /** Those of the failures whose answers the mistake foretells. */
  readonly witnesses: readonly Observation[];
}

type TrialOf = (observation: Observation) => Trial;

/** A mistake is tried on all of a group only if it fits a quarter of this many failures. */
const SCREENED_FAILURES = 12;

/** At a coarse precision, one mistake's answers often pass for those of a similar one. */
const LEAST_FITS_PER_MISFIT = 3;

/** Random wrong answers then fit one mistake once in 16,384 runs, and some 40 mistakes are tried. */
const LEAST_EVIDENCE_BITS = 14;

/** A precoder is often one of a few codewords; other results that match do not do so by chance. */
const PRECODER_EVIDENCE_BITS = 7;

function evenlySpaced<Item>(items: readonly Item[], most: number): Item[] {
  const length = Math.min(most, items.length);
  return Array.from({ length }, (_, k) => items[Math.floor((k * items.length) / length)]);
}

function groupKey({ scheme, operation }: Observation): string {
  return `${scheme.id} ${operation}`;
}

function groupsOf(observations: readonly Observation[]): Group[] {
  const groups = new Map<string, { failed: Observation[]; passed: Observation[] }>();
  for (const observation of observations) {
    const key = groupKey(observation);
    const group = groups.get(key) ?? { failed: [], passed: [] };
    groups.set(key, group);
    (observation.hasPassed ? group.passed : group.failed).push(observation);
  }
  return [...groups.values()];
}

function isContradicted({ fits }: Mistake, passed: readonly Observation[], trial: TrialOf): boolean {
  return passed.some((observation) => fits(trial(observation)) === false);
}

function mistakesToTry({ failed, passed }: Group, sample: readonly Trial[]): Mistake[] {
  const entries = sample.flatMap((trial) => tableEntryMistakes(trial, passed.length > failed.length));
  const distinctEntries = new Map(entries.map((mistake) => [mistake.name, mistake])).values();
  return [...knownMistakes(failed[0].scheme, failed[0].operation), ...distinctEntries];
}

/** The mistakes that fit most of the group's failures, and would have passed wherever the implementation did. */
function candidatesIn(group: Group, trial: TrialOf): Candidate[] {
  const { failed, passed } = group;
  if (failed.length === 0) return [];
  const sample = evenlySpaced(failed, SCREENED_FAILURES).map(trial);
  return mistakesToTry(group, sample)
    .filter(({ fits }) => sample.filter(fits).length > sample.length / 4)
    .filter((mistake) => !isContradicted(mistake, passed, trial))
    .flatMap((mistake) => {
      const fits = failed.map((observation) => mistake.fits(trial(observation)));
      const failures = failed.filter((_, k) => fits[k]);
      const misfits = fits.filter((fit) => fit === false).length;
      const isMost = failures.length > failed.length / 2 && failures.length >= LEAST_FITS_PER_MISFIT * misfits;
      return isMost ? [{ mistake, failures, witnesses: failed.filter((_, k) => fits[k] === true) }] : [];
    });
}

/** −log₂ of the chance that a wrong answer, drawn at random, is the one that a mistake gives. */
function evidenceBits({ operation, response, reference }: Trial): number {
  if (Object.keys(response).length === 0) return 0;
  if (operation === 'precoder') return PRECODER_EVIDENCE_BITS;
  const { feedbackBits } = operation === 'feedback' ? reference() : {};
  return typeof feedbackBits === 'number' ? Math.log2(Math.max(2, 2 ** feedbackBits - 1)) : LEAST_EVIDENCE_BITS;
}

function isBeyondChance(failures: readonly Observation[], trial: TrialOf): boolean {
  let bits = 0;
  return failures.some((failure) => {
    bits += evidenceBits(trial(failure));
    return bits >= LEAST_EVIDENCE_BITS;
  });
}

/** One candidate for each mistake, with its failures in all groups. */
function merged(candidates: readonly Candidate[]): Candidate[] {
  const names = new Set(candidates.map(({ mistake }) => mistake.name));
  return [...names].map((name) => {
    const parts = candidates.filter(({ mistake }) => mistake.name === name);
    const all = (list: 'failures' | 'witnesses'): Observation[] => [...new Set(parts.flatMap((part) => part[list]))];
    return { mistake: parts[0].mistake, failures: all('failures'), witnesses: all('witnesses') };
  });
}

/** Of mistakes that explain the same failures, those that the schemes' other operations do not speak against. */
function likeliest(mistakes: Mistake[], passed: readonly Observation[], trial: TrialOf): Mistake[] {
  if (mistakes.length === 1) return mistakes;
  const consistent = mistakes.filter((mistake) => !isContradicted(mistake, passed, trial));
  return consistent.length > 0 ? consistent : mistakes;
}

function memoisedTrials(precision: Precision): TrialOf {
  const context = { limits: DEFAULT_LIMITS };
  const bench = { precision, nextContext: () => context };
  const trials = new Map<Observation, Trial>();
  return (observation) => {
    const { response, hasPassed } = observation;
    const answer = response === undefined || isRecord(response) ? response : {};
    const trial = trials.get(observation) ?? trialOf(questionOf(observation, context), answer, hasPassed, bench);
    trials.set(observation, trial);
    return trial;
  };
}

/** Explains a run's failures by as few mistakes as it can, the one that explains the most first. */
export function diagnoseRun(observations: readonly Observation[], precision: Precision): Explanation[] {
  const trial = memoisedTrials(precision);
  let candidates = merged(groupsOf(observations).flatMap((group) => candidatesIn(group, trial)));
  const explanations: Explanation[] = [];
  for (;;) {
    const [best, ...rest] = candidates
      .filter(({ witnesses }) => isBeyondChance(witnesses, trial))
      .sort((a, b) => b.failures.length - a.failures.length);
    if (!best) return explanations;
    const explained = new Set(best.failures);
    const alike = rest.filter(
      ({ failures }) => failures.length === explained.size && failures.every((failure) => explained.has(failure)),
    );
    const schemes = new Set(best.failures.map(({ scheme }) => scheme));
    const passed = observations.filter(({ scheme, hasPassed }) => hasPassed && schemes.has(scheme));
    const mistakes = [best, ...alike].map(({ mistake }) => mistake);
    explanations.push({ mistakes: likeliest(mistakes, passed, trial), failures: best.failures });
    // Within a group, a mistake that explains only what a better one leaves over is not most of anything.
    const settled = new Set(best.failures.map(groupKey));
    const isOpen = (failure: Observation): boolean => !settled.has(groupKey(failure));
    candidates = rest.map(({ mistake, failures, witnesses }) => ({
      mistake,
      failures: failures.filter(isOpen),
      witnesses: witnesses.filter(isOpen),
    }));
  }
}
