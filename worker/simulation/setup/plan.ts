import { isRecord } from '../../formats/json/json-array.ts';
import { isRectangular } from '../../link/bit-errors.ts';
import { pagesHeld } from '../../link/channel-models/channel-model.ts';
import type { ChannelSpec } from '../../link/channel-models/spec.ts';
import { TAIL_BITS } from '../../link/convolutional-code.ts';
import { CONSTELLATIONS, type Modulation } from '../../link/modulation.ts';
import { MAX_DESIGN_DIRECTIONS } from '../../link/space-time.ts';
import { InputError } from '../../messages/input-error.ts';
import { type Body, startReading } from '../../operations/context.ts';
import { type Limits, requireSizeFits } from '../../operations/limits.ts';
import { type Parameters, withDefaults } from '../../operations/parameters.ts';
import type { Channels } from '../../operations/read-channels.ts';
import { readFields, refuseUnknown } from '../../operations/read-fields.ts';
import type { FeedbackQuality, LinkModel } from '../../scheme-kit/link-model.ts';
import type { ChannelSize, Scheme } from '../../scheme-kit/scheme.ts';
import { DEFAULT_OFDM, type ModelFields, modelFields, readModel } from './model-request.ts';
import { type Engine, type Settings, settingsFields } from './request.ts';

/** A user's own channels, in place of a model's. */
export type Sample = Pick<Channels, 'size' | 'count' | 'matrices'>;

/** A `simulate` request that has been read and checked. Nothing costly has been built yet. */
export interface Plan {
  readonly scheme: Scheme;
  readonly settings: Settings;
  readonly modulation: Modulation;
  readonly engine: Engine;
  readonly link: LinkModel;
  /** What the scheme's receiver sees: a narrowband scheme on the OFDM channel answers each subcarrier apart. */
  readonly size: ChannelSize;
  /** Missing on a narrowband channel. */
  readonly subcarriers?: number;
  /** Where the channels come from. A model's have one or two moments: that of the feedback, and that of the symbols. */
  readonly channels: ChannelSpec | Sample;
  readonly quality: FeedbackQuality;
  /** The scheme's parameters at each SNR, or once if the choice of the precoder ignores the SNR. */
  readonly parameters: readonly Parameters[];
  /** Whether the channel's norm is integrated out, or for a space-time link importance-sampled. */
  readonly integratesNorm: boolean;
  readonly warnings: string[];
}

const DEFAULT_MODULATION = 'qpsk';

function subcarriersOf(
  { model, subcarriers, subcarrierSpacingHz, delaySpreadSeconds }: ModelFields,
  isImplied: boolean,
): number | undefined {
  const isOfdm = isImplied || model === 'exponential' || (subcarrierSpacingHz ?? delaySpreadSeconds) !== undefined;
  return subcarriers ?? (isOfdm ? DEFAULT_OFDM.subcarriers : undefined);
}

/** Whether every antenna pair fades by itself, with the feedback taken at the moment of sending. */
export function isIndependent(channels: Plan['channels']): boolean {
  if (!('model' in channels) || (channels.model !== 'rayleigh' && channels.model !== 'exponential')) return false;
  return channels.correlation === 'low' && channels.steering === 'none' && channels.timesSeconds.length === 1;
}

/** A scheme's panel is the channel's too. Its several panels stand side by side. */
function planModel(fields: ModelFields, size: ChannelSize, { n1, n2 }: Parameters, limits: Limits): ChannelSpec {
  const panel =
    typeof n1 === 'number' && typeof n2 === 'number' && size.nt % (2 * n1 * n2) === 0 ? { n1, n2 } : undefined;
  const spec = readModel(fields.model ?? (size.subcarriers ? 'exponential' : 'rayleigh'), fields, { ...size, panel });
  const [first, ...later] = spec.timesSeconds;
  const timesSeconds = [first, ...later.slice(-1)];
  const planned = { ...spec, timesSeconds };
  // Beside what a simulation holds anyway, a model holds each moment up to three times.
  const most = Math.floor(limits.elements / (3 * timesSeconds.length * size.nr * size.nt));
  if (isIndependent(planned) || pagesHeld(spec) <= most) return planned;
  const fitting = Math.max(0, most - pagesHeld(spec) + spec.subcarriers);
  const message = `With ${size.nr} × ${size.nt} antennas at most ${fitting} subcarriers of this model fit.`;
  throw new InputError('subcarriers', message, 'too-large', fitting);
}

