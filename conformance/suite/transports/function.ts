// An implementation that is a function in this process.

import { messageOf, notFiniteReply } from './reply-line.ts';
import { type Question, type Reply, type Transport, unanswered } from './transport.ts';

/** Returns the response, or undefined for what it does not support, and throws to refuse. It may be async. */
export type Answerer = (question: Question) => unknown;

/** The response as it would arrive over a wire, so that every transport is judged alike. */
function replyWith(response: unknown): Reply {
  let notFinite: string | undefined;
  const plain = (_: string, value: unknown): unknown => {
    if (typeof value === 'number' && !Number.isFinite(value)) notFinite ??= String(value);
    return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
  };
  try {
    const parsed: unknown = JSON.parse(JSON.stringify(response, plain));
    return notFinite === undefined ? { kind: 'response', response: parsed } : notFiniteReply(notFinite);
  } catch (error) {
    return unanswered(`The answer cannot be written as JSON: ${messageOf(String(error))}`);
  }
}

export class FunctionTransport implements Transport {
  readonly window = 1;
  private readonly answer: Answerer;
  private readonly capabilities: unknown;

  constructor(answer: Answerer, capabilities: unknown) {
    this.answer = answer;
    this.capabilities = capabilities;
  }

  async open(): Promise<unknown> {
    return this.capabilities;
  }

  async ask({ id, scheme, operation, request }: Question): Promise<Reply> {
    try {
      // A copy, since the grader reads the request afterwards.
      const response = await this.answer({ id, scheme, operation, request: structuredClone(request) });
      return response === undefined ? { kind: 'unsupported', message: 'It returned nothing.' } : replyWith(response);
    } catch (error) {
      return { kind: 'error', message: messageOf(error instanceof Error ? error.message : String(error)) };
    }
  }

  notes(): string[] {
    return [];
  }

  async close(): Promise<void> {}
}
