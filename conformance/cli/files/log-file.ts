import { Budget } from '../../../worker/entry/formats.ts';
import type { Scheme } from '../../../worker/entry/operations.ts';
import { LOG_FIELD, type LoggedReport, type ReportLog } from '../../suite/logs/log.ts';
import { readLog, readOpenLog } from '../../suite/logs/read-log.ts';
import { isHdf5, usingHdf5 } from './hdf5.ts';
import { readInput, unpack } from './read-array.ts';

/** Reads the log of reports at `path`, or standard input for `-`. Its warnings go to standard error. */
export async function readLogFile(
  path: string,
  scheme: Scheme,
  batchShape?: readonly number[],
): Promise<readonly LoggedReport[]> {
  return (await readLogBytes(await readInput(path, LOG_FIELD), scheme, batchShape)).reports;
}

export async function readLogBytes(
  packed: Uint8Array,
  scheme: Scheme,
  batchShape?: readonly number[],
): Promise<ReportLog> {
  const { bytes } = await unpack(packed);
  const log = isHdf5(bytes)
    ? await usingHdf5(bytes, new Budget(), (file) => readOpenLog(file, scheme, batchShape))
    : readLog(bytes, scheme, batchShape);
  for (const warning of log.warnings) console.error(`Warning: ${warning}`);
  return log;
}
