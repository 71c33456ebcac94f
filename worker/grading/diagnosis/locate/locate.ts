// True statements that set one operation's failures apart from its passes, where no known mistake explains them.

import { brief } from '../../../scheme-kit/judging/rejection.ts';
import type { Trial } from '../../../scheme-kit/scheme.ts';
import { evidenceBits, isBeyondChance } from '../evidence.ts';
import { leavesOf } from '../levels.ts';
import { referenceFeedback } from '../trial.ts';
import { circumstanceFamilies, type IndexProperty, settingFamilies } from './case-properties.ts';
import type { Group, Sample } from './sample.ts';
import { conditionsText, meets, type Property, type Separation, separate } from './separate.ts';
import { type Miss, tendencyOf } from './tendency.ts';
import { KIND, type Part, partFamilies, partsOf } from './wrong-parts.ts';

/** Beyond this, the parts of the answers are not looked at. */
const MOST_PARTS = 200_000;

/** A guess is legal, so illegal answers are no chance; but one or two are shown in full anyway. */
const LEAST_ILLEGAL = 3;

/** Failures that are held against a guess, and how often another guess would do as well. */
const MOST_CONTESTS = 100;
const NEAR_MISS_RISK = 2 ** -10;

function count(number: number): string {
  return number.toLocaleString('en');
}

function tally<Item>(marked: readonly Item[], { inside, outside }: Separation<Item>): string {
  return `(${count(marked.length)} of ${count(marked.length + inside.length)}, and 0 of ${count(outside.length)} others)`;
}

function separateCases({ failed, passed }: Group, families: Property<Sample>[][]): Separation<Sample> | undefined {
  // A case that a guess passes, such as a zero channel, says nothing in favour of the code that answered it.
  const isTelling = (sample: Sample): boolean =>
    sample.scheme.freeChoice?.isAlwaysFree || sample.guess()?.verdict !== 'pass';
  return separate({ marked: failed, others: passed, families, isTelling });
}

export function failsOnly({ failed }: Group, separation: Separation<Sample>): string {
  return `It fails only when ${conditionsText(separation, 'when')} ${tally(failed, separation)}.`;
}

/** The settings to which the failures are confined. */
export function confinement(group: Group): Separation<Sample> | undefined {
  return separateCases(group, settingFamilies([...group.failed, ...group.passed]));
}

function isIndexProperty(property: Property<Sample>): property is IndexProperty {
  return 'reportedBy' in property;
}

function whereItFails(group: Group): string | undefined {
  const { failed, passed } = group;
  const samples = [...failed, ...passed];
  const separation = separateCases(group, [...settingFamilies(samples), ...circumstanceFamilies(samples)]);
  if (!separation) return undefined;
  const [conditions, ...alternatives] = separation.terms;
  const index = conditions.find(({ property }) => isIndexProperty(property));
  const rest = conditions.filter((condition) => condition !== index);
  const property = index?.property;
  const isSearch = failed[0].operation === 'feedback' && alternatives.length === 0 && separation.inside.length === 0;
  if (!isSearch || !index || !property || !isIndexProperty(property)) return failsOnly(group, separation);
  const reported = samples.filter((sample) => meets(sample, rest)).map(property.reportedBy);
  if (reported.some(index.holdsFor) || reported.every((value) => value === undefined))
    return failsOnly(group, separation);
  const where = rest.length > 0 ? `When ${conditionsText({ terms: [rest] }, '')}, it` : 'It';
  const value = index.text.replace(/should be (?=\d)/, '= ').replace('should be ', '');
  return `${where} never reports ${value}, the best in ${count(failed.length)} cases. The other ${count(passed.length)} pass.`;
}

function withTendency(sentence: string, misses: readonly Miss[], answers: number): string {
  const tendency = tendencyOf(misses, answers);
  return tendency ? `${sentence} It is ${tendency}.` : sentence;
}

/** The ways to leave one field out of an answer, by the field's name. */
function omissions({ response, feedback, operation, regrade }: Trial): Map<string, () => unknown> {
  const outer = Object.keys(response).map((name) => [name, { [name]: undefined }] as const);
  const inner = Object.keys(operation === 'feedback' ? (feedback ?? {}) : {}).map(
    (name) => [name, { feedback: { ...feedback, [name]: undefined } }] as const,
  );
  return new Map([...inner, ...outer].map(([name, changes]) => [name, () => regrade({ response: changes })]));
}

/** A field that the rest of the answer can do without, such as `gain`. */
function wrongField(trials: readonly Trial[]): string | undefined {
  const field = [...omissions(trials[0]).keys()].find((name) =>
    trials.every((trial) => omissions(trial).get(name)?.()),
  );
  if (!field || !isBeyondChance(trials, evidenceBits)) return undefined;
  const misses = trials.flatMap(({ response, reference, tolerance }) => {
    const [given, right] = [response, reference()].map((answer) => leavesOf(answer[field]));
    const pairs =
      given.length === right.length ? given.map(({ value }, k) => ({ given: value, right: right[k].value })) : [];
    return pairs.filter((pair) => Math.abs(pair.given - pair.right) > tolerance.entry * Math.abs(pair.right));
  });
  return withTendency(`Only ${field} is wrong: without that field, every answer passes.`, misses, trials.length);
}

