// The precoders that `beamcheck precoder` has built, and the files that they are saved in.

import { extname } from 'node:path';
import { npzPieces, ResultColumns, writeCsv, writeMat } from '../../../worker/entry/formats.ts';
import { InputError } from '../../../worker/entry/messages.ts';
import { type Precoder, toJson } from '../../../worker/entry/operations.ts';
import type { Write } from '../../system/outputs.ts';

export interface PrecoderRows {
  /** What all rows share. */
  readonly head: Readonly<Record<string, string | number>>;
  readonly count: number;
  /** Built when it is asked for, so that the rows are never all in memory as objects. */
  row(index: number): { readonly precoder: Precoder };
}

export type Saver = (rows: PrecoderRows, write: Write) => Promise<void>;

function columnsOf({ count, row }: PrecoderRows): ResultColumns {
  const columns = new ResultColumns([count]);
  for (let index = 0; index < count; index++) columns.add(index, row(index));
  return columns;
}

export const saveJson: Saver = async ({ head, count, row }, write) => {
  await write(`${JSON.stringify(head).slice(0, -1)},"results":[`);
  for (let index = 0; index < count; index++)
    await write(`${index > 0 ? ',' : ''}${JSON.stringify(toJson(row(index)))}`);
  await write(']}\n');
};

const SAVERS: Readonly<Record<string, Saver>> = {
  '.csv': async (rows, write) => {
    let report = -1;
    for (const cells of columnsOf(rows).rows())
      await write(writeCsv([[report++ < 0 ? 'report' : report - 1, ...cells]]));
  },
  '.npz': async (rows, write) => {
    for (const piece of npzPieces({ formatVersion: 1, ...rows.head, ...columnsOf(rows).arrays(false) }).pieces)
      await write(piece());
  },
  '.mat': (rows, write) => write(writeMat({ formatVersion: 1, ...rows.head, ...columnsOf(rows).arrays(true) })),
  '.json': saveJson,
};

export function saverFor(path: string): Saver {
  const saver = SAVERS[extname(path).toLowerCase()];
  if (saver) return saver;
  throw new InputError('output', `--output must end in ${Object.keys(SAVERS).join(', ')}.`);
}
