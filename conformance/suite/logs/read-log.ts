// Reads a log of reports, one a row, from a table, JSON, .mat, .npy or .npz. docs/reference/logs.md describes the files.

import {
  Budget,
  decodeLines,
  isMat4,
  isOctaveText,
  isZip,
  matVersion,
  NPY_MAGIC,
  type OpenFile,
  openFile,
  startsWith,
} from '../../../worker/entry/formats.ts';
import { didYouMean, InputError, quoted, shortList } from '../../../worker/entry/messages.ts';
import type { Body, Scheme } from '../../../worker/entry/operations.ts';
import { readArrayLog } from './array-log.ts';
import { readJsonLog } from './json-log.ts';
import { LOG_FIELD, type LoggedReport, type RawLog, type ReportLog } from './log.ts';
import { readTableLog } from './table-log.ts';

/** Rows that number their channels, from 0 or from 1, may have been sorted by something else. */
function inChannelOrder(rows: readonly Body[]): readonly Body[] {
  const sorted = rows.toSorted((a, b) => Number(a.channel) - Number(b.channel));
  const isNumbered = [0, 1].some((first) => sorted.every(({ channel }, at) => channel === first + at));
  return isNumbered ? sorted : rows;
}

/** The RI field counts from 0 in the standards' bits and from 1 in their prose, so only a 0 tells which is meant. */
function withRanks(rows: readonly Body[], warnings: string[]): readonly Body[] {
  if (!rows.some(({ ri }) => ri !== undefined)) return rows;
  const offset = rows.some(({ ri }) => ri === 0) ? 1 : 0;
  const reading = offset ? 'the rank minus 1, since it holds a 0' : 'the rank, so 1 is one layer';
  if (rows.some(({ feedback }) => Object(feedback).streams === undefined)) {
    warnings.push(`ri was read as ${reading}. To leave no doubt, give the number of layers as streams.`);
  }
  return rows.map((row) => {
    const streams = typeof row.ri === 'number' ? row.ri + offset : row.ri;
    return { ...row, feedback: { streams, ...Object(row.feedback) } };
  });
}

function finished({ rows, stated = {}, ignored = [], warnings: doubts = [] }: RawLog, scheme: Scheme): ReportLog {
  const fields = Object.keys(scheme.feedback.shape);
  const names = shortList(ignored.map(quoted));
  const parameter = ignored.find((name) => Object.hasOwn(scheme.parameters.shape, name));
  const misspelt = ignored.length === 1 ? didYouMean(ignored[0], fields) : '';
  const hint = parameter ? ` ${parameter} is a parameter, and counts only if you give it as a flag.` : misspelt;
  if (!rows.some(({ feedback, precoder, part1 }) => (feedback ?? precoder ?? part1) !== undefined)) {
    const found = ignored.length > 0 ? ` It has ${names}.${hint}` : '';
    throw new InputError(
      LOG_FIELD,
      `The log holds no report of ${scheme.id}, whose fields are ${fields.join(', ')}.${found}`,
    );
  }
  const warnings = [
    ...doubts,
    ...(ignored.length > 0 ? [`Skipped ${names} in the log: no field of a report.${hint}`] : []),
  ];
  const reports = withRanks(inChannelOrder(rows), warnings).map(
    ({ ri: _, channel: __, ...report }) => report as LoggedReport,
  );
  return { reports, stated, warnings };
}

/** For a file of arrays that is already open. */
export function readOpenLog(file: OpenFile, scheme: Scheme, batchShape?: readonly number[]): ReportLog {
  return finished(readArrayLog(file, scheme, batchShape), scheme);
}

/** The channels' `batchShape` only tells which axes are the reports': a log of another length is still read. */
export function readLog(bytes: Uint8Array, scheme: Scheme, batchShape?: readonly number[]): ReportLog {
  const isBinary = startsWith(bytes, NPY_MAGIC) || isZip(bytes) || matVersion(bytes) === 1 || isMat4(bytes);
  const text = isBinary ? undefined : decodeLines(bytes, LOG_FIELD).normalize('NFKC');
  if (text === undefined || isOctaveText(text))
    return readOpenLog(openFile(bytes, {}, new Budget()), scheme, batchShape);
  return finished(/^\s*[[{]/.test(text) ? readJsonLog(text, scheme) : readTableLog(text, scheme), scheme);
}
