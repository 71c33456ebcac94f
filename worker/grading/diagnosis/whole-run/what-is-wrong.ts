// What the failed answers of one operation have in common: a field, some of its numbers, or only a small loss.

import { brief } from '../../../scheme-kit/judging/rejection.ts';
import type { Trial } from '../../../scheme-kit/scheme.ts';
import { evidenceBits, isBeyondChance } from '../evidence.ts';
import { leavesOf } from '../levels.ts';
import { referenceFeedback } from '../trial.ts';
import type { Sample } from './sample.ts';
import { conditionsText, separate, tally } from './separate.ts';
import { type Miss, tendencyOf } from './tendency.ts';
import { KIND, type Part, partFamilies, partsOf } from './wrong-parts.ts';

/** Beyond this, the parts of the answers are not looked at. */
const MOST_PARTS = 200_000;

/** A guess is legal, so illegal answers are no chance; but one or two are shown in full anyway. */
const LEAST_ILLEGAL = 3;

/** Failures that are held against a guess, and how often another guess would do as well. */
const MOST_CONTESTS = 100;
const NEAR_MISS_RISK = 2 ** -10;
const LEAST_USABLE_SHARE = 0.9;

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

/** Several fields may follow from one wrong number, as `feedbackBits` does from `sideBits`. */
function wrongSideFields(failed: readonly Sample[]): string | undefined {
  const trials = failed.map(({ trial }) => trial());
  const isRightWithout = ({ response, regrade }: Trial): boolean => {
    const side = Object.keys(response).filter((name) => name !== 'feedback' && name !== 'precoder');
    return side.length > 0 && regrade({ response: Object.fromEntries(side.map((name) => [name, undefined])) }) === true;
  };
  if (failed[0].operation !== 'feedback' || !trials.every(isRightWithout) || !isBeyondChance(trials, evidenceBits))
    return undefined;
  const fields = [...new Set(failed.flatMap(({ field }) => field?.replace(/\[.*/, '') ?? []))];
  return `Every feedback and precoder is right. The first field at fault is ${fields.join(' or ')}.`;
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
  if (!isFound) return undefined;
  // Only a receiver's report can be put to a transmitter. One that was unpacked may be legal, and yet not the one sent.
  if (failed[0].operation !== 'feedback') return `In every failed answer, the first field at fault is ${field}.`;
  return failed.every((sample) => !isLegal(sample.trial()))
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
export function nearMisses(failed: readonly Sample[]): string | undefined {
  const losses = failed.flatMap(({ lossDb }) => lossDb ?? []);
  // An answer without a loss is not even usable.
  if (losses.length < LEAST_USABLE_SHARE * failed.length) return undefined;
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

/** The most exact sentence that is true of them all, if there is one. */
export function whatIsWrong(failed: readonly Sample[]): string | undefined {
  const trials = failed.map(({ trial }) => trial());
  return (
    wrongField(trials) ?? wrongSideFields(failed) ?? wrongRank(trials) ?? wrongParts(failed) ?? illegalField(failed)
  );
}
