import { isRecord } from '../../../worker/entry/formats.ts';
import {
  answerReading,
  checkOrthonormal,
  checkTransmitted,
  onAnswer,
  Rejection,
  readPrecoder,
  rejectionOf,
  TOLERANCES,
  type Tolerance,
} from '../../../worker/entry/grading.ts';
import { asStack, copyOf, energy, page, type Stack } from '../../../worker/entry/numerics.ts';
import { type Precoder, type Receiver, readFeedback, type Transmitter } from '../../../worker/entry/operations.ts';
import type { Plan } from '../../../worker/entry/simulation.ts';

/** Rounding is a loss to be measured, at whatever precision the run is graded. */
const LOOSEST = TOLERANCES.fixed16;

/** One channel of a check, and the reference's side of it. */
export interface Trial {
  readonly plan: Plan;
  readonly receiver: Receiver;
  readonly transmitter: Transmitter;
  readonly channel: Stack;
  readonly reference: Precoder;
}

export interface Sent {
  readonly precoder: Precoder;
  /** Whether the grader accepts it. */
  readonly isRight: boolean;
}

/** Each subcarrier's energy becomes `choose(its own, the reference's)`. */
function withEnergy(precoder: Precoder, reference: Precoder, choose: (own: number, due: number) => number): Precoder {
  const result = copyOf(precoder);
  const [pages, references] = [asStack(result), asStack(reference)];
  for (let k = 0; k < pages.pages; k++) {
    const { re, im } = page(pages, k);
    const own = energy({ re, im });
    if (!(own > 0 && own < Number.POSITIVE_INFINITY))
      throw new Rejection('precoder', 'The precoder has no usable norm.');
    const factor = Math.sqrt(choose(own, energy(page(references, k))) / own);
    for (const part of [re, im]) for (let at = 0; at < part.length; at++) part[at] *= factor;
  }
  return result;
}

function requireShape(precoder: Precoder, reference: Precoder): void {
  if (precoder.cols === reference.cols && precoder.re.length === reference.re.length) return;
  throw new Rejection('precoder', 'The precoder has the wrong number of streams or subcarriers.');
}

/**
 * What a transmitter of the scheme could send for an answer: the precoder that its feedback stands for, or else its
 * own if that is in the scheme's set, and never more power than is due. Throws a `Rejection` if there is none.
 */
export function sentPrecoder(trial: Trial, response: unknown, tolerance: Tolerance): Sent {
  const { plan, receiver, transmitter, channel, reference } = trial;
  const { link } = plan;
  if (!isRecord(response)) throw new Rejection('response', 'The answer is not a JSON object.');
  const power = 'power' in link ? link.power : undefined;
  // A standard's codewords differ in power, which is then part of the choice.
  const atDuePower = (F: Precoder): Precoder =>
    power === 'as-returned' ? F : withEnergy(F, reference, (_, due) => due);
  // Power is loaded at the transmitter, which may send any matrix.
  const isFree = link.kind === 'space-time';
  return onAnswer(() => {
    const given = response.precoder === undefined ? undefined : readPrecoder(response.precoder, plan.size);
    const feedback =
      response.feedback === undefined
        ? undefined
        : readFeedback(plan.scheme, response.feedback, answerReading(), false);
    const implied = feedback === undefined ? undefined : transmitter.precoder(feedback);
    const chosen = isFree ? (given ?? implied) : (implied ?? given);
    if (!chosen) throw new Rejection('feedback', 'The answer has neither feedback nor precoder.');
    for (const each of [chosen, given ?? chosen]) requireShape(each, reference);
    if (given && implied && !isFree) {
      checkTransmitted({ transmitter, feedback, precoder: implied }, atDuePower(given), LOOSEST);
    }
    const objection = (precoder: Precoder, at: Tolerance): Rejection | undefined =>
      rejectionOf(() => onAnswer(() => receiver.judge(channel, { feedback, precoder, details: {} }, at)));
    const isRight = !objection(chosen, tolerance);
    // A judge names a loss only for a precoder that is in the set.
    const doubt = isRight || implied || isFree ? undefined : objection(atDuePower(chosen), LOOSEST);
    if (doubt && doubt.evidence.lossDb === undefined) throw doubt;
    if (!isRight && power === 'split') {
      const pages = asStack(atDuePower(chosen));
      for (let k = 0; k < pages.pages; k++) checkOrthonormal('precoder', page(pages, k), LOOSEST);
    }
    const most = (own: number, due: number): number => Math.min(own, power === 'as-returned' ? Math.max(1, due) : due);
    return { precoder: withEnergy(chosen, reference, most), isRight };
  });
}
