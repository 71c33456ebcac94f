import { extname } from 'node:path';
import { writeMat } from '../../../worker/formats/mat/write-mat.ts';
import { writeNpz } from '../../../worker/formats/numpy/write-numpy.ts';
import { ResultColumns } from '../../../worker/formats/result-columns.ts';
import { type CsvCell, writeCsv } from '../../../worker/formats/table/write-csv.ts';
import { InputError } from '../../../worker/input-error.ts';
import { subscriptsOf } from '../../../worker/math/complex-array.ts';
import type { Body } from '../../../worker/operations/context.ts';
import { type FeedbackPlan, feedbackHead } from '../../../worker/operations/feedback.ts';
import { columnLabels } from '../../../worker/operations/feedback-columns.ts';
import type { OutputFile, Write } from '../../system/outputs.ts';

/** Takes a batch's results a chunk at a time, so that they are never all in memory as JSON. */
export interface ResultSink {
  add(results: readonly Body[]): Promise<void>;
  finish(): Promise<void>;
}

const CELLS_PER_WRITE = 1 << 16;

const SINKS: Record<string, (plan: FeedbackPlan, write: Write) => ResultSink> = {
  '.csv': (plan, write) => columnSink(plan, (columns) => writeRows(plan, columns, write)),
  '.npz': (plan, write) =>
    columnSink(plan, (columns) => write(writeNpz({ ...columnLabels(plan), ...columns.arrays(false) }))),
  '.mat': (plan, write) =>
    columnSink(plan, (columns) => write(writeMat({ ...columnLabels(plan), ...columns.arrays(true) }))),
  '.json': jsonSink,
};

/** The HTTP route's answer, byte for byte, and a line end. */
export function jsonSink(plan: FeedbackPlan, write: Write): ResultSink {
  const head = JSON.stringify(feedbackHead(plan)).slice(0, -1);
  const isBatch = plan.channels.batchShape.length > 0;
  let before = isBatch ? `${head},"results":[` : `${head},`;
  return {
    async add(results) {
      await write(before + JSON.stringify(isBatch ? results : results[0]).slice(1, -1));
      before = ',';
    },
    finish: () => write(isBatch ? ']}\n' : '}\n'),
  };
}

/** Runs `produce` with a sink in the format of the file's extension. */
export function saveResults(
  file: OutputFile,
  plan: FeedbackPlan,
  produce: (sink: ResultSink) => Promise<void>,
): Promise<void> {
  const makeSink = SINKS[extname(file.path).toLowerCase()];
  if (!makeSink) throw new InputError('output', `--output must end in ${Object.keys(SINKS).join(', ')}.`);
  return file.stream((write) => produce(makeSink(plan, write)));
}

function columnSink(plan: FeedbackPlan, save: (columns: ResultColumns) => Promise<void>): ResultSink {
  const columns = new ResultColumns(plan.channels.batchShape);
  return {
    async add(results) {
      for (const result of results) columns.add(result);
    },
    finish: () => save(columns),
  };
}

/** Each row starts with its channel's number and, in a batch of several axes, its subscripts. */
async function writeRows({ channels }: FeedbackPlan, columns: ResultColumns, write: Write): Promise<void> {
  const axes = channels.batchShape.length > 1 ? channels.batchShape : [];
  const header = ['channel', ...axes.map((_, axis) => `batch_${axis}`)];
  let pending: CsvCell[][] = [];
  let channel = -1;
  for (const cells of columns.rows()) {
    pending.push([...(channel < 0 ? header : [channel, ...subscriptsOf(channel, axes)]), ...cells]);
    channel++;
    if (pending.length * cells.length < CELLS_PER_WRITE) continue;
    await write(writeCsv(pending));
    pending = [];
  }
  await write(writeCsv(pending));
}
