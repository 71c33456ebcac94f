// Cuts a file's channels into runs and computes them in order: on this thread, and on the other cores where that pays.
import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { pageRange } from '../../../worker/entry/numerics.ts';
import type { FeedbackPlan, FeedbackWork } from '../../../worker/entry/operations.ts';
import { computePiece, type Forms, type Piece } from './piece.ts';
import type { PieceThreads } from './piece-threads.ts';

const PIECE_MS = 100;
/** A thread needs about this long before it is of use. */
const WORTH_THREADS_MS = 800;
/** How many pieces a thread may be ahead of the one that is due. */
const MOST_AHEAD = 4;

/** A piece in the order of the file. It has no `piece` while another thread computes it. */
interface Turn {
  readonly result: Promise<Piece>;
  piece?: Piece;
}

function turnFor(result: Promise<Piece>): Turn {
  const turn: Turn = { result };
  // A failure is reported when its turn comes.
  result.then((piece) => Object.assign(turn, { piece })).catch(() => undefined);
  return turn;
}

function runOf({ channels }: FeedbackPlan, first: number, length: number): FeedbackWork['channels'] {
  const { size, matrices } = channels;
  const [count, pages] = [Math.min(length, channels.count - first), size.subcarriers ?? 1];
  return { size, count, matrices: pageRange(matrices, first * pages, count * pages) };
}

/** The pool is loaded only here, so that a short run does not pay for it. */
async function startThreads(plan: FeedbackPlan, count: number): Promise<PieceThreads> {
  const { PieceThreads } = await import('./piece-threads.ts');
  const threads = new PieceThreads(plan, count);
  // If they cannot start, the main thread does all the work.
  threads.warmUp(runOf(plan, 0, 0)).catch(() => undefined);
  return threads;
}

/** More threads start once the rest looks longer than `worthMs`. The results do not depend on their number. */
export async function* computePieces(
  plan: FeedbackPlan,
  forms: Forms,
  threadCount = availableParallelism(),
  worthMs = WORTH_THREADS_MS,
): AsyncGenerator<Piece> {
  const { count } = plan.channels;
  const turns: Turn[] = [];
  let threads: PieceThreads | undefined;
  let [first, length, spentMs] = [0, 1, 0];

  function nextRun(): [FeedbackWork['channels'], Forms] {
    const [run, shown] = [runOf(plan, first, length), Math.max(0, forms.shown - first)];
    first += run.count;
    return [run, { ...forms, shown }];
  }

  /** Returns whether the rest is worth more threads. */
  function computeHere(): boolean {
    const [channels, wanted] = nextRun();
    const start = performance.now();
    turns.push(turnFor(Promise.resolve(computePiece({ ...plan, channels }, wanted))));
    const ms = performance.now() - start;
    spentMs += ms;
    const msEach = ms / channels.count;
    length = Math.min(4 * length, Math.ceil(PIECE_MS / msEach));
    // The first runs are slow until their code is compiled, so they say little about the rest.
    return spentMs >= worthMs / 4 && msEach * (count - first) > worthMs;
  }

  try {
    while (first < count || turns.length > 0) {
      if (first === count || turns[0]?.piece || turns.length >= MOST_AHEAD * threadCount) {
        yield await turns.splice(0, 1)[0].result;
        continue;
      }
      while (threads?.wantsRun(Math.ceil((count - first) / length))) turns.push(turnFor(threads.compute(...nextRun())));
      const isLong = computeHere();
      if (isLong && threadCount > 1) threads ??= await startThreads(plan, threadCount - 1);
      // Lets in a signal, and the other threads' pieces.
      await nextTurn();
    }
  } finally {
    await threads?.stop();
  }
}
