import { isRecord } from '../../formats/json/json-array.ts';
import { asArray, asStack, page, type Stack } from '../../math/matrix.ts';
import { once } from '../../math/once.ts';
import { InputError } from '../../messages/input-error.ts';
import { type Body, type Context, startReading } from '../../operations/context.ts';
import { evaluate, readOperationRequest } from '../../operations/evaluate.ts';
import { type FeedbackPlan, planFeedback } from '../../operations/feedback.ts';
import { channelAt } from '../../operations/read-channels.ts';
import { fieldKinds, readComplex } from '../../operations/read-fields.ts';
import { readFeedback, readSetting } from '../../operations/transmitter-side.ts';
import { changedFields } from '../../scheme-kit/replay-mistakes.ts';
import type { Fields, Fit, Scheme, Trial, Values } from '../../scheme-kit/scheme.ts';
import { type Precision, TOLERANCES } from '../../scheme-kit/tolerance.ts';
import { type Exchange, grade } from '../grade.ts';
import { answerReading, readPrecoder } from '../read-answer.ts';

/** How answers are graded again. */
export interface Bench {
  readonly precision: Precision;
  /** The context of the next replay. It may throw, to end a diagnosis that has used up its work. */
  nextContext(): Context;
}

/** A valid request, read once so that every replay starts from decoded arrays. */
type Question = Pick<Trial, 'scheme' | 'operation' | 'request' | 'parameters' | 'size'>;

const MAIN_RESULTS = ['feedback', 'precoder', 'codewords'];

