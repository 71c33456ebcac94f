import { type Question, type Reply, unanswered } from './transport.ts';

export type Fault = 'time-out' | 'crash';

/** A time-out costs the user seconds, a crash only a restart. */
const WEIGHT: Readonly<Record<Fault, number>> = { 'time-out': 5, crash: 1 };
const MOST_IN_A_ROW_FOR_AN_OPERATION = 10;
const MOST_IN_A_ROW = 20;
const MOST_IN_ALL = 60;

function operationOf({ scheme, operation }: Question): string {
  return `${scheme}/${operation}`;
}

/** Decides when to stop asking an implementation that keeps hanging or crashing: first one operation, then all. */
export class Patience {
  private readonly inARowByOperation = new Map<string, number>();
  private inARow = 0;
  private inAll = 0;

  answered(question: Question): void {
    if (this.refusal(question)) return;
    this.inARow = 0;
    this.inARowByOperation.delete(operationOf(question));
  }

  faulted(question: Question, fault: Fault): void {
    // Questions that were under way when their operation was given up say nothing new.
    if (this.refusal(question)) return;
    const operation = operationOf(question);
    this.inARowByOperation.set(operation, (this.inARowByOperation.get(operation) ?? 0) + WEIGHT[fault]);
    this.inARow += WEIGHT[fault];
    this.inAll += WEIGHT[fault];
  }

  /** The reply for a question that is no longer worth asking. */
  refusal(question: Question): Reply | undefined {
    if (this.inARow >= MOST_IN_A_ROW || this.inAll >= MOST_IN_ALL) {
      return unanswered('Not asked: the implementation had hung or crashed too often.');
    }
    const operation = operationOf(question);
    if ((this.inARowByOperation.get(operation) ?? 0) < MOST_IN_A_ROW_FOR_AN_OPERATION) return undefined;
    return unanswered(`Not asked: the implementation kept hanging or crashing on ${operation}.`);
  }
}
