import type { Stack } from '../math/matrix.ts';
import { type ChannelSource, pastedRequest, sourceAsFields, splitBatch } from './inputs/read-source.ts';
import type { ChannelResult, FeedbackAnswer, Fields, Size } from './kit/answers.ts';
import { Problem, post } from './kit/api.ts';
import { fitsQuery } from './kit/query.ts';
import type { Setting } from './kit/setting.ts';

/** What the server made of the inputs. A single channel is a batch of one. */
export interface Batch {
  readonly setting: Setting;
  readonly size: Size;
  readonly results: readonly ChannelResult[];
  readonly warnings: readonly string[];
  /** Where a file was the body: its name, and the query's fields. */
  readonly fileCall?: { readonly fileName: string; readonly fields: Fields };
  channelAt(index: number): Stack;
}

/** A pasted request brings parameters of its own, which every later call must repeat. */
function withPasted({ scheme, parameters }: Setting, source: ChannelSource): Setting {
  const pasted = Object.entries(pastedRequest(source) ?? {}).filter(([name]) => scheme.parameters.properties?.[name]);
  for (const [name, value] of pasted) {
    if (parameters[name] === undefined || JSON.stringify(parameters[name]) === JSON.stringify(value)) continue;
    throw new Problem(`The pasted request has another ${name}. Make the two agree, or clear this field.`, name);
  }
  return { scheme, parameters: { ...parameters, ...Object.fromEntries(pasted) } };
}

/** Sends the source's bytes as they are, so that the server tells their format. Throws a `Problem`. */
export async function requestBatch(setting: Setting, source: ChannelSource, signal: AbortSignal): Promise<Batch> {
  const withPastedParameters = withPasted(setting, source);
  const path = `/v1/${setting.scheme.id}/feedback`;
  const fields = { ...setting.parameters, ...source.reading };
  const inline = fitsQuery(fields) ? undefined : sourceAsFields(source, setting.scheme);
  const body = inline ? { fields: { ...setting.parameters, ...inline.fields } } : { fields, file: source.bytes };
  const answer = await post<FeedbackAnswer>({ path, ...body }, signal);
  const size = { nr: answer.nr, nt: answer.nt, subcarriers: answer.subcarriers };
  return {
    setting: withPastedParameters,
    size,
    results: 'results' in answer ? answer.results : [answer],
    warnings: [...(inline?.warnings ?? []), ...(answer.warnings ?? [])],
    fileCall: source.fileName && !inline ? { fileName: source.fileName, fields } : undefined,
    channelAt: splitBatch(source, size),
  };
}
