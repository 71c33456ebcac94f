import { type ArrayFile, readArrayFile } from '../../formats/array-file.ts';
import { isRecord, toComplexJson } from '../../formats/json/json-array.ts';
import { readJsonDocument } from '../../formats/text/text.ts';
import type { Stack } from '../../math/matrix.ts';
import { InputError } from '../../messages/input-error.ts';
import { startReading } from '../../operations/context.ts';
import { LOCAL_LIMITS } from '../../operations/limits.ts';
import { channelAt, readChannels } from '../../operations/read-channels.ts';
import { fileOptionsOf } from '../../operations/reading-fields.ts';
import type { Fields, SchemeEntry, Size } from '../kit/answers.ts';
import { Problem } from '../kit/api.ts';

export interface ChannelSource {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** Undefined for typed text. */
  readonly fileName?: string;
  /** `axes`, `variable` and the like. */
  readonly reading: Fields;
}

/** A pasted JSON object that is a whole request, not only an array. */
export function pastedRequest({ bytes, reading }: ChannelSource): Fields | undefined {
  const document = reading.variable === undefined ? readJsonDocument(bytes) : undefined;
  return isRecord(document) && 'channel' in document ? document : undefined;
}

/** For the server's readers, where the page runs them itself. */
export function orProblem<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new Problem(error.message, error.field) : error;
  }
}

function readFile({ bytes, reading }: ChannelSource): ArrayFile {
  return orProblem(() => readArrayFile(bytes, fileOptionsOf(reading)));
}

/** The whole source as request fields, for a call whose parameters are too long for a query string. */
export function sourceAsFields(
  source: ChannelSource,
  { wideband }: SchemeEntry,
): { fields: Fields; warnings: string[] } {
  const request = pastedRequest(source);
  if (request) return { fields: { ...source.reading, ...request }, warnings: [] };
  const reading = startReading(source.reading);
  const context = { limits: LOCAL_LIMITS, file: readFile(source) };
  const channels = orProblem(() =>
    readChannels(source.reading, wideband === 'never' ? undefined : wideband, context, reading),
  );
  const { size, batchShape, matrices } = channels;
  const shape = [...batchShape, ...(size.subcarriers ? [size.subcarriers] : []), size.nr, size.nt];
  const axes = size.subcarriers ? 'batch,subcarrier,rx,tx' : undefined;
  return { fields: { ...size, axes, channel: toComplexJson({ ...matrices, shape }) }, warnings: reading.warnings };
}

/**
 * Each single channel of a source that the server has accepted, which its answer does not repeat. The server's own
 * readers cut them out, so that stepping through a batch never sends the file again.
 */
export function splitBatch(source: ChannelSource, { subcarriers }: Size): (index: number) => Stack {
  const request = pastedRequest(source);
  const body = { ...source.reading, ...request };
  const context = { limits: LOCAL_LIMITS, file: request ? undefined : readFile(source) };
  const channels = readChannels(body, subcarriers ? 'always' : undefined, context, startReading(body));
  return (index) => channelAt(channels, index);
}

/** The request fields that give one channel. */
export function channelAsFields({ re, im }: Stack, { nr, nt, subcarriers }: Size): Fields {
  if (!subcarriers) return { channel: toComplexJson({ shape: [nr, nt], re, im }) };
  return { axes: 'subcarrier,rx,tx', channel: toComplexJson({ shape: [subcarriers, nr, nt], re, im }) };
}
