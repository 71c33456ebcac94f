// Which settings of which schemes a comparison runs.
import { InputError } from '../../../worker/entry/messages.ts';
import {
  type Body,
  type ChannelSize,
  type Contender,
  contender,
  entryOf,
  evaluate,
  fieldKinds,
  LOCAL_LIMITS,
  type Scheme,
  startReading,
} from '../../../worker/entry/operations.ts';

export interface Runner {
  readonly scheme: string;
  /** What was set for this row alone. The parameters that all rows share are not repeated. */
  readonly parameters: Body;
  /** What the transmitter must be told for one channel, beyond `feedbackBits`. */
  readonly sideBits: number;
  readonly run: ReturnType<Contender['start']>;
}

export interface LeftOut {
  readonly scheme: string;
  readonly reason: string;
}

export interface LineUp {
  readonly runners: readonly Runner[];
  readonly leftOut: readonly LeftOut[];
}

/** NR's most, which every wideband scheme can report on. */
const USUAL_SUBBANDS = 19;

/** Multiply-adds for one matrix, about 5 ms. A setting that takes longer runs only if --scheme names it. */
const MOST_WORK = 5e6;

function hasParameter({ parameters }: Scheme, name: string): boolean {
  return Object.hasOwn(parameters.shape, name);
}

function thoseOf(scheme: Scheme, fields: Body): Body {
  return Object.fromEntries(Object.entries(fields).filter(([name]) => hasParameter(scheme, name)));
}

function fieldsOf(scheme: Scheme, own: Body, shared: Body): Body {
  const given = { ...thoseOf(scheme, shared), ...own };
  // Only an SNR lets a scheme choose its rank.
  return given.snrDb === undefined ? { ...thoseOf(scheme, { streams: 1 }), ...given } : given;
}

function contenderOf(scheme: Scheme, own: Body, shared: Body, size: ChannelSize): Contender {
  const fields = fieldsOf(scheme, own, shared);
  return contender(entryOf(scheme, fields, startReading(fields)), size);
}

/** They do not depend on the channel, so any will do. */
function sideBitsOf(scheme: Scheme, fields: Body, { nt, subcarriers = 1 }: ChannelSize): number {
  if (!Object.hasOwn(scheme.details.shape, 'sideBits')) return 0;
  const request = { ...fields, channel: { re: [Array.from({ length: nt }, () => 1)] } };
  return subcarriers * Number(evaluate(scheme, 'feedback', request, { limits: LOCAL_LIMITS }).sideBits);
}

/** Throws an `InputError` if the setting cannot work on channels of this size. */
export function runnerOf(scheme: Scheme, parameters: Body, shared: Body, size: ChannelSize): Runner {
  const run = contenderOf(scheme, parameters, shared, size).start();
  const sideBits = sideBitsOf(scheme, fieldsOf(scheme, parameters, shared), size);
  return { scheme: scheme.id, parameters, sideBits, run };
}

/** What `shared` sets is not varied. */
function tradeOffsOf(scheme: Scheme, shared: Body, { nt, subcarriers = 1 }: ChannelSize): Body[] {
  const bits = [...new Set([2, 4, 6, nt - 1, 2 * (nt - 1)])].sort((a, b) => a - b);
  const varied = scheme.tradeOffs ?? (hasParameter(scheme, 'bits') ? bits.map((each) => ({ bits: each })) : [{}]);
  const width = Math.ceil(subcarriers / USUAL_SUBBANDS);
  const band = thoseOf(scheme, { ...(width > 1 && { subbandSize: width }), clusterSize: width });
  const settings = varied.map((each) => Object.entries({ ...each, ...band }).filter(([name]) => !(name in shared)));
  return [...new Map(settings.map((each) => [JSON.stringify(each), Object.fromEntries(each)])).values()];
}

function whyNotOn(scheme: Scheme, { streams = 1 }: Body, size: ChannelSize): string | undefined {
  if (scheme.wideband === 'always' && size.subcarriers === undefined) return 'It needs subcarriers.';
  return streams !== 1 && !hasParameter(scheme, 'streams') ? 'It has no parameter streams.' : undefined;
}

/** The runner, or why there is none. A number that the scheme cannot do without is taken from its example. */
function attempt(scheme: Scheme, parameters: Body, shared: Body, size: ChannelSize): Runner | string {
  try {
    const { cost } = contenderOf(scheme, parameters, shared, size);
    if (cost.perChannel > MOST_WORK * (size.subcarriers ?? 1))
      return 'It is slow at this size, and runs only if you name it.';
    return runnerOf(scheme, parameters, shared, size);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { field, message } = error;
    const isMissing = !(field in parameters || field in shared) && hasParameter(scheme, field);
    const isArray = fieldKinds(scheme.parameters).some(({ name, isComplex }) => name === field && isComplex);
    // The example's SNR would mean nothing at the scale of these channels.
    if (!isMissing || isArray || field === 'snrDb' || !(field in scheme.example)) return message;
    return attempt(scheme, { ...parameters, [field]: scheme.example[field] }, shared, size);
  }
}

/** Each of the schemes at a few sizes of report, as far as it fits the channels. */
export function lineUpOf(schemes: readonly Scheme[], shared: Body, size: ChannelSize): LineUp {
  const runners: Runner[] = [];
  const leftOut: LeftOut[] = [];
  for (const scheme of schemes) {
    const misfit = whyNotOn(scheme, shared, size);
    const attempts = misfit ? [] : tradeOffsOf(scheme, shared, size).map((each) => attempt(scheme, each, shared, size));
    const fitting = attempts.filter((each) => typeof each !== 'string');
    runners.push(...fitting);
    if (fitting.length === 0) leftOut.push({ scheme: scheme.id, reason: misfit ?? String(attempts[0]) });
  }
  return { runners, leftOut };
}
