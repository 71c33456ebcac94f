import { isRecord } from '../formats/json/json-array.ts';
import { InputError } from '../input-error.ts';
import { isRectangular } from '../link/bit-errors.ts';
import { TAIL_BITS } from '../link/convolutional-code.ts';
import { CONSTELLATIONS, type Modulation } from '../link/modulation.ts';
import type { OfdmProfile } from '../link/ofdm-channel.ts';
import { MAX_DESIGN_DIRECTIONS } from '../link/space-time.ts';
import { type Body, startReading } from '../operations/context.ts';
import { type Limits, requireSizeFits } from '../operations/limits.ts';
import { type Parameters, withDefaults } from '../operations/parameters.ts';
import { readFields, refuseUnknown } from '../operations/read-fields.ts';
import type { FeedbackQuality, LinkModel } from '../scheme-kit/link-model.ts';
import type { ChannelSize, Scheme } from '../scheme-kit/scheme.ts';
import { DEFAULT_OFDM, type Engine, type Settings, settingsFields } from './request.ts';

/** A `simulate` request that has been read and checked. Nothing costly has been built yet. */
export interface Plan {
  readonly scheme: Scheme;
  readonly settings: Settings;
  readonly modulation: Modulation;
  readonly engine: Engine;
  readonly link: LinkModel;
  /** What the scheme's receiver sees: a narrowband scheme on the OFDM channel answers each subcarrier apart. */
  readonly size: ChannelSize;
  readonly ofdm?: OfdmProfile;
  readonly quality: FeedbackQuality;
  /** The scheme's parameters at each SNR, or once if the choice of the precoder ignores the SNR. */
  readonly parameters: readonly Parameters[];
  /** Whether the channel's norm is integrated out, or for a space-time link importance-sampled. */
  readonly integratesNorm: boolean;
  readonly warnings: string[];
}

const DEFAULT_MODULATION = 'qpsk';

function ofdmProfile(settings: Settings, isImplied: boolean): OfdmProfile | undefined {
  const { subcarriers, subcarrierSpacingHz, delaySpreadSeconds, coded } = settings;
  if (!isImplied && !coded && (subcarriers ?? subcarrierSpacingHz ?? delaySpreadSeconds) === undefined) return;
  return {
    subcarriers: subcarriers ?? DEFAULT_OFDM.subcarriers,
    subcarrierSpacingHz: subcarrierSpacingHz ?? DEFAULT_OFDM.subcarrierSpacingHz,
    delaySpreadSeconds: delaySpreadSeconds ?? DEFAULT_OFDM.delaySpreadSeconds,
  };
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

function requireLinkFits(scheme: Scheme, link: LinkModel, settings: Settings, ofdm?: OfdmProfile): void {
  const refuse = (field: keyof Settings, why: string): void => {
    if (settings[field] === undefined || settings[field] === false) return;
    throw new InputError(field, `${field} does not apply to ${scheme.id}: ${why}. Leave it out.`);
  };
  if (link.kind === 'space-time' || link.kind === 'sum-constellation') {
    for (const field of ['subcarriers', 'subcarrierSpacingHz', 'delaySpreadSeconds', 'coded'] as const) {
      refuse(field, 'it is simulated uncoded, on a narrowband channel');
    }
  }
  if (link.kind === 'sum-constellation') refuse('modulation', 'bitsPerSymbol chooses its constellation');
  if (link.kind === 'space-time') refuse('feedbackCorrelation', 'its own parameters say how old the feedback is');
  if (link.kind === 'space-time' && link.directions > MAX_DESIGN_DIRECTIONS && settings.engine === 'monte-carlo') {
    const message = `There are space-time designs for at most ${MAX_DESIGN_DIRECTIONS} directions. Use fewer, or the semi-analytic engine.`;
    throw new InputError('directions', message);
  }
  const least = Math.ceil(
    (2 * (TAIL_BITS + 1)) / CONSTELLATIONS[settings.modulation ?? DEFAULT_MODULATION].bitsPerSymbol,
  );
  if (settings.coded && ofdm && ofdm.subcarriers < least) {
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
export function planSimulation(scheme: Scheme, body: Body, limits: Limits): Plan {
  refuseUnknown(body, [scheme.parameters, settingsFields]);
  const reading = startReading(body);
  const settings = readFields(settingsFields, body, reading);
  const given = readFields(scheme.parameters, { ...body, snrDb: undefined }, reading);
  const ofdm = ofdmProfile(settings, scheme.wideband === 'always' || scheme.impliesSubcarriers?.(given) === true);
  const antennas = { nt: settings.nt, nr: settings.nr ?? (ofdm ? 2 : 1) };
  requireChannelFits(antennas, ofdm?.subcarriers ?? 1, limits);
  const size = ofdm && scheme.wideband ? { ...antennas, subcarriers: ofdm.subcarriers } : antennas;
  const link = scheme.link(withDefaults(scheme, given, size), size);
  requireLinkFits(scheme, link, settings, ofdm);

  const modulation = settings.modulation ?? DEFAULT_MODULATION;
  const engine = chooseEngine(link, modulation, settings);
  const quality = feedbackQuality(link, settings);
  const usesSnr = link.kind === 'space-time' || (link.kind === 'streams' && link.usesSnr);
  const atEachSnr = usesSnr ? settings.snrDb.map((snrDb) => ({ ...given, snrDb })) : [given];
  requireCopiesFit(given, atEachSnr.length, limits);
  const parameters = atEachSnr.map((each) => withDefaults(scheme, each, size));
  const integratesNorm =
    engine === 'semi-analytic' && settings.integrateNorm && !ofdm && hasNormIntegral(link, quality);
  const { warnings } = reading;
  return { scheme, settings, modulation, engine, link, size, ofdm, quality, parameters, integratesNorm, warnings };
}
