import { extname } from 'node:path';
import { type CsvCell, npzPieces, ResultColumns, writeCsv, writeMat } from '../../../worker/entry/formats.ts';
import { InputError } from '../../../worker/entry/messages.ts';
import { subscriptsOf } from '../../../worker/entry/numerics.ts';
import { columnLabels, type FeedbackPlan, feedbackHead } from '../../../worker/entry/operations.ts';
import type { OutputFile, Write } from '../../system/outputs.ts';
import type { Forms, Piece } from './piece.ts';

/** Takes a batch's results a run at a time, so that they are never all in memory as JSON. */
export interface ResultSink {
  /** What it reads of each piece. */
  readonly forms: Partial<Forms>;
  add(piece: Piece): Promise<void>;
  finish(): Promise<void>;
}

const CELLS_PER_WRITE = 1 << 16;

const SINKS: Record<string, (plan: FeedbackPlan, write: Write) => ResultSink> = {
  '.csv': (plan, write) => columnSink(plan, (columns) => writeRows(plan, columns, write)),
  '.npz': (plan, write) =>
    columnSink(plan, async (columns) => {
      for (const piece of npzPieces({ ...columnLabels(plan), ...columns.arrays(false) }).pieces) await write(piece());
    }),
  '.mat': (plan, write) =>
    columnSink(plan, (columns) => write(writeMat({ ...columnLabels(plan), ...columns.arrays(true) }))),
  '.json': jsonSink,
};

/** The HTTP route's answer, byte for byte, and a line end. */
export function jsonSink(plan: FeedbackPlan, write: Write): ResultSink {
  const head = JSON.stringify(feedbackHead(plan)).slice(0, -1);
  const isBatch = plan.channels.batchShape.length > 0;
  let before = `${head},"results":[`;
  return {
    forms: { text: true },
    async add({ text }) {
      await write(isBatch ? before + text : `${head}${text === '{}' ? '' : ','}${text.slice(1, -1)}`);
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
  let added = 0;
  return {
    forms: { columns: true },
    async add(piece) {
      columns.merge(added, piece.columns);
      added += piece.count;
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