function requireSampleFits(sample: Sample, fields: ModelFields, { first, count = 1, coded }: Settings): void {
  const [unused] = Object.entries(fields).find(([, value]) => value !== undefined) ?? [];
  if (unused)
    throw new InputError(unused, `${unused} describes a channel model, but the channels are given. Leave it out.`);
  if (coded && !sample.size.subcarriers) throw new InputError('coded', 'coded needs channels with subcarriers.');
  if (first + count <= sample.count) return;
  throw new InputError(
    'count',
    `There are ${sample.count} channels, but first and count ask for the first ${first + count}.`,
  );
}

function requireChannelFits({ nt, nr }: ChannelSize, subcarriers: number, limits: Limits): void {
  requireSizeFits({ nt, nr, subcarriers }, limits);
  const most = Math.floor(limits.elements / (nt * nr));
  if (subcarriers <= most) return;
  throw new InputError(
    'subcarriers',
    `With ${nr} × ${nt} antennas at most ${most} subcarriers fit.`,
    'too-large',
    most,
  );
}

/** Each SNR point's receiver may hold its own copy of an array that came with the request. */
function requireCopiesFit(given: Parameters, copies: number, limits: Limits): void {
  const sizes = Object.values(given).map((value) =>
    isRecord(value) && value.re instanceof Float64Array ? value.re.length : 0,
  );
  const most = Math.floor(limits.elements / Math.max(0, ...sizes));
  if (copies === 1 || copies <= most) return;
  throw new InputError(
    'snrDb',
    `With arrays this large, at most ${Math.max(1, most)} SNR points fit one request.`,
    'too-large',
  );
}

function requireLinkFits(scheme: Scheme, link: LinkModel, settings: Settings & ModelFields): void {
  const refuse = (field: keyof typeof settings, why: string): void => {
    if (settings[field] === undefined || settings[field] === false) return;
    throw new InputError(field, `${field} does not apply to ${scheme.id}: ${why}. Leave it out.`);
  };
  if (link.kind === 'space-time' || link.kind === 'sum-constellation') {
    for (const field of ['subcarrierSpacingHz', 'delaySpreadSeconds', 'coded', 'subcarriers'] as const) {
      refuse(field, 'it is simulated uncoded, on a narrowband channel');
    }
  }
  if (link.kind === 'sum-constellation') refuse('modulation', 'bitsPerSymbol chooses its constellation');
  for (const field of link.kind === 'space-time' ? (['feedbackCorrelation', 'slots'] as const) : []) {
    refuse(field, 'its own parameters say how old the feedback is');
  }
  if (link.kind === 'space-time' && link.directions > MAX_DESIGN_DIRECTIONS && settings.engine === 'monte-carlo') {
    const message = `There are space-time designs for at most ${MAX_DESIGN_DIRECTIONS} directions. Use fewer, or the semi-analytic engine.`;
    throw new InputError('directions', message);
  }
  const least = Math.ceil(
    (2 * (TAIL_BITS + 1)) / CONSTELLATIONS[settings.modulation ?? DEFAULT_MODULATION].bitsPerSymbol,
  );
  if (settings.coded && settings.subcarriers && settings.subcarriers < least) {
    throw new InputError('subcarriers', `The code's tail needs room: use at least ${least} subcarriers.`);
  }
}

function whyNotExact(link: LinkModel, modulation: Modulation, coded: boolean): string | undefined {
  if (coded) return 'decoded bits have no exact error rate';
  if (link.kind !== 'streams' || isRectangular(CONSTELLATIONS[modulation])) return undefined;
  return `with crosstalk between streams it is exact only for bpsk, qpsk and QAM, not for ${modulation}`;
}

