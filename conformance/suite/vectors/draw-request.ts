// From a scheme's space to requests. Stored vectors, fresh cases and top-ups all come this way.

import { createHash } from 'node:crypto';
import { InputError } from '../../../worker/entry/messages.ts';
import { asStack, page, Random, type Stack, zeroStack } from '../../../worker/entry/numerics.ts';
import {
  type Body,
  DEFAULT_LIMITS,
  type Draw,
  givenParameters,
  planFeedback,
  type Receiver,
  type Scheme,
  type Setting,
  toJson,
} from '../../../worker/entry/operations.ts';
import { type ChannelKind, drawChannelOfKind, pickChannelKind } from './channel-kinds.ts';
import { gridJson } from './channels.ts';
import { type CloseCall, drawCloseCall } from './close-call.ts';
import { completeRequest } from './complete.ts';
import { degenerateChannels } from './degenerate.ts';

/** Channels tried before a setting is given up as one that makes no fair case. */
const MOST_CHANNELS = 12;
/** A close call takes about ten reports, which is too slow on a channel with more entries. */
const MOST_CLOSE_CALL_ENTRIES = 2048;

/** A setting, and the channel to try it on. */
export interface Design {
  readonly setting: Setting;
  readonly kind?: ChannelKind;
  readonly call?: CloseCall;
  /** Takes this one of the degenerate channels instead, counted round them, if the setting has such. */
  readonly degenerate?: number;
}

export interface DrawnRequest {
  readonly request: Body;
  readonly flags: readonly string[];
}

export function randomFor(id: string): Random {
  const key = createHash('sha256').update(id).digest();
  return new Random(key.readUInt32BE(0), key.readUInt32BE(4));
}

export function entriesOf({ nr, nt, subcarriers = 1 }: Setting): number {
  return nr * nt * subcarriers;
}

export function drawnOperations({ space, operations = {} }: Scheme): string[] {
  return [
    ...(space ? ['feedback', 'precoder'] : []),
    ...Object.keys(operations).filter((name) => operations[name].space),
  ];
}

/** The operation's space, with the suite's own axes after its. */
export function designsOf(scheme: Scheme, operation: string): (draw: Draw) => Design {
  const { space } = scheme.operations?.[operation] ?? scheme;
  if (!space) throw new Error(`${scheme.id} has no space for ${operation}.`);
  return (draw) => {
    const setting = space(draw);
    if (operation !== 'feedback' || setting.channel) return { setting };
    const kind = pickChannelKind(draw, setting);
    if (scheme.freeChoice?.isAlwaysFree || entriesOf(setting) > MOST_CLOSE_CALL_ENTRIES) return { setting, kind };
    const choosesRank =
      'streams' in scheme.feedback.shape && setting.parameters.streams === undefined && setting.nr > 1;
    const calls = [undefined, 'index', 'index', ...(choosesRank ? (['rank', 'rank'] as const) : [])] as const;
    return { setting, kind, call: draw.pick('closeCall', calls) };
  };
}

export function feedbackRequest(scheme: Scheme, setting: Setting, channel: Stack): Body {
  const { subcarriers } = setting;
  return {
    ...givenParameters(setting),
    ...(scheme.wideband === 'optional' && subcarriers !== undefined && { subcarriers }),
    channel: gridJson(subcarriers === undefined ? page(channel, 0) : channel),
  };
}

function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Undefined if the scheme refuses the setting, or a server would as too much work. */
export function receiverFor(scheme: Scheme, setting: Setting): Receiver | undefined {
  const request = feedbackRequest(scheme, setting, zeroStack(setting.subcarriers ?? 1, setting.nr, setting.nt));
  return unlessRefused(() => planFeedback(scheme, request, { limits: DEFAULT_LIMITS }).receiver);
}

function flagsOf({ setting: { nr, nt }, kind }: Design): string[] {
  return [
    'complex',
    ...(nr === nt ? [] : ['non-square']),
    ...(Math.min(nr, nt) === 1 ? ['one-antenna'] : []),
    ...(kind?.band ? ['frequency-selective'] : []),
  ];
}

function channelsOf(
  { setting, kind = { antennas: 'rayleigh', band: 'selective' } }: Design,
  random: Random,
): () => Stack {
  return () => setting.channel?.(random) ?? drawChannelOfKind(random, setting, kind);
}

/** Only for small matrices, since at a high SNR single precision cannot invert a large one that lacks rank. */
function drawDegenerate(scheme: Scheme, { setting, degenerate }: Design, random: Random): DrawnRequest | undefined {
  const fits = [setting.nr, setting.nt].every((antennas) => antennas >= 2 && antennas <= 4);
  if (degenerate === undefined || setting.subcarriers !== undefined || !fits) return undefined;
  const channels = degenerateChannels(random, setting);
  const [flag, H] = channels[degenerate % channels.length];
  const request = completeRequest(scheme, 'feedback', feedbackRequest(scheme, setting, asStack(H)));
  return request && { request, flags: [flag] };
}

function drawFeedback(scheme: Scheme, design: Design, receiver: Receiver, random: Random): DrawnRequest | undefined {
  const degenerate = drawDegenerate(scheme, design, random);
  if (degenerate) return degenerate;
  const draw = channelsOf(design, random);
  const call = design.call && receiver.report(draw()).feedbackBits ? design.call : undefined;
  for (let attempt = 0; attempt < MOST_CHANNELS; attempt++) {
    const close = call && drawCloseCall(receiver, call, draw, random);
    const request = completeRequest(scheme, 'feedback', feedbackRequest(scheme, design.setting, close ?? draw()));
    if (request) return { request, flags: [...flagsOf(design), ...(close ? ['close-call'] : [])] };
  }
  return undefined;
}

function drawPrecoder(scheme: Scheme, design: Design, receiver: Receiver, random: Random): DrawnRequest | undefined {
  const { nr, nt, subcarriers } = design.setting;
  const { feedback } = toJson({ feedback: receiver.report(channelsOf(design, random)()).feedback });
  const given = {
    ...givenParameters(design.setting),
    nr,
    nt,
    ...(subcarriers !== undefined && { subcarriers }),
    feedback,
  };
  const request = completeRequest(scheme, 'precoder', given);
  return request && { request, flags: ['transmitter'] };
}

function completeAsItIs(scheme: Scheme, operation: string, { setting }: Design): DrawnRequest | undefined {
  const request = unlessRefused(() => completeRequest(scheme, operation, givenParameters(setting)));
  return request && { request, flags: [] };
}

/** A complete request, or undefined if the design makes no fair case. */
export function drawRequest(
  scheme: Scheme,
  operation: string,
  design: Design,
  random: Random,
): DrawnRequest | undefined {
  if (scheme.operations?.[operation]) return completeAsItIs(scheme, operation, design);
  const receiver = receiverFor(scheme, design.setting);
  return receiver && (operation === 'feedback' ? drawFeedback : drawPrecoder)(scheme, design, receiver, random);
}
