import { isRecord } from '../../formats/json/json-array.ts';
import { InputError } from '../../messages/input-error.ts';
import type { Body, Context } from '../../operations/context.ts';
import { planFeedback } from '../../operations/feedback.ts';
import { OutOfWork } from '../../scheme-kit/judging/work-meter.ts';
import type { Mistake, Trial } from '../../scheme-kit/scheme.ts';
import type { Precision } from '../../scheme-kit/tolerance.ts';
import { type Exchange, type Grade, grade } from '../grade.ts';
import { bestSaid, knownMistakes, type Suspect, suspectOf } from './catalogue.ts';
import { tableEntryMistakes } from './table-entry.ts';
import { type Bench, channelQuestion, questionOf, trialOf } from './trial.ts';

/** The replays share equally the work that grading has left. */
const MOST_REPLAYS = { single: 128, batch: 256 };

/** Of a batch: the first failure and the channels after it, going round. */
const MOST_CHANNELS = 12;

/** Lists are read again in every replay, and a wrong answer may have lists of any length. */
const MOST_LISTED_NUMBERS = 2 ** 16;

function benchWithin(precision: Precision, { limits }: Context, workSpent: number, mostReplays: number): Bench {
  const context = { limits: { ...limits, work: (limits.work - workSpent) / mostReplays } };
  let replays = 0;
  return {
    precision,
    nextContext() {
      if (++replays > mostReplays) throw new OutOfWork();
      return context;
    },
  };
}

function isAffordable(response: unknown): response is Body {
  if (!isRecord(response)) return false;
  const values = [response, response.feedback].flatMap((fields) => (isRecord(fields) ? Object.values(fields) : []));
  return values.flat(2).length <= MOST_LISTED_NUMBERS;
}

/** The failure that was reported, then any further channels of its batch. */
function trialsOf(exchange: Exchange, { field = '' }: Grade, precision: Precision, context: Context): Trial[] {
  const { scheme, operation, request, response } = exchange;
  const plan = operation === 'feedback' ? planFeedback(scheme, request, context) : undefined;
  const isBatch = plan !== undefined && plan.channels.batchShape.length > 0;
  const workSpent = plan ? plan.cost.setup + plan.cost.perChannel * plan.channels.count : 0;
  const bench = benchWithin(precision, context, workSpent, MOST_REPLAYS[isBatch ? 'batch' : 'single']);
  if (!isBatch) {
    if (!isAffordable(response)) return [];
    return [trialOf(questionOf(exchange, bench.nextContext()), response, false, bench)];
  }
  const first = /^results\[(\d+)\]/.exec(field)?.[1];
  if (first === undefined || !isRecord(response)) return [];
  const results: unknown[] = [response.results].flat();
  return Array.from({ length: Math.min(MOST_CHANNELS, results.length) }, (_, k) => {
    const index = (Number(first) + k) % results.length;
    const result = results[index];
    if (!isAffordable(result)) throw new OutOfWork();
    const question = channelQuestion(plan, request, index);
    const { verdict } = grade({ ...question, response: result }, precision, bench.nextContext());
    return trialOf(question, result, verdict === 'pass', bench);
  });
}

/** The known mistakes that would give this failed answer, of those that can be tried within the work limit. */
export function diagnoseAnswer(exchange: Exchange, failure: Grade, precision: Precision, context: Context): Suspect[] {
  const fitting: Mistake[] = [];
  try {
    const [reported, ...others] = trialsOf(exchange, failure, precision, context);
    if (!reported) return [];
    const mistakes = [...tableEntryMistakes(reported, false), ...knownMistakes(exchange.scheme, exchange.operation)];
    for (const mistake of mistakes) {
      const { fits } = mistake;
      if (fits(reported) === true && others.every((trial) => fits(trial) ?? trial.hasPassed)) fitting.push(mistake);
    }
  } catch (thrown) {
    // The request has been graded, so it is refused here only for exceeding a replay's share of the work.
    if (!(thrown instanceof OutOfWork || thrown instanceof InputError)) throw thrown;
  }
  return bestSaid(fitting).map(suspectOf);
}