function wrongRank(trials: readonly Trial[]): string | undefined {
  const misses = trials.map((trial) => ({
    given: Number(trial.feedback?.streams),
    right: Number(referenceFeedback(trial)?.streams),
  }));
  const isBestOfItsRank = ({ regrade }: Trial, k: number): boolean =>
    Math.abs(misses[k].given - misses[k].right) > 0 && regrade({ request: { streams: misses[k].given } }) === true;
  if (!trials.every(isBestOfItsRank) || !isBeyondChance(trials, (trial) => Math.max(1, evidenceBits(trial) - 2)))
    return undefined;
  return withTendency('Only the rank is wrong: each report is the best of its own rank.', misses, trials.length);
}

function allParts(failed: readonly Sample[]): Part[] {
  let total = 0;
  const lists = failed.map((sample) => {
    const parts = total > MOST_PARTS ? [] : partsOf(sample);
    total += parts.length;
    return parts;
  });
  // Nothing is claimed of all failures unless each has a part that is seen to be wrong.
  return lists.every((parts) => parts.some(({ isWrong }) => isWrong)) ? lists.flat() : [];
}

function missesIn(parts: readonly Part[]): Miss[] {
  return parts.flatMap(({ given, right, isAngle }) =>
    given === undefined || right === undefined ? [] : { given, right, isAngle },
  );
}

/** Later numbers often follow from the first one that is wrong. */
function firstWrong(wrong: readonly Part[]): string | undefined {
  const firsts = wrong.filter(({ sample }, k) => sample !== wrong[k - 1]?.sample);
  const kinds = [...new Set(firsts.map(KIND.read))];
  const tendency = kinds.length === 1 && tendencyOf(missesIn(firsts), firsts.length);
  return tendency ? `The first wrong number of each failed answer is in ${kinds[0]}, and ${tendency}.` : undefined;
}

function wrongParts(failed: readonly Sample[]): string | undefined {
  const parts = allParts(failed);
  const [marked, others] = [true, false].map((side) => parts.filter(({ isWrong }) => isWrong === side));
  if (marked.length === 0) return undefined;
  const kinds = new Set(marked.map(KIND.read));
  const tendency = kinds.size === 1 ? tendencyOf(missesIn(marked), failed.length) : undefined;
  const separation = separate(
    { marked, others, families: partFamilies(parts), isTelling: (part) => part.isTelling() },
    false,
  );
  if (!separation) return tendency ? `Where ${[...kinds][0]} is wrong, it is ${tendency}.` : firstWrong(marked);
  const conditions = separation.terms[0].filter(({ property }) => property !== KIND || kinds.size > 1);
  const subject = kinds.size === 1 ? `only ${[...kinds][0]} is wrong` : 'a number is wrong';
  const where =
    conditions.length === 0
      ? ''
      : `${kinds.size === 1 ? ', and' : ''} only where ${conditionsText({ terms: [conditions] }, '')}`;
  return `In the failed answers ${subject}${where} ${tally(marked, separation)}.${tendency ? ` It is ${tendency}.` : ''}`;
}

function isLegal({ feedback, precoderOf }: Trial): boolean {
  return feedback === undefined || precoderOf(feedback) !== undefined;
}

function illegalField(failed: readonly Sample[]): string | undefined {
  const [field, ...others] = new Set(failed.map((sample) => sample.field?.replace(/\[\d+\]/g, '')));
  const isFound = field?.startsWith('feedback.') && others.length === 0 && failed.length >= LEAST_ILLEGAL;
  return isFound && failed.every((sample) => !isLegal(sample.trial()))
    ? `Every failed answer has an illegal ${field}.`
    : undefined;
}

/** The chance of at least so many heads in so many tosses. */
function winningChance(wins: number, tosses: number): number {
  let [term, sum] = [2 ** -tosses, 0];
  for (let heads = tosses; heads >= wins; heads--) [sum, term] = [sum + term, (term * heads) / (tosses - heads + 1)];
  return sum;
}

/** Answers that are usable and follow the channel leave only the metric, or the end of an iteration, to be wrong. */
function nearMisses(failed: readonly Sample[]): string | undefined {
  const losses = failed.map(({ lossDb }) => lossDb ?? Number.POSITIVE_INFINITY).sort((a, b) => a - b);
  const contests = failed.slice(0, MOST_CONTESTS).flatMap((sample) => {
    const guessed = sample.guess()?.lossDb;
    return guessed && sample.lossDb ? { own: sample.lossDb, guessed } : [];
  });
  const wins = contests.filter(({ own, guessed }) => own < guessed).length;
  if (winningChance(wins, contests.length) > NEAR_MISS_RISK) return undefined;
  const median = (list: number[]): string => brief(list.sort((a, b) => a - b)[list.length >> 1], 2);
  const typical = `${median(losses)} dB at the median, where a guess loses ${median(contests.map(({ guessed }) => guessed))} dB`;
  return `The failures are near misses: they lose ${typical}. Look at the metric, and at when the search stops.`;
}

/** Sentences, each true of all the failures and beyond chance. There may be none. */
export function locate(group: Group): string[] {
  const { failed } = group;
  const where = whereItFails(group);
  if (failed.every(({ response }) => response === undefined))
    return where ? [where, 'Each of these is a refusal.'] : [];
  const trials = failed.map(({ trial }) => trial());
  const what =
    wrongField(trials) ??
    wrongRank(trials) ??
    wrongParts(failed) ??
    illegalField(failed) ??
    (where ? undefined : nearMisses(failed));
  return [where, what].flatMap((sentence) => sentence ?? []);
}

/** For failures that are too few in each scheme to be located there. */
export function locateAcrossSchemes(group: Group): string[] {
  const samples = [...group.failed, ...group.passed];
  const separation = separateCases(group, [...settingFamilies(samples), ...circumstanceFamilies(samples).slice(1)]);
  return separation ? [failsOnly(group, separation)] : [];
}