function chooseEngine(link: LinkModel, modulation: Modulation, { engine, coded }: Settings): Engine {
  const why = whyNotExact(link, modulation, coded);
  if (why === undefined || engine !== 'semi-analytic') return engine ?? (why ? 'monte-carlo' : 'semi-analytic');
  throw new InputError('engine', `The semi-analytic engine cannot run this: ${why}. Use monte-carlo.`);
}

function feedbackQuality(link: LinkModel, { feedbackCorrelation = 1 }: Settings): FeedbackQuality {
  if (link.kind !== 'space-time') {
    return { channelVariance: 1, meanFactor: feedbackCorrelation, errorVariance: 1 - feedbackCorrelation ** 2 };
  }
  if (link.channelVariance < 1e-12 || link.channelVariance > 1e12) {
    throw new InputError('channelVariance', 'To be simulated, channelVariance must lie between 1e-12 and 1e12.');
  }
  if (link.errorVariance <= 1e12) return link;
  throw new InputError('errorVariance', 'To be simulated, errorVariance must be at most 1e12.');
}

/** Delayed feedback leaves a closed form only where the error adds Gaussian noise of known size to a combined beam. */
function hasNormIntegral(link: LinkModel, { errorVariance }: FeedbackQuality): boolean {
  if (link.kind === 'beam') return errorVariance === 0 || (link.combiner === 'mrc' && !link.power);
  return link.kind !== 'streams';
}

/** Throws an `InputError` for a request that cannot work. It does not look at the amount of work. */
export function planSimulation(scheme: Scheme, body: Body, limits: Limits, sample?: Sample): Plan {
  refuseUnknown(body, [scheme.parameters, settingsFields, modelFields]);
  const reading = startReading(body);
  const settings = readFields(settingsFields, body, reading);
  const given = readFields(scheme.parameters, { ...body, snrDb: undefined }, reading);
  // A name that the scheme has too, such as n1 or dopplerHz, is the scheme's.
  const others = Object.fromEntries(Object.entries(body).filter(([name]) => !(name in scheme.parameters.shape)));
  const model = readFields(modelFields, others, reading);
  const isOfdm = settings.coded || scheme.wideband === 'always' || scheme.impliesSubcarriers?.(given) === true;
  const subcarriers = sample ? sample.size.subcarriers : subcarriersOf(model, isOfdm);
  const { nt, nr = subcarriers ? 2 : 1 } = sample?.size ?? settings;
  requireChannelFits({ nt, nr }, subcarriers ?? 1, limits);
  const size = subcarriers && scheme.wideband ? { nt, nr, subcarriers } : { nt, nr };
  const completed = withDefaults(scheme, given, size);
  const link = scheme.link(completed, size);
  requireLinkFits(scheme, link, { ...settings, ...model, subcarriers });
  if (sample) requireSampleFits(sample, model, settings);
  const channels = sample ?? planModel(model, { nt, nr, subcarriers }, completed, limits);
  if (settings.feedbackCorrelation !== undefined && !isIndependent(channels)) {
    const message =
      'feedbackCorrelation is for antennas that fade independently. To age a model, give slots and dopplerHz instead.';
    throw new InputError('feedbackCorrelation', message);
  }

  const modulation = settings.modulation ?? DEFAULT_MODULATION;
  const engine = chooseEngine(link, modulation, settings);
  const quality = feedbackQuality(link, settings);
  const usesSnr = link.kind === 'space-time' || (link.kind === 'streams' && link.usesSnr);
  const atEachSnr = usesSnr ? settings.snrDb.map((snrDb) => ({ ...given, snrDb })) : [given];
  requireCopiesFit(given, atEachSnr.length, limits);
  const parameters = atEachSnr.map((each) => withDefaults(scheme, each, size));
  const integratesNorm =
    engine === 'semi-analytic' &&
    settings.integrateNorm &&
    !subcarriers &&
    isIndependent(channels) &&
    hasNormIntegral(link, quality);
  const { warnings } = reading;
  return {
    scheme,
    settings,
    modulation,
    engine,
    link,
    size,
    subcarriers,
    channels,
    quality,
    parameters,
    integratesNorm,
    warnings,
  };
}
