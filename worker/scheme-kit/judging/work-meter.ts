// A scheme's `cost` is known beforehand. What a judge does beyond that depends on the answer and on ties in the channel,
// and may be a thousand times more, so it is counted as it goes. A clock would not do: a Worker's stands still.

/** Ends the step that `withinWork` runs. It is neither an `InputError` nor a `Rejection`, so it becomes no verdict. */
export class OutOfWork {
  /** The channels of a batch that had been judged by then. */
  channelsDone = 0;
}

/** Judging never waits, so only one request at a time is counted here. */
let left = Number.POSITIVE_INFINITY;

/** Counts multiply-adds, before they are done. Outside `withinWork` there is no bound. */
export function spend(work: number): void {
  left -= work;
  if (left < 0) throw new OutOfWork();
}

export function withinWork<T>(work: number, step: () => T): T {
  const outer = left;
  left = work;
  try {
    return step();
  } finally {
    left = outer;
  }
}
