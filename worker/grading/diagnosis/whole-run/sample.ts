// A graded answer as the search for a location sees it.

import { isRecord } from '../../../formats/json/json-array.ts';
import { Random } from '../../../link/random.ts';
import { once } from '../../../math/once.ts';
import { evaluate } from '../../../operations/evaluate.ts';
import { LOCAL_LIMITS } from '../../../operations/limits.ts';
import { isComplexArray } from '../../../scheme-kit/replay-mistakes.ts';
import type { Trial, Values } from '../../../scheme-kit/scheme.ts';
import type { Precision } from '../../../scheme-kit/tolerance.ts';
import { type Exchange, type Grade, grade } from '../../grade.ts';
import { decodedAnswer, questionOf, trialOf, unlessInvalid } from '../trial.ts';

/** A graded answer to a valid request on one channel. `response` is undefined for a refusal. */
export interface Observation extends Exchange {
  readonly id: string;
  readonly hasPassed: boolean;
  readonly lossDb?: number | null;
  /** The field at fault, as the grader names it. */
  readonly field?: string;
  readonly flags?: readonly string[];
  /** The reference's answer, as the case stores it. */
  readonly expected?: Values;
}

/** The right answer to an unrelated channel, and how it fares on this one. */
export interface Guess extends Grade {
  readonly answer: Values;
}

export interface Sample extends Observation {
  trial(): Trial;
  /** Undefined where there is no channel to replace. */
  guess(): Guess | undefined;
}

export interface Group {
  readonly failed: readonly Sample[];
  readonly passed: readonly Sample[];
}

const context = { limits: LOCAL_LIMITS };

function guessAt(trial: Trial, seed: number, precision: Precision): Guess | undefined {
  const { scheme, operation, request } = trial;
  if (operation !== 'feedback' || !isComplexArray(request.channel)) return undefined;
  const { shape, re, im } = request.channel;
  const channel = new Random(seed).fillComplexNormal({ shape, re: re.slice(), im: im.slice() });
  // Phases that come with the request stand in for the channel.
  const { phases: _, ...setting } = request;
  const other = unlessInvalid(() => evaluate(scheme, operation, { ...setting, channel }, context));
  if (!other) return undefined;
  const response = { feedback: other.feedback };
  return {
    ...grade({ scheme, operation, request, response }, precision, context),
    answer: decodedAnswer(trial, other),
  };
}

export function sampleOf(observation: Observation, seed: number, precision: Precision): Sample {
  const { response, hasPassed } = observation;
  const answer = response === undefined || isRecord(response) ? response : {};
  const bench = { precision, nextContext: () => context };
  const trial = once(() => trialOf(questionOf(observation, context), answer, hasPassed, bench));
  return { ...observation, trial, guess: once(() => guessAt(trial(), seed, precision)) };
}
