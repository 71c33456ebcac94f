// `feedback` answered as one array a field. A receiver's `batch` fills them a block at a time, or else its `report` does.
import type { NumpyValue } from '../formats/numpy/write-numpy.ts';
import { ResultColumns } from '../formats/result-columns.ts';
import { asArray, pageRange } from '../math/matrix.ts';
import type { BatchReport, Column } from '../scheme-kit/scheme.ts';
import { type Body, warningsField } from './context.ts';
import { type FeedbackPlan, type FeedbackWork, flatResult, isWanted } from './feedback.ts';
import { NUMBER_BYTES, requireAnswerFits } from './limits.ts';
import { channelAt } from './read-channels.ts';
import { MAIN_FIELDS } from './result-fields.ts';

const FORMAT_VERSION = 1;
/** Entries in a block of channels, so that it and its results stay in the processor's cache. */
const BLOCK_ENTRIES = 2 ** 14;

/** What a saved set of columns says about itself. */
export function columnLabels({ scheme, channels }: FeedbackPlan): Record<string, string | number> {
  return { formatVersion: FORMAT_VERSION, scheme: scheme.id, ...channels.size };
}

function wantsDetails({ fields }: FeedbackWork): boolean {
  return !fields || fields.some((name) => !MAIN_FIELDS.includes(name));
}

function holdsAllWanted(work: FeedbackWork, { feedback, details }: BatchReport): boolean {
  return (feedback !== undefined || !isWanted(work, 'feedback')) && (details !== undefined || !wantsDetails(work));
}

/** The wanted columns of `count` channels, in the order of a result's fields. */
function* columnsOf(
  work: FeedbackWork,
  report: BatchReport,
  count: number,
  usualBits: number | null,
): Generator<[string, Column]> {
  const { subcarriers } = work.channels.size;
  const axes = subcarriers === undefined ? [count] : [count, subcarriers];
  if (isWanted(work, 'feedback')) {
    for (const [name, column] of Object.entries(report.feedback?.() ?? {})) yield [`feedback_${name}`, column];
  }
  const bits = isWanted(work, 'feedbackBits') ? (report.feedbackBits ?? usualBits) : null;
  if (bits !== null) {
    yield [
      'feedbackBits',
      { shape: [count], re: typeof bits === 'number' ? new Float64Array(count).fill(bits) : bits },
    ];
  }
  if (isWanted(work, 'gain')) yield ['gain', { shape: axes, re: report.gains }];
  if (isWanted(work, 'precoder')) {
    const { shape, re, im } = asArray(report.precoders);
    yield ['precoder', { shape: [...axes, ...shape.slice(1)], re, im, lengths: report.ranks }];
  }
  if (wantsDetails(work)) yield* Object.entries(report.details?.() ?? {}).filter(([name]) => isWanted(work, name));
}

/** Returns how many channels the receiver's `batch` could answer: all or none. */
function addByBlocks(work: FeedbackWork, columns: ResultColumns): number {
  const { receiver, channels, withScores } = work;
  const { nr, nt, subcarriers: pages = 1 } = channels.size;
  if (!receiver.batch || withScores) return 0;
  // An empty batch shows what a batch holds, before any work is spent on it.
  const trial = receiver.batch(pageRange(channels.matrices, 0, 0));
  if (!holdsAllWanted(work, trial)) return 0;
  const usualBits = trial.feedbackBits ? null : receiver.report(channelAt(channels, 0)).feedbackBits;
  const blockLength = Math.ceil(BLOCK_ENTRIES / (pages * nr * nt));
  for (let first = 0; first < channels.count; first += blockLength) {
    const count = Math.min(blockLength, channels.count - first);
    const report = receiver.batch(pageRange(channels.matrices, first * pages, count * pages));
    const blocks = [...columnsOf(work, report, count, usualBits)];
    for (const [name, column] of blocks) {
      // Unquantised feedback is the precoder itself, which is then held once.
      const [owner] = blocks.find(([, { re, shape }]) => re === column.re && `${shape}` === `${column.shape}`) ?? [
        name,
      ];
      if (owner === name) columns.addBlock(first, name, column);
      else columns.share(name, owner);
    }
  }
  return channels.count;
}

/** Adds every channel's wanted fields. `onResult` sees the results that had to be made one by one. */
export function fillColumns(
  work: FeedbackWork,
  columns: ResultColumns,
  onResult?: (result: Body, index: number) => void,
): ResultColumns {
  for (let index = addByBlocks(work, columns); index < work.channels.count; index++) {
    const result = flatResult(work, index);
    columns.add(index, result);
    onResult?.(result, index);
  }
  return columns;
}

/** The arrays of an .npz answer, with the batch's axes in front. They may hold as many numbers as a JSON answer. */
export function feedbackColumns(plan: FeedbackPlan): Record<string, NumpyValue> {
  const { channels, limits, fields = MAIN_FIELDS } = plan;
  const mostBytes = Math.floor((8 * limits.answerBytes) / NUMBER_BYTES);
  const columns = new ResultColumns(channels.batchShape, (bytes) =>
    requireAnswerFits(bytes, channels.count, mostBytes),
  );
  return { ...columnLabels(plan), ...warningsField(plan), ...fillColumns({ ...plan, fields }, columns).arrays(false) };
}