/** The step's result, or undefined for bad input. */
export function unlessInvalid<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function present(values: Values): Values {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

function complexNames(schema: Fields<unknown>): string[] {
  return fieldKinds(schema).flatMap(({ name, isComplex }) => (isComplex ? [name] : []));
}

/** An array that cannot be read becomes null, which fails every replay at once. */
function decoded(values: Values, names: readonly string[]): Values {
  const decode = (value: unknown, name: string): unknown =>
    unlessInvalid(() => readComplex(value, name, answerReading())) ?? null;
  return { ...values, ...changedFields(values, names, decode) };
}

export function decodedAnswer({ scheme, operation }: Question, answer: Body): Values {
  const special = scheme.operations?.[operation];
  if (special) return decoded(answer, complexNames(special.response));
  const { feedback } = answer;
  return {
    ...decoded(answer, ['precoder', 'codewords', ...complexNames(scheme.details)]),
    ...(isRecord(feedback) && { feedback: decoded(feedback, complexNames(scheme.feedback)) }),
  };
}

/** The parameters that the request gave, as they were read. Defaults stay out: a mistake may change them. */
function givenParameters(request: Body, parameters: Values): Values {
  return Object.fromEntries(Object.entries(parameters).filter(([name]) => request[name] !== undefined));
}

/** One channel of a request, with its axes in their usual order. */
export function channelQuestion(plan: FeedbackPlan, body: Body, index: number): Question {
  const { scheme, parameters, channels } = plan;
  const { size } = channels;
  const stack = channelAt(channels, index);
  const { subcarriers } = size;
  const channel = asArray(subcarriers === undefined ? page(stack, 0) : stack);
  const request = { ...givenParameters(body, parameters), channel, ...(subcarriers && { subcarriers }) };
  return { scheme, operation: 'feedback', request, parameters, size };
}

export function questionOf(
  { scheme, operation, request: body }: Omit<Exchange, 'response'>,
  context: Context,
): Question {
  if (operation === 'feedback') return channelQuestion(planFeedback(scheme, body, context), body, 0);
  const special = scheme.operations?.[operation];
  if (special) {
    const parameters = readOperationRequest(scheme, special, body, context, startReading(body)) as Values;
    return { scheme, operation, request: givenParameters(body, parameters), parameters };
  }
  const { parameters, size } = readSetting(scheme, body, context);
  const feedback = isRecord(body.feedback) && {
    feedback: readFeedback(scheme, body.feedback, startReading(body), false),
  };
  return {
    scheme,
    operation,
    request: { ...givenParameters(body, parameters), ...size, ...feedback },
    parameters,
    size,
  };
}

/** As matrices, a larger table would take over 16 MiB. */
const MOST_TABLE_ENTRIES = 2 ** 20;

function tableOf({ scheme, parameters, size }: Question, feedback: Values | undefined): Stack | undefined {
  const rank = scheme.feedback.shape.streams?.safeParse(feedback?.streams).data;
  const ranked = { ...parameters, ...(rank !== undefined && { streams: rank }) };
  const table = size && unlessInvalid(() => scheme.codebook?.(ranked, size).codewords);
  return table && table.pages * table.rows * table.cols <= MOST_TABLE_ENTRIES ? table : undefined;
}

function scoresOf({ scheme, request }: Question, context: Context): Float64Array | undefined {
  const { receiver, channels } = planFeedback(scheme, request, context);
  return receiver.scores?.(channels.matrices);
}

function isSameReport(given: unknown, right: unknown): boolean {
  const flat = (value: unknown): string => [value].flat(4).join();
  return (
    isRecord(given) && isRecord(right) && Object.keys(right).every((name) => flat(given[name]) === flat(right[name]))
  );
}

export function referenceFeedback(trial: Trial): Values | undefined {
  const { feedback } = trial.reference();
  return isRecord(feedback) ? feedback : undefined;
}

/** The answer's precoder, or else the one that its feedback stands for. */
export function sentPrecoder({ response: { precoder }, feedback, size, precoderOf }: Trial): Stack | undefined {
  if (precoder === undefined) return feedback && precoderOf(feedback);
  return size && unlessInvalid(() => asStack(readPrecoder(precoder, size)));
}

/** `answer` is undefined for a refusal. */
export function trialOf(question: Question, answer: Body | undefined, hasPassed: boolean, bench: Bench): Trial {
  const { scheme, operation, request } = question;
  function judge(changedRequest: Values, response: Values, by: Scheme = scheme): Fit {
    const exchange = { scheme: by, operation, request: changedRequest, response };
    const verdict = unlessInvalid(() => grade(exchange, bench.precision, bench.nextContext()).verdict);
    if (!answer) return verdict === undefined;
    return verdict && verdict === 'pass';
  }

  const whole = decodedAnswer(question, answer ?? {});
  const main = scheme.operations?.[operation] ? whole : (changedFields(whole, MAIN_RESULTS, (value) => value) ?? {});
  const hasSideFields = Object.keys(whole).length > Object.keys(main).length;
  // Side fields follow from a wrong main result in too many ways to undo, so they count only when they are the fault.
  const response = hasPassed || (hasSideFields && judge(request, main)) ? whole : main;
  const given = operation === 'precoder' ? request.feedback : response.feedback;
  const feedback = isRecord(given) ? given : undefined;
  const reference = once(() =>
    decodedAnswer(question, unlessInvalid(() => evaluate(scheme, operation, request, bench.nextContext())) ?? {}),
  );
  const table = once(() => tableOf(question, feedback));
  const transmitter = once(() => question.size && scheme.transmitter(question.parameters, question.size));
  return {
    ...question,
    response,
    feedback,
    hasPassed,
    tolerance: TOLERANCES[bench.precision],
    regrade(changes) {
      const changed = { ...response, ...changes.response };
      const seen = present({ ...request, ...changes.request });
      const fit = judge(seen, changed, changes.scheme);
      // A channel that has lost its rank, say, makes the right answer pass as well as this one, and many more.
      const isOtherChannel = answer && !hasPassed && changes.request?.channel && !changes.response;
      if (
        fit &&
        isOtherChannel &&
        judge(seen, changedFields(reference(), Object.keys(response), (value) => value) ?? {})
      )
        return 'anything';
      // Where any legal report passes, many a change mends an illegal one. Only the reference's own then says something.
      const isLoose = scheme.freeChoice?.isAlwaysFree && changes.response?.feedback && !changed.precoder;
      return fit && isLoose ? isSameReport(changed.feedback, reference().feedback) : fit;
    },
    reference,
    scores: once(() => (operation === 'feedback' ? scoresOf(question, bench.nextContext()) : undefined)),
    table: (other) => (other ? tableOf(question, other) : table()),
    precoderOf(values) {
      bench.nextContext();
      return unlessInvalid(() => {
        const built = transmitter()?.precoder(readFeedback(scheme, present(values), answerReading(), false));
        return built && asStack(built);
      });
    },
  };
}
