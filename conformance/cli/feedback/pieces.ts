// Cuts a file's channels into runs and computes them in order: on this thread, or on all cores where that pays.
import { availableParallelism } from 'node:os';
import { extname } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { InputError } from '../../../worker/entry/messages.ts';
import { copyOf, pageRange } from '../../../worker/entry/numerics.ts';
import type { FeedbackPlan, FeedbackWork } from '../../../worker/entry/operations.ts';
import { computePiece, type Forms, type Outcome, type Piece, type Task } from './piece.ts';

/** Beside this file: piece.ts in a checkout, piece.js in the bundle. */
const THREAD_ENTRY = new URL(`./piece${extname(import.meta.url)}`, import.meta.url);

const PIECE_MS = 100;
/** Starting the threads takes a good part of a second. */
const WORTH_THREADS_MS = 1500;

/** The forms for the run that starts at channel `first`. */
function formsFrom(forms: Forms, first: number): Forms {
  return { ...forms, shown: Math.max(0, forms.shown - first) };
}

function runOf({ channels }: FeedbackPlan, first: number, length: number): FeedbackWork['channels'] {
  const { size, matrices } = channels;
  const [count, pages] = [Math.min(length, channels.count - first), size.subcarriers ?? 1];
  return { size, count, matrices: pageRange(matrices, first * pages, count * pages) };
}

async function* onThreads(
  plan: FeedbackPlan,
  forms: Forms,
  first: number,
  length: number,
  threads: number,
): AsyncGenerator<Piece> {
  const { Tinypool } = await import('tinypool');
  const pool = new Tinypool({ filename: THREAD_ENTRY.href, minThreads: threads, maxThreads: threads });
  const { scheme, parameters, fields, withScores } = plan;
  const pending: Promise<Outcome>[] = [];
  try {
    while (first < plan.channels.count || pending.length > 0) {
      for (; first < plan.channels.count && pending.length < 2 * threads; first += length) {
        const run = runOf(plan, first, length);
        // A view would take the whole file with it.
        const channels = { ...run, matrices: copyOf(run.matrices) };
        const task: Task = {
          scheme: scheme.id,
          parameters,
          fields,
          withScores,
          channels,
          forms: formsFrom(forms, first),
        };
        const outcome = pool.run(task);
        // A failure is reported when its turn comes.
        outcome.catch(() => undefined);
        pending.push(outcome);
      }
      const [outcome] = await Promise.all(pending.splice(0, 1));
      if ('refusal' in outcome)
        throw new InputError(outcome.refusal.field, outcome.refusal.message, outcome.refusal.kind);
      yield outcome;
    }
  } finally {
    pool.cancelPendingTasks();
    await pool.destroy();
  }
}

/** Threads start once the rest looks longer than `worthMs`. The results do not depend on their number. */
export async function* computePieces(
  plan: FeedbackPlan,
  forms: Forms,
  threads = availableParallelism(),
  worthMs = WORTH_THREADS_MS,
): AsyncGenerator<Piece> {
  const { count } = plan.channels;
  for (let first = 0, length = 2, spentMs = 0; first < count; ) {
    const start = performance.now();
    const piece = computePiece({ ...plan, channels: runOf(plan, first, length) }, formsFrom(forms, first));
    const ms = performance.now() - start;
    yield piece;
    first += piece.count;
    spentMs += ms;
    const msEach = ms / piece.count;
    length = Math.min(4 * length, Math.ceil(PIECE_MS / msEach));
    // The first runs are slow until their code is compiled, so they say little about the rest.
    const isLong = spentMs > worthMs / 8 && msEach * (count - first) > worthMs;
    if (threads > 1 && isLong) return yield* onThreads(plan, forms, first, length, threads);
    // Lets a signal in.
    await nextTurn();
  }
}
