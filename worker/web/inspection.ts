// Asks the server how it reads the channel, whether or not the scheme takes it.

import { channelFields } from '../operations/reading-fields.ts';
import { type ChannelSource, pastedRequest } from './inputs/read-source.ts';
import type { Fields, Inspection } from './kit/answers.ts';
import { asProblem, type Call, Problem, post } from './kit/api.ts';

function inspectCall(source: ChannelSource, further: Fields): Call {
  const request = pastedRequest(source);
  const pasted = Object.entries(request ?? {}).filter(([name]) => Object.hasOwn(channelFields.shape, name));
  const fields = { ...further, ...Object.fromEntries(pasted), ...source.reading };
  return { path: '/v1/inspect', fields, file: request ? undefined : source.bytes };
}

/** Remembers its last answer, since a change of parameters leaves the reading as it is. */
export class Inspector {
  private last?: { readonly source: ChannelSource; readonly subcarriers?: number; readonly inspection: Inspection };

  /** `subcarriers` is what the scheme found: only a scheme decides that an unnamed axis holds subcarriers. */
  async inspect(source: ChannelSource, subcarriers: number | undefined, signal: AbortSignal): Promise<Inspection> {
    if (this.last?.source === source && this.last.subcarriers === subcarriers) return this.last.inspection;
    const ask = (show: number): Promise<Inspection> =>
      post(inspectCall(source, { ...(subcarriers && { subcarriers }), show }), signal);
    const shown = await ask(1).catch(asProblem);
    // A whole carrier may be too large to be sent back.
    if (shown instanceof Problem && shown.status !== 413) throw shown;
    const inspection = shown instanceof Problem ? await ask(0) : shown;
    this.last = { source, subcarriers, inspection };
    return inspection;
  }
}
