import type { Cost } from '../scheme-kit/scheme.ts';
import type { Body } from './context.ts';
import type { Channels } from './read-channels.ts';

/** The largest codebook, with what a search derives from it. A smaller one takes under a byte a multiply-add. */
const MOST_RECEIVER_BYTES = 12 * 2 ** 20;

/** An answer whose `results` are computed on demand, so that they need never exist all at once. */
export interface BatchAnswer {
  readonly head: Body;
  readonly count: number;
  /** About the memory that `resultAt` keeps alive. */
  readonly heldBytes: number;
  resultAt(index: number): Body;
}

export type LazyAnswer<Whole = Record<string, unknown>> = { readonly whole: Whole } | BatchAnswer;

export function bytesHeldBy({ matrices }: Channels, receivers: readonly Cost[]): number {
  return receivers.reduce((sum, { setup }) => sum + Math.min(setup, MOST_RECEIVER_BYTES), 2 * matrices.re.byteLength);
}

export function collect(answer: LazyAnswer): Record<string, unknown> {
  if ('whole' in answer) return answer.whole;
  return { ...answer.head, results: Array.from({ length: answer.count }, (_, index) => answer.resultAt(index)) };
}

/** An answer's JSON text, as parts that are made on demand. */
export interface JsonParts extends Pick<BatchAnswer, 'count' | 'heldBytes'> {
  /** Each of them has the same number of parts. */
  readonly channels: number;
  textAt(part: number): string;
}

/** Gives a function that adds to a part of a batch's results the text that goes around it. */
export function resultsFrame(head: Body, channels: number, partsEach: number): (part: number, text: string) => string {
  const opening = JSON.stringify({ ...head, results: [] }).slice(0, -']}'.length);
  return (part, text) =>
    (part === 0 ? opening : part % partsEach === 0 ? ',' : '') + text + (part === channels * partsEach - 1 ? ']}' : '');
}

export function inParts({ head, count, heldBytes, resultAt }: BatchAnswer): JsonParts {
  const framed = resultsFrame(head, count, 1);
  return { channels: count, count, heldBytes, textAt: (index) => framed(index, JSON.stringify(resultAt(index))) };
}
