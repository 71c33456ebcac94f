import type { Body } from '../../../worker/entry/operations.ts';

/** What an implementation is asked: one line of the line protocol, or one POST. */
export interface Question {
  readonly id: string;
  readonly scheme: string;
  readonly operation: string;
  readonly request: Body;
}

export type Reply =
  | { readonly kind: 'response'; readonly response: unknown }
  | {
      /** `error` is the implementation's own refusal; `unanswered` is silence, a crash or a breach of protocol. */
      readonly kind: 'unsupported' | 'error' | 'not-finite' | 'unanswered';
      readonly message: string;
    };

/** A way to an implementation. */
export interface Transport {
  /** How many questions are worth having under way at once. */
  readonly window: number;
  /** The capabilities as declared, or undefined if there are none. Throws an `InputError` if nothing answers. */
  open(): Promise<unknown>;
  /**
   * What the implementation does wrong is a reply. It rejects, with an `InputError`, only if something else keeps the
   * question from it, such as a rate limit. Ids under way must differ.
   */
  ask(question: Question): Promise<Reply>;
  /** What the user should know that belongs to no one case. */
  notes(): string[];
  close(): Promise<void>;
}

export const HELLO_ID = 'hello';

export function unanswered(message: string): Reply {
  return { kind: 'unanswered', message };
}

/** Keeps the transport's window full. Questions are drawn as they are needed, and replies come in any order. */
export async function askAll<Asked extends Question>(
  transport: Transport,
  questions: Iterable<Asked>,
  onReply: (question: Asked, reply: Reply) => void,
): Promise<void> {
  const remaining = questions[Symbol.iterator]();
  let isOver = false;
  const lane = async (): Promise<void> => {
    for (let next = remaining.next(); !next.done && !isOver; next = remaining.next()) {
      onReply(next.value, await transport.ask(next.value));
    }
  };
  // If `onReply` throws in one lane, the others must stop too.
  await Promise.all(Array.from({ length: transport.window }, lane)).finally(() => {
    isOver = true;
  });
}
