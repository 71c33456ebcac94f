// `feedback` answered as JSON text in parts, so that neither a batch nor a carrier's precoders need exist whole as text.
import { toComplexJson } from '../formats/json/json-array.ts';
import { asArray, page, type Stack } from '../math/matrix.ts';
import { bytesHeldBy, type JsonParts, resultsFrame } from './batch-answer.ts';
import type { Body } from './context.ts';
import { type FeedbackPlan, feedbackHead, flatResult, resultBytes } from './feedback.ts';
import { NUMBER_BYTES, numbersIn, requireAnswerFits, requireResultFits } from './limits.ts';
import { requireFiniteParts, toJson } from './to-json.ts';

/** From this many subcarriers times antennas on, the precoders are written a subcarrier at a time. */
const PAGED_ENTRIES = 1024;
/** Stands for the precoder while the other fields are written. */
const GAP = '"precoder":null';

/** One result, ready to be written. */
interface Prepared {
  readonly json: Body;
  /** Set if it is not in `json`. */
  readonly precoders?: Stack;
}

function prepare(plan: FeedbackPlan, index: number, isPaged: boolean): Prepared {
  const result = flatResult(plan, index);
  const { precoder } = result;
  const precoders = isPaged && precoder && 'pages' in precoder ? requireFiniteParts(precoder) : undefined;
  const fields = precoders ? { ...result, precoder: null } : result;
  requireResultFits(numbersIn(fields), plan.limits);
  return { json: toJson(fields), precoders };
}

/** A paged result has a part for each subcarrier's real parts, and then one for each one's imaginary parts. */
function partOf(head: Body | undefined, { json, precoders }: Prepared, part: number): string {
  const text = (): string => JSON.stringify(head ? { ...head, ...json } : json);
  if (!precoders) return part === 0 ? text() : '';
  const { pages } = precoders;
  const numbers = JSON.stringify(toComplexJson(asArray(page(precoders, part % pages)))[part < pages ? 're' : 'im']);
  const before = part === 0 ? `${text().split(GAP)[0]}"precoder":{"re":[` : part === pages ? '],"im":[' : ',';
  return before + numbers + (part === 2 * pages - 1 ? `]}${text().split(GAP)[1]}` : '');
}

/** It keeps the result alone alive, and neither the channel nor the receiver. */
function singleJson(head: Body, result: Prepared): JsonParts {
  const { pages = 0, re = [] } = result.precoders ?? {};
  const heldBytes = 16 * re.length + (pages > 0 ? NUMBER_BYTES * numbersIn(result.json) : 0);
  return { channels: 1, count: Math.max(1, 2 * pages), heldBytes, textAt: (part) => partOf(head, result, part) };
}

export function feedbackJson(plan: FeedbackPlan): JsonParts {
  const { channels, cost, limits } = plan;
  const { subcarriers = 0, nt } = channels.size;
  const isPaged = subcarriers * nt >= PAGED_ENTRIES;
  const each = isPaged ? 2 * subcarriers : 1;
  const isBatch = channels.batchShape.length > 0;
  let current = { index: 0, result: prepare(plan, 0, isPaged) };
  const pagedNumbers = 2 * (current.result.precoders?.re.length ?? 0);
  if (isBatch || isPaged) {
    const bytes = resultBytes(current.result.json) + NUMBER_BYTES * pagedNumbers;
    requireAnswerFits(bytes, channels.count, limits.answerBytes);
  }
  if (!isBatch) return singleJson(feedbackHead(plan), current.result);
  const framed = resultsFrame(feedbackHead(plan), channels.count, each);
  return {
    channels: channels.count,
    count: channels.count * each,
    // The next channel may have a higher rank than the first.
    heldBytes: bytesHeldBy(channels, [cost]) + (isPaged ? 16 * subcarriers * nt * channels.size.nr : 0),
    textAt(part) {
      const index = Math.floor(part / each);
      if (index !== current.index) current = { index, result: prepare(plan, index, isPaged) };
      return framed(part, partOf(undefined, current.result, part % each));
    },
  };
}
